using static System.FormattableString;

namespace Pricing;

/// <summary>The one weight that a convention chose, and the a* that it would have been unless held. Each is NaN if there is none.</summary>
internal readonly record struct WeightChoice<T>(T A, T Wanted)
    where T : unmanaged, IReal<T>
{
    public static WeightChoice<T> None
    {
        [MethodImpl(AggressiveInlining)]
        get => new(double.NaN, double.NaN);
    }

    /// <summary>That of a*, if the convention uses it.</summary>
    public T Denominator { get; init; }

    /// <summary>Gives every leg the weight.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WeightChoice<T> ForAll(Span<T> weights, T a, T wanted)
    {
        for (var leg = 0; leg < weights.Length; leg++)
        {
            weights[leg] = a;
        }

        return new(a, wanted);
    }
}

internal static class WeightChoice
{
    /// <summary>Whether a convention chose one weight, and not the one that it wanted.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IsHeld<T>(this in WeightChoice<T> choice)
        where T : unmanaged, ILanes<T> => T.Equal(choice.A, choice.A) & ~(T.Abs(choice.Wanted - choice.A) <= 1e-9);

    public static Warning Held(double a, double wanted)
    {
        const string Jumps = "across a*'s pole it jumps to the other bound, and the price with it", Advice = "use shared-vol";
        return double.IsNaN(wanted)
            ? new(WarningKind.WeightUndefined, () => Invariant($"a* is undefined at its pole, so a = {a} is used: {Advice}"))
            : new(WarningKind.WeightBounded, () => Invariant($"a* is {wanted:G4}, held at the bound {a}; {Jumps}: {Advice}"));
    }

    /// <exception cref="ArgumentException">The weight is NaN, since a* is at its pole.</exception>
    public static double Defined(double weight, double denominator) => !double.IsNaN(weight) ? weight : throw Require.Broken(
        "the denominator of a*",
        denominator,
        "must not vanish: at this correlation a* is undefined, so use the bounded or two-weight convention");
}
