using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Methods.Averages;

/// <summary>
/// The price and Greeks of an option on averages at the money's vols: a basket with a term for each <see cref="Run"/>.
/// </summary>
internal sealed class FlatAverage(AverageTrade trade, RunCovariance covariance, CancellationToken cancellation = default)
{
    /// <summary>With this many lesser factors, the remainder of a year's average errs by under 1e-6 of its forward.</summary>
    private const int FactorsPerLeg = 3;

    /// <summary>
    /// The remainder errs by about ten times its square, and the Greeks by itself, all in standard deviations of the payoff. Above this
    /// it is worth twice the factors.
    /// </summary>
    private const double SmallRemainder = 1e-3;

    /// <summary>Above this share of the terms' sizes, the remainder may err by a thousandth of them.</summary>
    private const double MostRemainder = 1e-2;

    /// <summary>An amount below this share of the terms' sizes is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A digital's Greeks are differences over this share of a standard deviation in the strike.</summary>
    private const double DigitalStep = 0.02;

    private readonly CallForm call = new(
        Array.ConvertAll(covariance.Runs, run => Require.Finite(trade.Option.Sign * run.Amount, "a weight times its forward")),
        trade.Option.Sign * trade.Option.Strike);

    /// <summary>The price and the Greeks share one grid.</summary>
    private RunBasket? atOwnStrike;

    public double Intrinsic => call.Intrinsic;

    private int Count => covariance.Count;

    /// <summary>The sum of the terms' sizes.</summary>
    private double Size => call.Amounts.Sum(Math.Abs);

    /// <summary>At the strike, with no vol left or with legs that cancel.</summary>
    private bool IsAtKink => Math.Abs(call.Forward) <= Rounding * Size
        && (trade.Option.Payoff == Payoff.Spread ? Price() : Deviation()) <= Rounding * Size;

    /// <summary>Fixings are so alike that the grid's error is about a hundredth of its estimate.</summary>
    private RotatedBasket.Effort Quick => new(Aim: 2e-6, Enough: 2e-5, GridNodes: 20_000, ScatteredNodes: 100_000, Factors(FactorsPerLeg));

    /// <summary>If its grid does not converge, the quick one stands.</summary>
    private RotatedBasket.Effort Finer => new(Aim: 1e-5, Enough: 1e-5, GridNodes: 10_000, ScatteredNodes: 0, Factors(2 * FactorsPerLeg));

    /// <summary>What a unit of each term's noise adds to the payoff.</summary>
    private double[] Risks => trade.HasNormalVols ? Array.ConvertAll(covariance.Runs, run => trade.Option.Sign * run.Weight) : call.Amounts;

    /// <summary>Of the payoff, were the terms normal.</summary>
    public double Deviation()
    {
        var risks = Risks;
        var variance = 0.0;
        for (var i = 0; i < Count; i++)
        {
            variance += risks[i] * Sums.Dot(covariance.Values.AsSpan(i * Count, Count), risks);
        }

        return Math.Sqrt(Math.Max(variance, 0));
    }

    public double Price()
    {
        if (trade.Option.Payoff == Payoff.Digital)
        {
            return trade.HasNormalVols ? BivariateGaussian.Cdf(BivariateGaussian.Score(call.Forward, Deviation()))
                : Count < ManyLegs.Fewest ? LognormalBasket.Probability(call.Amounts, call.Strike, covariance.Values)
                : Rotated(call.Strike).Probability;
        }

        return trade.HasNormalVols ? Bachelier.Price(OptionType.Call, call.Forward, 0, Deviation(), 1)
            : Count < ManyLegs.Fewest ? LognormalBasket.Call(call.Amounts, call.Strike, covariance.Values)
            : Rotated(call.Strike).Price;
    }

    /// <summary>With a leg for each exposure.</summary>
    public Greeks Greeks()
    {
        var table = IsAtKink ? AtKink()
            : trade.Option.Payoff == Payoff.Spread ? SpreadGreeks(0).ToTable()
            : Deviation() is > 0 and var deviation ? GreeksTable.OfDigital(SpreadGreeks, DigitalStep * deviation)
            : new(trade.Exposures.Count);
        table.Price = Price();
        return new(table, new(IsAtKink ? [table.MarkKink([.. trade.Exposures.Select(each => each.Weight)], hasVol: false)] : []));
    }

