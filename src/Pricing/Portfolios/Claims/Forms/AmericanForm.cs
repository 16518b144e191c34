using MathNet.Numerics.RootFinding;
using Pricing.Formulas;
using Pricing.Methods;
using Pricing.Methods.Exercise;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>
/// An option that may be exercised early. It is worth the European option, by any method, and the premium of flat vols that give that
/// price. Like every form's, its price is as of the expiry, so it includes the interest on what early exercise pays.
/// </summary>
/// <param name="European">The same option without early exercise.</param>
/// <param name="Rate">The rate that discounts it.</param>
/// <param name="Growths">The rate at which each leg's spot grows to its forward. A future's is 0.</param>
internal sealed record AmericanForm(ClaimForm European, double Rate, ValueList<double> Growths) : ClaimForm
{
    /// <summary>As a share of the scale over which the price bends. A smaller step would feel the premium's own noise.</summary>
    private const double Step = 1e-2;

    /// <summary>However nearly the legs cancel, the price is taken to bend over at least this share of their sizes.</summary>
    private const double LeastScale = 1e-6;

    public override Correlation Correlation => European.Correlation;

    public override SpreadOption Option => European.Option!;

    /// <summary>A claim of an American contract, with early exercise wherever that can be worth anything.</summary>
    /// <exception cref="ArgumentException">The contract is of a kind that cannot be American.</exception>
    public static Claim Of(Claim claim, Contract contract)
    {
        if (WhyNot(claim, contract) is { } reason)
        {
            throw new Fault("style", "american", reason, FaultKind.Unsupported).ToException();
        }

        var growths = claim.Legs.Select(leg => leg.Spot is { } spot ? spot.Rate - spot.Yield : 0).ToValueList();
        var costsToWait = claim.Rate > 0 || growths.Any(growth => growth != 0);
        return claim.Form.Option?.Expiry > 0 && costsToWait
            ? claim with { Form = new AmericanForm(claim.Form, claim.Rate, growths) }
            : claim;
    }

    /// <summary>
    /// Reads a quote on an American option, or on both halves of a straddle. Near that quote, it is a straight line in the price of
    /// the first European option. Prices are undiscounted.
    /// </summary>
    /// <exception cref="ArgumentException">The quote is no more than the options are worth without any vol.</exception>
    public static (double European, double Slope) EuropeanTerms(AmericanForm[] halves, double quote)
    {
        const double Rounding = 1e-9, Accuracy = 1e-12;
        const int MostSteps = 100;
        if (quote <= Total(0) * (1 + Rounding))
        {
            throw Require.Refused("the American option", "is worth no more than exercising it now, so it says nothing of the spread's vol");
        }

        Brent.TryFindRoot(share => Total(share * quote) / quote - 1, 0, 1, Accuracy, MostSteps, out var root);
        var timeValue = root * quote;
        var slope = (Total((1 + Step) * timeValue) - Total((1 - Step) * timeValue)) / (2 * Step * timeValue);
        return (halves[0].Intrinsic + timeValue, slope);

        double Total(double timeValue) => halves.Sum(half => half.PriceGiven(half.Intrinsic + timeValue));
    }

    private double Intrinsic => CallForm.Of(Option, [.. Legs().Select(leg => leg.Forward)]).Intrinsic;

    public override FormLeg[] Legs() => European.Legs();

    public override AmericanForm WithCorrelation(Correlation correlation) => this with { European = European.WithCorrelation(correlation) };

    public override AmericanForm MovedTo(FormLeg[] legs) => this with { European = European.MovedTo(legs) };

    public override AmericanForm WithDependence(Dependence held, double age) => this with { European = European.WithDependence(held, age) };

    public override string? MethodName(ClaimPricer pricer) => European.MethodName(pricer);

    public override bool IsSlow(ClaimPricer pricer) => true;

