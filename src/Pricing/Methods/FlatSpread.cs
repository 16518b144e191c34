using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Methods;

/// <summary>A trade written as a call, with one flat vol for each leg. No amount is zero.</summary>
internal readonly record struct FlatSpread(double[] Amounts, double Strike, double[] Vols, Correlation Correlation, double Expiry)
{
    public int Legs => Amounts.Length;

    public static FlatSpread Of(Trade trade, double[] vols) =>
        new(trade.CallAmounts(), trade.CallStrike, vols, trade.Correlation, trade.Option.Expiry);

    /// <summary>Spreads on two legs as the quadrature takes them, and a mask of those that are too moderate to need any check.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (PairLanes<T> Calls, T IsOrdinary) AsPairs<T>((T Amount, T Vol) x, (T Amount, T Vol) y, T strike, T rho, T rootOfExpiry)
        where T : unmanaged, ILanes<T>
    {
        T totalX = x.Vol * rootOfExpiry, totalY = y.Vol * rootOfExpiry;
        T totalSpread = AlosCoulon.SpreadVol(x.Vol, y.Vol, rho) * rootOfExpiry;
        T isOrdinary = (T.Abs(x.Amount) >= 1 / InputRules.Largest)
            & (T.Abs(x.Amount) + T.Abs(y.Amount) + T.Abs(strike) + rootOfExpiry <= InputRules.Largest)
            & (totalX + totalY + totalSpread <= LognormalBasket.MostTotalVol);
        return (new(x.Amount, y.Amount, strike, totalX * totalX, totalY * totalY, totalSpread * totalSpread), isOrdinary);
    }

    public double Price()
    {
        var isExchange = Legs == 2 && Strike == 0 && Amounts[0] > 0 != Amounts[1] > 0;
        if (TryAsPair(out var option))
        {
            return isExchange ? ExchangePrice() : LognormalPair.Call(option);
        }

        // Extreme inputs go through Black's checks.
        if (Legs == 1 || isExchange)
        {
            var (strike, vol) = Legs == 1 ? (Strike, Vols[0]) : (-Amounts[1], Margrabe.SpreadVol(Vols[0], Vols[1], Correlation[0, 1]));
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
        LognormalBasket.Derivatives(Amounts, Strike, Covariance(stackalloc double[Legs * Legs]), gradient, hessian);
        return TableOf(gradient, hessian, stride: 1);
    }

    /// <summary>Those of at most a <see cref="TriangleBatch"/> of spreads on one or two legs, or of any number on more.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static GreeksTable[] RelativeGreeks(ReadOnlySpan<FlatSpread> spreads)
    {
        var tables = new GreeksTable[spreads.Length];
        var options = new PairColumns(stackalloc double[PairColumns.RoomFor(spreads.Length)]);
        Span<int> places = stackalloc int[spreads.Length];
        var count = 0;
        for (var i = 0; i < spreads.Length; i++)
        {
            if (spreads[i].TryAsPair(out var option) && !option.IsVanilla)
            {
                options.Set(count, option);
                places[count++] = i;
            }
            else
            {
                tables[i] = spreads[i].RelativeGreeks();
            }
        }

        Span<double> gradients = stackalloc double[2 * count];
        Span<double> hessians = stackalloc double[4 * count];
        PairDerivatives.TryFind(options, gradients, hessians);
        for (var k = 0; k < count; k++)
        {
            tables[places[k]] = spreads[places[k]].TableOf(gradients[k..], hessians[k..], stride: count);
        }

        return tables;
    }

    /// <summary>The payoff's normal vol, were the legs to move in straight lines.</summary>
    public double NormalVol() => Correlation.VolOfSum(Amounts, Vols);

    private double ExchangePrice()
    {
        var (price, type) = (0.0, Amounts[0] > 0 ? OptionType.Call : OptionType.Put);
        var (x, y) = (Math.Abs(Amounts[0]), Math.Abs(Amounts[1]));
        AlosCoulon.Price<OneLane>([(int)type], [x], [y], [Vols[0]], [Vols[1]], [Correlation[0, 1]], [Expiry], new(ref price));
        return price;
    }

    /// <summary>One leg has zeros for the second.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryAsPair(out TwoLegs option)
    {
        var (second, correlation) = Legs == 2 ? ((Amounts[1], Vols[1]), Correlation[0, 1]) : default;
        var pair = AsPairs<OneLane>((Amounts[0], Vols[0]), second, Strike, correlation, Math.Sqrt(Expiry));
        option = pair.Calls.InLane(0);
        return Legs <= 2 && OneLane.All(pair.IsOrdinary);
    }

    [MethodImpl(AggressiveOptimization)]
    private GreeksTable TableOf(ReadOnlySpan<double> gradient, ReadOnlySpan<double> hessian, int stride)
    {
        var table = new GreeksTable(Legs);
        for (var i = 0; i < Legs; i++)
        {
            table.Delta(i) = Amounts[i] * gradient[i * stride];
            for (var j = 0; j <= i; j++)
            {
                table.Gamma(i, j) = Amounts[i] * hessian[(i * Legs + j) * stride] * Amounts[j];
            }
        }

        table.FillFromGammas(Vols, Correlation, Expiry);
        return table;
    }

    private Span<double> Covariance(Span<double> destination) => Correlation.Covariance(Vols, Expiry, destination);
}
