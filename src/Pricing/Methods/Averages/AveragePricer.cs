namespace Pricing;

/// <summary>
/// Prices an option on averages by any method. It is the exact flat-vol price, plus what the smiles add to an ordinary option on
/// <see cref="MatchedLeg"/>s: that option's price by the method, less its price on flat vols.
/// </summary>
internal sealed class AveragePricer
{
    /// <summary>
    /// The smiles may take a price this far below its intrinsic value, in standard deviations, before it is worth a word.
    /// </summary>
    private const double LeastShortfall = 1e-3;

    private readonly AverageTrade average;
    private readonly Pricer pricer;
    private readonly FixingCovariance covariance;
    private readonly FlatAverage exact;

    public AveragePricer(AverageTrade average, Pricer pricer)
    {
        this.average = average;
        this.pricer = pricer;
        covariance = new(average);
        exact = new(average, covariance);
    }

    /// <summary>The legs that still have risk. A fixing of today has none, and is left to the strike.</summary>
    private MatchedLeg[] Legs => field ??= average.HasNormalVols ? [] :
    [
        .. Enumerable.Range(0, covariance.Count)
            .Where(i => average.Fixings[i].Time > 0)
            .GroupBy(i => average.Exposures[average.Fixings[i].Exposure].Place)
            .Where(same => same.Any(i => covariance[i, i] > 0 && average.Fixings[i].Weight != 0))
            .Select(same => new MatchedLeg(average, covariance, [.. same])),
    ];

    private double Expiry => average.Fixings.Max(fixing => fixing.Time);

    /// <summary>Warnings count legs among the exposures.</summary>
    public (double Price, ValueList<Warning> Warnings) Price()
    {
        if (average.IsLognormal || Legs.Length == 0)
        {
            return (exact.Price(), ValueList<Warning>.Empty);
        }

        var (trade, excess) = Ordinary();
        var onSmiles = Method.Price(pricer, trade);
        return Bounded(onSmiles.Price + excess, onSmiles.Warnings);
    }

    /// <summary>The ordinary option on the legs that still have risk, and what the average is worth beyond it.</summary>
    /// <exception cref="ArgumentException">No leg has.</exception>
    public (Trade Trade, double Excess) Ordinary() => Legs.Length > 0
        ? (Matched(isFlat: false), exact.Price() - Method.Lookup.Price(Matched(isFlat: true)).Price)
        : throw Require.Refused("the average", "has no risk left");

    /// <summary>With a leg for each exposure.</summary>
    public Greeks Greeks(Sticky sticky)
    {
        var flat = exact.Greeks();
        if (Legs.Length == 0)
        {
            return flat;
        }

        var trade = Matched(isFlat: false);
        var onSmiles = Method.Greeks(pricer, trade, Sticky.Moneyness);
        var table = flat.ToTable();
        AddSkews(table, onSmiles);
        if (average.IsLognormal)
        {
            return new(table, (ValueList<Warning>)flat.Warnings);
        }

        var matched = Method.Lookup.Greeks(Matched(isFlat: true));
        var held = sticky == Sticky.Strike ? Method.Greeks(pricer, trade, sticky) : onSmiles;
        AddForwardGreeks(table, onSmiles, held, matched);
        AddVolGreeks(table, onSmiles, matched);

        // An average's variance runs off faster than an ordinary option's, and the smiles' part with it.
        table.Theta += (onSmiles.Theta - matched.Theta) * RunOff();
        (table.Price, var warnings) = Bounded(flat.Price + onSmiles.Price - matched.Price, onSmiles.Warnings);
        return new(table, warnings);
    }

