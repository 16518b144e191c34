namespace Pricing;

/// <summary>A trade written as a call, with one flat vol for each leg. No amount is zero.</summary>
internal readonly record struct FlatSpread(double[] Amounts, double Strike, double[] Vols, Correlation Correlation, double Expiry)
{
    public int Legs => Amounts.Length;

    public static FlatSpread Of(Trade trade, double[] vols) =>
        new(trade.CallAmounts(), trade.CallStrike, vols, trade.Correlation, trade.Option.Expiry);

    /// <summary>Margrabe's vol, if the trade is an exchange option.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double? SpreadVolOf(Trade trade, ReadOnlySpan<double> vols) =>
        trade.Option is { Strike: 0, WeightSpan: [var first, var second] } && first > 0 != second > 0
            ? Margrabe.SpreadVol(vols[0], vols[1], trade.Correlation[0, 1])
            : null;

    public double Price()
    {
        var (second, correlation) = Legs == 2 ? ((Amounts[1], Vols[1]), Correlation[0, 1]) : default;
        var pair = new FlatPair<OneLane>((Amounts[0], Vols[0]), second, Strike, correlation, Math.Sqrt(Expiry));
        if (Legs <= 2 && OneLane.All(pair.IsOrdinary))
        {
            return LognormalPair.Call(pair.InLane(0));
        }

        if (Legs == 1 || (Legs == 2 && Strike == 0 && Amounts[0] > 0 != Amounts[1] > 0))
        {
            var (strike, vol) = Legs == 1 ? (Strike, Vols[0]) : (-Amounts[1], Margrabe.SpreadVol(Vols[0], Vols[1], correlation));
            return Amounts[0] > 0
                ? Black.Price(OptionType.Call, Amounts[0], strike, vol, Expiry)
                : Black.Price(OptionType.Put, -Amounts[0], -strike, vol, Expiry);
        }

        return LognormalBasket.Call(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]));
    }

    public double ProbabilityOfExercise() => LognormalBasket.Probability(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]));

    /// <summary>The Greeks at fixed vols, with deltas and gammas per relative move of the forwards.</summary>
    [MethodImpl(AggressiveOptimization)]
    public GreeksTable RelativeGreeks()
    {
        Span<double> gradient = stackalloc double[Legs];
        Span<double> hessian = stackalloc double[Legs * Legs];
        var table = new GreeksTable(Legs);
        LognormalBasket.Derivatives(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]), gradient, hessian);
        for (var i = 0; i < Legs; i++)
        {
            table.Delta(i) = Amounts[i] * gradient[i];
            for (var j = 0; j <= i; j++)
            {
                table.Gamma(i, j) = Amounts[i] * hessian[i * Legs + j] * Amounts[j];
            }
        }

        table.FillFromGammas(Vols, Correlation, Expiry);
        return table;
    }

    /// <summary>The payoff's normal vol, were the legs to move in straight lines.</summary>
    public double NormalVol() => Correlation.VolOfSum(Amounts, Vols);

    private Span<double> Covariance(Span<double> destination) => Correlation.Covariance(Vols, Expiry, destination);
}
