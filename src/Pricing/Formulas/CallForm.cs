namespace Pricing.Formulas;

/// <summary>Any option as the call on Σ amount·growth − strike, where a leg's growth has the mean 1. A put negates both.</summary>
/// <param name="Amounts">Each leg's weight times its forward.</param>
/// <param name="Strike">Of either sign.</param>
internal readonly record struct CallForm(double[] Amounts, double Strike)
{
    /// <summary>The mean of what is paid if the option is always exercised.</summary>
    public double Forward => Sums.Of(Amounts) - Strike;

    public double Intrinsic => Math.Max(Forward, 0);

    public bool IsDecided => IsCertain(Amounts, Strike);

    public static CallForm Of(SpreadOption option, ReadOnlySpan<double> forwards)
    {
        var amounts = new double[forwards.Length];
        for (var leg = 0; leg < amounts.Length; leg++)
        {
            amounts[leg] = Amount(option, leg, forwards[leg]);
        }

        return new(amounts, option.Sign * option.Strike);
    }

    /// <exception cref="ArgumentException">It overflows.</exception>
    [MethodImpl(AggressiveInlining)]
    public static double Amount(SpreadOption option, int leg, double forward) =>
        option.CallWeight(leg) * forward is var amount && double.IsFinite(amount)
            ? amount
            : Require.Finite(amount, "a weight times its forward");

    /// <summary>Whether the option is always or never exercised, so that no vol matters.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool IsCertain(ReadOnlySpan<double> amounts, double strike)
    {
        var canGain = strike < 0;
        var canLose = strike > 0;
        foreach (var amount in amounts)
        {
            canGain |= amount > 0;
            canLose |= amount < 0;
        }

        return !(canGain && canLose);
    }

    /// <summary>The call on some of the legs, with the others fixed at their forwards.</summary>
    public CallForm Among(int[] legs)
    {
        var amounts = Amounts;
        var others = Enumerable.Range(0, amounts.Length).Except(legs);
        return new(Array.ConvertAll(legs, leg => amounts[leg]), Strike - others.Sum(leg => amounts[leg]));
    }
}