    public override (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(ClaimPricer pricer, (int, int)[] pairs) =>
        European.CorrelationScan(pricer, pairs);

    /// <summary>The premium is left to <see cref="EuropeanTerms"/>, since it follows from the mark's own price.</summary>
    public override (Trade Trade, double Excess) ForMarks() => European.ForMarks();

    public override ClaimValue Price(ClaimPricer pricer)
    {
        var european = European.Price(pricer);
        return european with { Price = PriceGiven(european.Price) };
    }

    public override double Value(ClaimPricer pricer) => PriceGiven(European.Value(pricer));

    /// <summary>By differences, in which the European price moves as its own Greeks say. So the method fits nothing again.</summary>
    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky)
    {
        var european = European.Greeks(pricer, sticky);
        var legs = Legs();
        var flat = Flat(legs);
        var table = european.ToTable();
        table.Price = flat.PriceGiven(european.Price);
        if (!european.IsFinite)
        {
            return new(table, (ValueList<Warning>)european.Warnings);
        }

        var deviation = Math.Max(flat.Deviation, LeastScale * (Math.Abs(flat.X.Amount) + Math.Abs(flat.Y.Amount)));
        double[] steps =
            [.. legs.Select(leg => Step * Math.Min(deviation / Math.Abs(leg.Units), leg.IsNormal ? double.MaxValue : leg.Forward))];
        table.FillFromPrices(table.Price, steps, moves =>
            Flat([.. legs.Zip(moves, (leg, move) => leg with { Forward = leg.Forward + move })]).PriceGiven(Moved(european, moves)));

        table.Theta = -Slope(Step * flat.Expiry, -european.Theta, change => flat with { Expiry = flat.Expiry + change });
        var timeValue = Math.Max(european.Price - Intrinsic, FlatAmerican.Faint * deviation);
        var perEuropean = Slope(Step * timeValue, 1, _ => flat);
        for (var i = 0; i < legs.Length; i++)
        {
            table.Skew(i) = perEuropean * european.SkewSensitivity(i);
            table.Vega(i) = legs[i].Vol > 0 ? VegaOf(i) : perEuropean * european.Vega(i);
        }

        if (legs.Length == 2)
        {
            table.Correlation(0, 1) = perEuropean * european.CorrelationSensitivity(0, 1);
        }

        return new(table, (ValueList<Warning>)european.Warnings);

        // Where the legs nearly cancel, a small change in one's vol is a large one in the spread's.
        double VegaOf(int i) => Slope(
            legs[i].Vol * Step * Math.Min(deviation / (legs[i].Risk * Math.Sqrt(flat.Expiry)), 1),
            european.Vega(i),
            change => Flat([.. legs.Select((leg, j) => j == i ? leg with { Vol = leg.Vol + change } : leg)]));

        double Slope(double step, double ofEuropean, Func<double, FlatAmerican> after) =>
            (after(step).PriceGiven(european.Price + step * ofEuropean) - after(-step).PriceGiven(european.Price - step * ofEuropean))
                / (2 * step);
    }

    private static string? WhyNot(Claim claim, Contract contract)
    {
        var legs = contract.CountedLegs;
        if (contract.Payoff != Payoff.Spread)
        {
            return "only a call, a put or a straddle can be exercised early, and not a future, a swap, a digital, a best-of or a worst-of";
        }

        if (claim.Progress is not null || claim.Form is AverageForm)
        {
            return "an option on an average, a quarter or a year cannot be priced with early exercise";
        }

        if (legs is not ([{ Weight: not 0 }] or [{ Weight: > 0 }, { Weight: < 0 }] or [{ Weight: < 0 }, { Weight: > 0 }]))
        {
            return "early exercise can be priced only on one leg, or on one long leg and one short";
        }

        if (legs.Count == 2 && contract.Strike != 0 && legs.Any(leg => leg.Spot is not null))
        {
            return "a spread with a strike must be on two futures: give forwards in place of spots";
        }

        return contract.Payment is null ? null : "it is paid when exercised, and so on no fixed day: give payment_lag in place of payment";
    }

    /// <summary>The European price to second order in the forwards.</summary>
    private static double Moved(Greeks european, double[] moves)
    {
        var legs = Enumerable.Range(0, moves.Length);
        return european.Price + legs.Sum(i => moves[i] * (european.Delta(i) + legs.Sum(j => european.CrossGamma(i, j) * moves[j] / 2)));
    }

    private double PriceGiven(double european) => Flat(Legs()).PriceGiven(european);

    private FlatAmerican Flat(FormLeg[] legs)
    {
        var isPair = legs.Length == 2;
        return new(LegOf(0), isPair ? LegOf(1) : default, Option.Sign * Option.Strike, isPair ? Correlation[0, 1] : 0, Rate, Option.Expiry);

        FlatLeg LegOf(int i)
        {
            var (leg, weight) = (legs[i], Option.CallWeight(i));
            var level = leg.IsNormal ? NormalShift.LevelFor(leg.Vol, Option.Expiry, NormalShift.FittedTotalVol) : leg.Forward;
            return new(weight * level, weight * (level - leg.Forward), leg.IsNormal ? leg.Vol / level : leg.Vol, Growths[i]);
        }
    }
}
