namespace Pricing;

/// <summary>A call on two signed amounts less a strike, with the total variances of the legs' logs and of their log-ratio.</summary>
internal readonly record struct TwoLegs(double Amount1, double Amount2, double Strike, double Variance1, double Variance2, double Between)
{
    public double Intrinsic
    {
        [MethodImpl(AggressiveInlining)]
        get => double.MaxNative(Amount1 + Amount2 - Strike, 0);
    }

    /// <summary>The option is Black's or Margrabe's if one of its three terms is absent, two move as one, or all have one sign.</summary>
    public bool IsVanilla
    {
        [MethodImpl(AggressiveInlining)]
        get => Strike == 0 || Amount1 == 0 || Amount2 == 0 || Variance1 <= 0 || Variance2 <= 0 || Between <= 0
            || (Amount1 > 0 ? Amount2 > 0 && Strike < 0 : Amount2 < 0 && Strike > 0);
    }

    /// <summary>Which terms play the parts of <see cref="ToTriangle"/>. The strike is the third term.</summary>
    public (int Lone, int First, int Second) Places =>
        Amount1 > 0 == Amount2 > 0 ? (2, 0, 1) : Amount2 > 0 == Strike < 0 ? (0, 1, 2) : (1, 0, 2);

    [MethodImpl(AggressiveInlining)]
    public static TwoLegs Of(double amount1, double amount2, double strike, double variance1, double variance2, double covariance) =>
        new(amount1, amount2, strike, variance1, variance2, RatioVariance(variance1, variance2, covariance));

    /// <summary>Three terms, with the row-major variances of their log-ratios. The last serves as numeraire and strike.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TwoLegs OfTerms(double first, double second, double last, ReadOnlySpan<double> ratioVariances) =>
        new(first, second, -last, ratioVariances[2], ratioVariances[5], ratioVariances[1]);

    /// <summary>The variance of the log of one leg over another. What is left of twins by rounding alone is zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double RatioVariance(double variance1, double variance2, double covariance)
    {
        var variance = variance1 - covariance + (variance2 - covariance);
        return variance > 5e-16 * variance1 ? variance : 0;
    }

    /// <summary>Black's formula takes a strike of either sign.</summary>
    [MethodImpl(AggressiveInlining)]
    public (OptionType Type, double Forward, double Strike, double TotalVol) ToVanilla()
    {
        var (risky, other, variance) = Amount2 == 0 || Variance2 <= 0 ? (Amount1, Amount2 - Strike, Variance1)
            : Amount1 == 0 || Variance1 <= 0 ? (Amount2, Amount1 - Strike, Variance2)
            : Strike == 0 ? (Amount1, Amount2, Between)
            : (Amount1 + Amount2, -Strike, Variance1);
        var totalVol = Math.Sqrt(Math.Max(variance, 0));
        return risky >= 0 ? (OptionType.Call, risky, -other, totalVol) : (OptionType.Put, -risky, other, totalVol);
    }

    [MethodImpl(AggressiveInlining)]
    public Triangle ToTriangle()
    {
        var size1 = Math.Abs(Amount1);
        var size2 = Math.Abs(Amount2);
        var cash = Math.Abs(Strike);
        return Amount1 > 0 == Amount2 > 0 ? new(cash, size1, size2, Variance1, Variance2, Between)
            : Amount2 > 0 == Strike < 0 ? new(size1, size2, cash, Between, Variance1, Variance2)
            : new(size2, size1, cash, Between, Variance2, Variance1);
    }
}
