using System.Numerics.Tensors;

namespace Pricing.Methods.Averages;

/// <summary>
/// Prices an option on averages by any method. It is the flat-vol price, plus what the smiles add to the <see cref="MatchedOption"/>.
/// </summary>
internal sealed class AveragePricer(AverageTrade average, Pricer pricer, CancellationToken cancellation = default)
{
    private readonly RunCovariance covariance = new(average);

    private FlatAverage Flat => field ??= new(average, covariance, cancellation);

    private MatchedOption Matched => field ??= new(average, covariance);

    /// <summary>Warnings count legs among the exposures.</summary>
    public (double Price, ValueList<Warning> Warnings) Price()
    {
        if (average.IsLognormal || Matched.Legs.Length == 0)
        {
            return (Flat.Price(), ValueList<Warning>.Empty);
        }

        var onSmiles = Method.Price(pricer, Matched.OnSmiles);
        return (Combined(onSmiles.Price).Value, OnExposures(onSmiles.Warnings));
    }

    /// <summary>The ordinary option on the legs that still have risk, and what the average is worth beyond it.</summary>
    /// <exception cref="ArgumentException">No leg has.</exception>
    public (Trade Trade, double Excess) Ordinary()
    {
        var onSmiles = Matched.Legs.Length > 0 ? pricer.Value(Matched.OnSmiles) : throw Require.Refused("the average", "has no risk left");
        return (Matched.OnSmiles, Combined(onSmiles).Value - onSmiles);
    }

    /// <summary>With a leg for each exposure.</summary>
    public Greeks Greeks(Sticky sticky)
    {
        var onFlatVols = Flat.Greeks();
        if (Matched.Legs.Length == 0)
        {
            return onFlatVols;
        }

        var onSmiles = Method.Greeks(pricer, Matched.OnSmiles, Sticky.Moneyness);
        var table = onFlatVols.ToTable();

        // At a kink the gammas are infinite already, and the smiles' must not be taken from them.
        if (average.IsLognormal || !onFlatVols.IsFinite)
        {
            table.Price = Price().Price;
            SmileEffect.AddSkews(table, Matched, onSmiles, weight: 1);
            return new(table, (ValueList<Warning>)onFlatVols.Warnings);
        }

        var price = Combined(onSmiles.Price);
        TensorPrimitives.Multiply(table.Values, price.PerFlat, table.Values);
        table.Price = price.Value;
        if (average.Option.Payoff == Payoff.Spread && Flat.Intrinsic > 0)
        {
            Flat.AddDeltas(table, Array.ConvertAll(covariance.Runs, _ => price.PerBound));
        }

        new SmileEffect(Matched, pricer, price, onSmiles).AddTo(table);
        if (sticky == Sticky.Strike)
        {
            var sliding = new SlidingSmiles(Matched, table);
            sliding.Apply(Flat.Deviation(), moved => new AveragePricer(moved, pricer, cancellation).Price().Price);
        }

        return new(table, OnExposures(onSmiles.Warnings));
    }

    private AveragePrice Combined(double onSmiles)
    {
        var (least, most) = average.Option.Payoff == Payoff.Digital ? (0, 1) : (Flat.Intrinsic, double.PositiveInfinity);
        return AveragePrice.Of(Flat.Price(), onSmiles, Matched.OnFlatVols.Price(), least, most);
    }

    private ValueList<Warning> OnExposures(IEnumerable<Warning> ofMatched) =>
        new([.. ofMatched.Select(warning => warning.Renumbered(Array.ConvertAll(Matched.Legs, leg => leg.Parts[0].Run.Exposure)))]);
}
