using System.Diagnostics.CodeAnalysis;

namespace Pricing;

/// <summary>Argument checks whose messages name the value and the rule.</summary>
internal static class Require
{
    [MethodImpl(AggressiveInlining)]
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Broken(name, value, "must be a finite number");

    [MethodImpl(AggressiveInlining)]
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and <= double.MaxValue ? value : throw Broken(name, value, "must be positive and finite");

    [MethodImpl(AggressiveInlining)]
    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= double.MaxValue ? value : throw Broken(name, value, "must be finite and not negative");

    public static double Within(double value, double lower, double upper, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= lower && value <= upper
            ? value
            : throw Broken(name, value, FormattableString.Invariant($"must lie in [{lower}, {upper}]"));

    /// <summary>A copy of values that each pass a check. A fault names the element, as in <c>vols[2]</c>.</summary>
    public static double[] Each(
        IEnumerable<double> values, Func<double, string, double> check, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = [.. values];
        for (var i = 0; i < copy.Length; i++)
        {
            try
            {
                check(copy[i], name);
            }
            catch (FaultException)
            {
                // Building the element's name costs more than the check, so only a failure pays for it.
                check(copy[i], FormattableString.Invariant($"{name}[{i}]"));
            }
        }

        return copy;
    }

    public static TEnum Defined<TEnum>(TEnum value, [CallerArgumentExpression(nameof(value))] string name = "")
        where TEnum : struct, Enum =>
        Enum.IsDefined(value) ? value : throw Broken(name, $"{value}", $"must be one of {string.Join(", ", Enum.GetNames<TEnum>())}");

    public static void Length(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw Refused(name, $"has {length} elements, but must have {expected}");
        }
    }

    /// <summary>Checks that an input is as long as the destination and shares no memory with it.</summary>
    public static void Column(
        ReadOnlySpan<double> input, ReadOnlySpan<double> destination, [CallerArgumentExpression(nameof(input))] string name = "")
    {
        Length(input.Length, destination.Length, name);
        if (input.Overlaps(destination))
        {
            throw Refused(name, "overlaps the destination, but must be separate memory");
        }
    }

    public static T Given<T>([NotNull] T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw Broken(name, "null", "must be given");

    public static FaultException Broken(string name, double value, string rule) =>
        Broken(name, FormattableString.Invariant($"{value}"), rule);

    public static FaultException Broken(string name, string value, string rule) => new Fault(name, value, rule).ToException();

    /// <summary>For a fault with no one value to show. The rule completes a sentence that the subject begins.</summary>
    public static FaultException Refused(string subject, string rule, FaultKind kind = FaultKind.BadValue) =>
        new Fault(subject, null, rule, kind).ToException();

    public static FaultException Unsupported(string subject, string rule) => Refused(subject, rule, FaultKind.Unsupported);
}
