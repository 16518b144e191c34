namespace Pricing;

/// <summary>
/// The exact price and Greeks of an option on averages, with each exposure at one vol: a basket with a term for each fixing.
/// </summary>
internal sealed class FlatAverage(AverageTrade trade, FixingCovariance covariance)
{
    /// <summary>A day's own noise adds ever less to an average, so this many lesser factors for each leg leave about 1e-7.</summary>
    private const int FactorsPerLeg = 5;

    /// <summary>A digital's Greeks are differences over this share of a standard deviation in the strike.</summary>
    private const double DigitalStep = 0.02;

    private readonly CallForm call = trade.AsCall();
    private readonly double sign = trade.Type == OptionType.Call ? 1 : -1;

    /// <summary>The price and the Greeks share one grid.</summary>
    private RotatedBasket? atOwnStrike;

    private int Count => covariance.Count;

    /// <summary>Fixings are so alike that the grid's error is about a hundredth of its estimate.</summary>
    private RotatedBasket.Effort Effort => new(
        Aim: 2e-6,
        Enough: 5e-6,
        GridNodes: 20_000,
        ScatteredNodes: 100_000,
        MostLesser: Math.Min(
            trade.Exposures.Count + FactorsPerLeg * trade.Exposures.DistinctBy(each => each.Place).Count(), SparseGrid.MostAxes));

    /// <summary>What a unit of each term's noise adds to the payoff.</summary>
    private double[] Risks => trade.HasNormalVols ? [.. trade.Fixings.Select(fixing => sign * fixing.Weight)] : call.Amounts;

    /// <summary>Of the payoff, were the terms normal.</summary>
    public double Deviation()
    {
        var risks = Risks;
        return Math.Sqrt(
            Math.Max(Enumerable.Range(0, Count).Sum(i => risks[i] * Sums.Dot(covariance.Values.AsSpan(i * Count, Count), risks)), 0));
    }

    public double Price()
    {
        if (trade.Payoff == Payoff.Digital)
        {
            return trade.HasNormalVols ? BivariateGaussian.Cdf(BivariateGaussian.Score(call.Forward, Deviation()))
                : Count < ManyLegs.Fewest ? LognormalBasket.Probability(call.Amounts, call.Strike, covariance.Values)
                : Rotated(call.Strike).Derivatives(gradient: [], hessian: []);
        }

        return trade.HasNormalVols ? Bachelier.Price(OptionType.Call, call.Forward, 0, Deviation(), 1)
            : Count < ManyLegs.Fewest ? LognormalBasket.Call(call.Amounts, call.Strike, covariance.Values)
            : Rotated(call.Strike).Price;
    }

    /// <summary>With a leg for each exposure.</summary>
    public Greeks Greeks()
    {
        var deviation = Deviation();
        var table = trade.Payoff == Payoff.Spread ? SpreadGreeks(0).ToTable()
            : deviation > 0 ? GreeksTable.OfDigital(SpreadGreeks, DigitalStep * deviation)
            : new(trade.Exposures.Count);
        table.Price = Price();
        double[] weights = [.. trade.Exposures.Select((_, i) => trade.Fixings.First(fixing => fixing.Exposure == i).Weight)];
        return new(table, new(deviation == 0 && call.Forward == 0 ? [table.MarkKink(weights, hasVol: false)] : []));
    }

    private RotatedBasket Rotated(double strike) => strike == call.Strike ? atOwnStrike ??= Build(strike) : Build(strike);

    private RotatedBasket Build(double strike) => RotatedBasket.Checked(call.Amounts, strike, covariance.Values, Effort);

    /// <summary>Fills the derivatives in the terms' amounts.</summary>
    private void FillDerivatives(double strike, double[] gradient, double[] hessian)
    {
        if (trade.HasNormalVols)
        {
            var whole = Bachelier.Greeks(OptionType.Call, Sums.Of(call.Amounts), strike, Deviation(), 1);
            Array.Fill(gradient, whole.Delta);
            Array.Fill(hessian, double.IsFinite(whole.Gamma) ? whole.Gamma : 0);
        }
        else if (Count < ManyLegs.Fewest)
        {
            LognormalBasket.Derivatives(call.Amounts, strike, covariance.Values, gradient, hessian);
        }
        else
        {
            Rotated(strike).Derivatives(gradient, hessian);
        }
    }

    /// <summary>The derivative in each covariance is half the gamma in its two terms, which gives every Greek but delta.</summary>
    private Greeks SpreadGreeks(double strikeMove)
    {
        var gradient = new double[Count];
        var hessian = new double[Count * Count];
        FillDerivatives(call.Strike + strikeMove, gradient, hessian);

        var risks = Risks;
        double[][] drifts =
        [
            .. trade.Exposures.Select(each => trade.Fixings.Select(fixing => fixing.Time > 0 ? each.DriftAt(fixing.Time) : 0).ToArray())
        ];
        var table = new GreeksTable(trade.Exposures.Count);
        for (var i = 0; i < Count; i++)
        {
            var first = trade.Fixings[i];
            var x = first.Exposure;
            table.Delta(x) += gradient[i] * sign * first.Weight * first.Growth;
            table.Theta -= first.Time > 0 ? gradient[i] * call.Amounts[i] * trade.Exposures[x].Carry : 0;
            for (var k = 0; k < Count; k++)
            {
                var second = trade.Fixings[k];
                var y = second.Exposure;
                var bend = hessian[i * Count + k] * risks[i] * risks[k];
                var perVol = bend * covariance.SharedClock(i, k) * covariance.Vols[y];
                table.Vega(x) += perVol * trade.Correlation[x, y];
                table.Theta += bend * covariance[i, k] * drifts[x][covariance.Earlier(i, k)];

                // A pair of exposures has one entry, which its terms reach in both orders.
                table.Gamma(x, y) +=
                    hessian[i * Count + k] * first.Weight * first.Growth * second.Weight * second.Growth * (x == y ? 1 : 0.5);
                table.Correlation(x, y) += x == y ? 0 : perVol * covariance.Vols[x] / 2;
            }
        }

        return new(table, ValueList<Warning>.Empty);
    }
}
