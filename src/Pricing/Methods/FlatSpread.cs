namespace Pricing;

/// <summary>A trade written as a call, with one flat vol for each leg. No amount is zero.</summary>
internal readonly record struct FlatSpread(double[] Amounts, double Strike, double[] Vols, Correlation Correlation, double Expiry)
{
    public int Legs => Amounts.Length;

    /// <summary>Margrabe's vol, if this is an exchange option.</summary>
    public double? SpreadVol =>
        Legs == 2 && Strike == 0 && Amounts[0] > 0 != Amounts[1] > 0 ? Margrabe.SpreadVol(Vols[0], Vols[1], Correlation[0, 1]) : null;

    private bool IsBlack => Legs == 1 || SpreadVol is not null;

    public double Price()
    {
        if (IsBlack)
        {
            var (type, forward, strike, vol) = AsBlack();
            return Black.Price(type, forward, strike, vol, Expiry);
        }

        return LognormalBasket.Call(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]));
    }

    public double ProbabilityOfExercise() => LognormalBasket.Probability(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]));

    /// <summary>The prices of those that the vector path takes, with NaN for the rest.</summary>
    public static double[] PriceTogether(ReadOnlySpan<FlatSpread?> spreads)
    {
        var prices = new double[spreads.Length];
        prices.AsSpan().Fill(double.NaN);
        List<int> blacks = [], pairs = [];
        for (var i = 0; i < spreads.Length; i++)
        {
            (spreads[i] switch { { IsBlack: true } => blacks, { Legs: 2 } => pairs, _ => null })?.Add(i);
        }

        Scatter(PriceBlacks(spreads, blacks), blacks);
        Scatter(PricePairs(spreads, pairs), pairs);
        return prices;

        void Scatter(double[] values, List<int> places)
        {
            for (var i = 0; i < values.Length; i++)
            {
                prices[places[i]] = values[i];
            }
        }
    }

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

    private static double[] PriceBlacks(ReadOnlySpan<FlatSpread?> spreads, List<int> places)
    {
        var types = new OptionType[places.Count];
        double[] forwards = new double[places.Count];
        double[] strikes = new double[places.Count];
        double[] vols = new double[places.Count];
        double[] expiries = new double[places.Count];
        double[] prices = new double[places.Count];
        for (var i = 0; i < places.Count; i++)
        {
            var spread = spreads[places[i]].GetValueOrDefault();
            ((types[i], forwards[i], strikes[i], vols[i]), expiries[i]) = (spread.AsBlack(), spread.Expiry);
        }

        Black.PriceInto(types, forwards, strikes, vols, expiries, prices, new Status[places.Count]);
        return prices;
    }

    private static double[] PricePairs(ReadOnlySpan<FlatSpread?> spreads, List<int> places)
    {
        double[] firsts = new double[places.Count];
        double[] seconds = new double[places.Count];
        double[] strikes = new double[places.Count];
        double[] prices = new double[places.Count];
        double[] firstVariances = new double[places.Count];
        double[] secondVariances = new double[places.Count];
        double[] covariances = new double[places.Count];
        Span<double> covariance = stackalloc double[4];
        for (var i = 0; i < places.Count; i++)
        {
            var spread = spreads[places[i]].GetValueOrDefault();
            spread.Covariance(covariance);
            firsts[i] = spread.Amounts[0];
            seconds[i] = spread.Amounts[1];
            strikes[i] = spread.Strike;
            firstVariances[i] = covariance[0];
            covariances[i] = covariance[1];
            secondVariances[i] = covariance[3];
        }

        LognormalPair.CallInto(firsts, seconds, strikes, firstVariances, secondVariances, covariances, prices);
        return prices;
    }

    private (OptionType Type, double Forward, double Strike, double Vol) AsBlack()
    {
        var strike = Legs == 1 ? Strike : -Amounts[1];
        var vol = SpreadVol ?? Vols[0];
        return Amounts[0] > 0 ? (OptionType.Call, Amounts[0], strike, vol) : (OptionType.Put, -Amounts[0], -strike, vol);
    }

    private Span<double> Covariance(Span<double> destination) => Correlation.Covariance(Vols, Expiry, destination);
}