    /// <summary>Adds the deltas of a price with these derivatives in the terms' amounts, and the theta of a spot's growth.</summary>
    public void AddDeltas(GreeksTable table, double[] gradient)
    {
        for (var i = 0; i < Count; i++)
        {
            var run = covariance.Runs[i];
            table.Delta(run.Exposure) += gradient[i] * trade.Option.Sign * run.Units;
            table.Theta -= run.IsToday ? 0 : gradient[i] * call.Amounts[i] * trade.Exposures[run.Exposure].Carry;
        }
    }

    /// <summary>A delta is halfway between its values on the two sides.</summary>
    private GreeksTable AtKink()
    {
        var table = new GreeksTable(trade.Exposures.Count);
        AddDeltas(table, Array.ConvertAll(call.Amounts, _ => trade.Option.Payoff == Payoff.Spread ? 0.5 : 0));
        return table;
    }

    private int Factors(int perLeg) => Math.Min(perLeg * trade.Legs, SparseGrid.MostAxes);

    private RunBasket Rotated(double strike) => strike == call.Strike ? atOwnStrike ??= Build(strike) : Build(strike);

    /// <summary>A digital is a derivative, which has no remainder, so it always tries the more factors.</summary>
    private RunBasket Build(double strike)
    {
        var moved = call with { Strike = strike };
        var basket = new RunBasket(moved, covariance.Values, Quick with { Cancellation = cancellation });
        if (trade.Option.Payoff == Payoff.Digital || Math.Abs(basket.Remainder) > SmallRemainder * Deviation())
        {
            var finer = Result.Of(() => new RunBasket(moved, covariance.Values, Finer with { Cancellation = cancellation }));
            basket = finer.IsOk ? finer.Value : basket;
        }

        return Math.Abs(basket.Remainder) <= MostRemainder * Size
            ? basket
            : throw Require.Unsupported("an average over so long a window", "cannot be priced at these vols and correlations");
    }

    /// <summary>In the terms' amounts.</summary>
    private (double[] Gradient, double[] Hessian) Derivatives(double strike)
    {
        if (!trade.HasNormalVols && Count >= ManyLegs.Fewest)
        {
            var basket = Rotated(strike);
            return (basket.Gradient, basket.Hessian);
        }

        var gradient = new double[Count];
        var hessian = new double[Count * Count];
        if (trade.HasNormalVols)
        {
            var whole = Bachelier.Greeks(OptionType.Call, Sums.Of(call.Amounts), strike, Deviation(), 1);
            Array.Fill(gradient, whole.Delta);
            Array.Fill(hessian, double.IsFinite(whole.Gamma) ? whole.Gamma : 0);
        }
        else
        {
            LognormalBasket.Derivatives(call.Amounts, strike, covariance.Values, gradient, hessian);
        }

        return (gradient, hessian);
    }

    /// <summary>The derivative in each covariance is half the gamma in its two terms, which gives every Greek but delta.</summary>
    private Greeks SpreadGreeks(double strikeMove)
    {
        var (gradient, hessian) = Derivatives(call.Strike + strikeMove);
        var table = new GreeksTable(trade.Exposures.Count);
        AddDeltas(table, gradient);

        var risks = Risks;
        var gains = new double[Count * Count];
        for (var i = 0; i < Count; i++)
        {
            for (var k = 0; k < Count; k++)
            {
                var first = covariance.Runs[i];
                var second = covariance.Runs[k];
                gains[i * Count + k] = hessian[i * Count + k] * risks[i] * risks[k] / 2;
                table.AddGammaTerm(first.Exposure, second.Exposure, hessian[i * Count + k] * first.Units * second.Units);
            }
        }

        covariance.AddGreeks(table, gains);
        return new(table, ValueList<Warning>.Empty);
    }
}