    private Trade Matched(bool isFlat)
    {
        var riskless = average.Fixings.Sum(average.AmountOf) - Legs.Sum(leg => leg.Amount);
        var option = SpreadOption.FromWeights(Expiry, average.Strike - riskless, Legs.Select(leg => leg.Weight), average.Type);
        var correlation = Correlation.FromUpperTriangle(new double[Legs.Length * (Legs.Length - 1) / 2])
            .Toward((i, j) => Legs[i].CovarianceWith(Legs[j]) / Math.Sqrt(Legs[i].Variance * Legs[j].Variance));
        var trade = new Trade(option, Legs.Select(leg => leg.SmileOver(Expiry, isFlat)), correlation).WithPayoff(average.Payoff);
        return isFlat || Legs.Length != 2 ? trade : trade with { Dependence = average.Dependence };
    }

    private (double Price, ValueList<Warning> Warnings) Bounded(double price, IEnumerable<Warning> ofMatched)
    {
        var isDigital = average.Payoff == Payoff.Digital;
        var held = isDigital ? Math.Clamp(price, 0, 1) : Math.Max(price, average.AsCall().Intrinsic);
        List<Warning> warnings = [.. ofMatched.Select(warning => warning.Renumbered([.. Legs.Select(leg => leg.Exposures[0])]))];
        if (Math.Abs(held - price) > LeastShortfall * (isDigital ? 1 : exact.Deviation()))
        {
            warnings.Add(
                new(
                    WarningKind.OutsideBounds,
                    "so far from the money, the smiles' effect on an average is overstated, and the price is held at its bound"));
        }

        return (held, new([.. warnings]));
    }

    /// <summary>How many times faster than the matched legs' the averages' variance falls today.</summary>
    private double RunOff()
    {
        var falling = Legs.Sum(leg => Math.Pow(leg.Amount, 2) * leg.VarianceRate);
        return falling * Expiry / Legs.Sum(leg => Math.Pow(leg.Amount, 2) * leg.Variance);
    }

    private void AddSkews(GreeksTable table, Greeks onSmiles)
    {
        foreach (var (i, leg) in Legs.Index())
        {
            foreach (var exposure in leg.Exposures)
            {
                table.Skew(exposure) = onSmiles.SkewSensitivity(i) * leg.Stretch * leg.TotalVolPer(exposure) / Math.Sqrt(Expiry);
            }
        }
    }

    /// <summary>A smile that is held by strike slides by the move of its forward, and the average's steeper one by that over β.</summary>
    private void AddForwardGreeks(GreeksTable table, Greeks moving, Greeks held, Greeks matched)
    {
        var owners = Legs.Index()
            .SelectMany(leg => leg.Item.Exposures.Select(each => (Leg: leg.Index, Exposure: each, Per: leg.Item.ForwardPer(each))))
            .ToList();
        foreach (var (i, x, perX) in owners)
        {
            table.Delta(x) += perX * (moving.Delta(i) + (held.Delta(i) - moving.Delta(i)) / Legs[i].Stretch - matched.Delta(i));
            foreach (var (j, y, perY) in owners.Where(other => other.Exposure <= x))
            {
                var sliding = (held.CrossGamma(i, j) - moving.CrossGamma(i, j)) / Math.Sqrt(Legs[i].Stretch * Legs[j].Stretch);
                table.Gamma(x, y) += perX * perY * (moving.CrossGamma(i, j) + sliding - matched.CrossGamma(i, j));
            }
        }
    }

    private void AddVolGreeks(GreeksTable table, Greeks onSmiles, Greeks matched)
    {
        foreach (var (i, leg) in Legs.Index())
        {
            foreach (var x in leg.Exposures)
            {
                table.Vega(x) += (onSmiles.Vega(i) - matched.Vega(i)) * leg.TotalVolPer(x) / Math.Sqrt(Expiry);
                foreach (var (j, y) in Enumerable.Range(0, i).SelectMany(j => Legs[j].Exposures.Select(y => (j, y))))
                {
                    var gain = onSmiles.CorrelationSensitivity(i, j) - matched.CorrelationSensitivity(i, j);
                    table.Correlation(x, y) += gain * leg.CorrelationPer(Legs[j], x, y);
                }
            }
        }
    }
}
