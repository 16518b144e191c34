namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// Prices a strip on all cores; the result does not depend on their number. Beyond 100 expiries, a method that fits the
    /// smiles does so on a grid of expiries, and interpolates each option between them.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public StripValuation PriceStrip(Strip strip, CancellationToken cancellation = default) =>
        new StripPricing(strip, NewPricer(), sticky: null).Run(cancellation).Valuation;

    /// <summary>Prices a strip as <see cref="PriceStrip"/> does, and sums its Greeks.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public StripGreeks GreeksStrip(Strip strip, Sticky sticky = Sticky.Moneyness, CancellationToken cancellation = default) =>
        new StripPricing(strip, NewPricer(), Require.Defined(sticky)).Run(cancellation);
}

/// <summary>One run over a strip. Without a rule for the smiles' movement, it leaves the Greeks at zero.</summary>
internal sealed class StripPricing(Strip strip, Pricer pricer, Sticky? sticky)
{
    private const int Chunk = 128;
    private const int MostExactExpiries = 100;

    /// <summary>How far, in the log, the root of the expiry or a leg's total vol may grow between two fits.</summary>
    private const double MostGrowth = 0.06;

    private readonly Result<double>[] prices = new Result<double>[strip.Options.Count];
    private readonly double[] quoted = [.. strip.Surfaces.SelectMany(surface => surface.Smiles).Select(smile => smile.Expiry).Append(0).Distinct().Order()];
    private readonly bool interpolates = pricer is FittedPricer && strip.Options.Select(option => option?.Expiry).Distinct().Skip(MostExactExpiries).Any();

    public StripGreeks Run(CancellationToken cancellation)
    {
        var sums = new Sum[(prices.Length + Chunk - 1) / Chunk];
        Parallel.For(0, sums.Length, new() { CancellationToken = cancellation }, chunk => sums[chunk] = PriceChunk(chunk * Chunk));
        var total = new Sum(strip.Surfaces.Count);
        foreach (var sum in sums)
        {
            total.Add(sum.ToGreeks(), 1);
        }

        var greeks = total.ToGreeks();
        return new(new(prices, greeks.Price, greeks.Warnings), greeks);
    }

    private Sum PriceChunk(int start)
    {
        var sum = new Sum(strip.Surfaces.Count);
        for (var i = start; i < Math.Min(start + Chunk, prices.Length); i++)
        {
            try
            {
                Require.Given(strip.Options[i], "option");
                var quantity = Require.Finite(strip.Quantities?[i] ?? 1, "quantity");
                var greeks = GreeksOf(i).Discounted(strip.Rate, strip.Options[i].Expiry);
                prices[i] = new(greeks.Price);
                sum.Add(greeks, quantity);
                sum.Warn(strip.ExpiryWarnings(i));
            }
            catch (ArgumentException thrown) when (Fault.In(thrown) is { } fault)
            {
                prices[i] = new(fault);
            }
        }

        return sum;
    }

    private Greeks GreeksOf(int index)
    {
        var expiry = strip.Options[index].Expiry;
        var (early, late) = interpolates ? Neighbours(expiry) : (expiry, expiry);
        if (early == late)
        {
            return GreeksOf(strip.TradeAt(index, expiry));
        }

        var share = (Math.Sqrt(expiry) - Math.Sqrt(early)) / (Math.Sqrt(late) - Math.Sqrt(early));
        var blend = new Sum(strip.Surfaces.Count);
        blend.Add(GreeksOf(strip.TradeAt(index, early)), 1 - share);
        blend.Add(GreeksOf(strip.TradeAt(index, late)), share);
        return blend.ToGreeks();
    }

    private Greeks GreeksOf(Trade trade)
    {
        if (sticky is { } rule)
        {
            return Method.Greeks(pricer, trade, rule);
        }

        var (valuation, table) = (Method.Price(pricer, trade), new GreeksTable(trade.Legs));
        table.Price = valuation.Price;
        return new(table, (ValueList<Warning>)valuation.Warnings);
    }

    /// <summary>The grid's expiries on either side: the quoted ones, with the gaps between them halved until they are small.</summary>
    private (double Early, double Late) Neighbours(double expiry)
    {
        var place = Array.BinarySearch(quoted, expiry);
        if (place >= 0)
        {
            return (expiry, expiry);
        }

        var (early, late) = (quoted[~place - 1], ~place < quoted.Length ? quoted[~place] : Math.ScaleB(2, Math.ILogB(expiry)));
        for (var halvings = 0; halvings < 60 && (late > early * Math.Exp(2 * MostGrowth) || strip.Surfaces.Any(IsCoarse)); halvings++)
        {
            var middle = (early + late) / 2;
            (early, late) = expiry < middle ? (early, middle) : (middle, late);
        }

        return early > 0 ? (early, late) : (expiry, expiry);

        bool IsCoarse(Surface surface) => Math.Abs(Math.Log(TotalVol(surface, late) / TotalVol(surface, early))) > MostGrowth;

        static double TotalVol(Surface surface, double time) => surface.CurveAt(time).Vol(0) * Math.Sqrt(time) + 1e-9;
    }

    private sealed class Sum(int legs)
    {
        private readonly GreeksTable table = new(legs);
        private readonly List<Warning> warnings = [];

        public void Add(Greeks greeks, double quantity)
        {
            table.Values.AsSpan().AddMultiple(1, greeks.Times(quantity).Values);
            Warn(greeks.Warnings);
        }

        public void Warn(IEnumerable<Warning> found)
        {
            foreach (var warning in found)
            {
                if (!warnings.Exists(known => known.Kind == warning.Kind))
                {
                    warnings.Add(warning);
                }
            }
        }

        public Greeks ToGreeks() => new(table, new([.. warnings]));
    }
}
