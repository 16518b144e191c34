namespace Pricing;

/// <summary>Argument checks whose messages name the value and the rule.</summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Broken(name, value, "must be a finite number");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and <= double.MaxValue ? value : throw Broken(name, value, "must be positive and finite");

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= double.MaxValue ? value : throw Broken(name, value, "must be finite and not negative");

    public static double Within(double value, double lower, double upper, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= lower && value <= upper ? value : throw Broken(name, value, FormattableString.Invariant($"must lie in [{lower}, {upper}]"));

    public static TEnum Defined<TEnum>(TEnum value, [CallerArgumentExpression(nameof(value))] string name = "")
        where TEnum : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentException($"{name} is {value}, but must be one of {string.Join(", ", Enum.GetNames<TEnum>())}.");

    public static void Length(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw new ArgumentException($"{name} has {length} elements, but must have {expected}.");
        }
    }

    /// <summary>Checks that an input is as long as the destination and shares no memory with it.</summary>
    public static void Column(ReadOnlySpan<double> input, ReadOnlySpan<double> destination, [CallerArgumentExpression(nameof(input))] string name = "")
    {
        Length(input.Length, destination.Length, name);
        if (input.Overlaps(destination))
        {
            throw new ArgumentException($"{name} overlaps the destination, but must be separate memory.");
        }
    }

    public static ArgumentException Broken(string name, double value, string rule) =>
        new(FormattableString.Invariant($"{name} is {value}, but {rule}."));
}
