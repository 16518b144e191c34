using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Turns an option chain into smiles: forwards by put-call parity, and vols from the out-of-the-money mids.</summary>
internal sealed class ChainReader(QuoteContext context)
{
    /// <summary>Parity residuals above this share of the forward mean stale or very wide quotes.</summary>
    private const double PoorParity = 4e-4;

    /// <summary>A forward that the user gives should be within this share of parity's.</summary>
    private const double ForwardGap = 2e-3;

    private readonly List<string> unusable = [];
    private readonly List<string> doubts = [];

    public QuoteSet Read()
    {
        var options = context.ReadRows(new ChainColumns(context).Read);
        var name = context.Options.Asset ?? options.Select(option => option.Root).Where(root => root.Length > 0).MinBy(root => root.Length)
            ?? context.DefaultAsset;
        var expiries = context.Group(OfWantedRoot(options), option => option.Asset ?? name, option => option.Expiry);
        context.RefuseOneForwardFor(expiries.Count);
        var smiles = expiries.ConvertAll(group => ToSmile(group.Asset, group.Expiry, group.Quotes));
        context.Table.Note("the options are read as European, so any American exercise is ignored.");
        if (context.Options.Spot is not null || context.Options.Yield is not null)
        {
            context.Table.Note(
                $"{context.Names.Spot} and {context.Names.Yield} are not used, since a chain's forwards come from put-call parity.");
        }

        doubts.ForEach(context.Table.Note);
        if (unusable.Count > 0)
        {
            var share = unusable.Count == expiries.Count ? "the chain is"
                : 2 * unusable.Count > expiries.Count ? "most of the chain is"
                : "part of the chain is";
            context.Table.Note(
                Invariant(
                    $"{share} unusable: {unusable.Count} of {expiries.Count} expiries give no forward ({Wording.Some(unusable, 5)}). ") +
                $"Put-call parity needs three strikes with sound bids and asks on both sides; "
                    + $"otherwise give {context.Names.Expiry} with {context.Names.Forward}.");
        }

        return context.Finish(smiles);
    }

    private List<ListedOption> OfWantedRoot(List<ListedOption> options)
    {
        if (context.Options.Root is not { } root)
        {
            return options;
        }

        var roots = options.Select(option => option.Root).Where(name => name.Length > 0).Distinct();
        return options.FindAll(option => option.Root.Equals(root, StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } found
            ? found
            : throw context.Table.Fail(
                null,
                $"{context.Names.Root} is {CellText.Quote(root)}, "
                    + $"but the file's roots are {Wording.Some(roots.DefaultIfEmpty("not given"))}.");
    }

    private QuotedSmile? ToSmile(string asset, Expiry expiry, ListedOption[] listed)
    {
        // Two roots on one day settle at different hours, so their quotes do not make one smile.
        ListedOption[] options =
        [
            .. listed.GroupBy(option => option.Root)
            .OrderBy(root => root.Key, StringComparer.Ordinal)
            .MaxBy(root => root.Count(option => option.IsUsable))!
        ];
        var usable = context.Usable(options);
        context.Drop("of a second root on the same day", listed.Length - options.Length);
        if (ForwardAndDiscount(expiry, usable) is not var (forward, discount))
        {
            unusable.Add(expiry.ToString());
            context.Drop("at an expiry with no forward", usable.Length);
            return null;
        }

        var outside = Array.FindAll(usable, option => option.Type == (option.Strike >= forward ? OptionType.Call : OptionType.Put));
        var factor = discount ?? 1;
        var vols = OptionPrice.ImpliedVols(
            Array.ConvertAll(outside, option => new OptionPrice(option.Type, forward, option.Strike, expiry.Years, option.Mid, factor)));
        VolQuote[] quotes = [.. outside.Zip(vols).Where(pair => pair.Second is { IsOk: true, Value: > 0 })
            .Select(pair => new VolQuote(pair.First.Strike, pair.Second.Value, (pair.First.Ask - pair.First.Bid) / (2 * factor)))];
        context.Drop("in the money", usable.Length - outside.Length);
        context.Drop("outside the no-arbitrage bounds", outside.Length - quotes.Length);
        return context.ToSmile(asset, expiry, forward, discount, quotes);
    }

    private (double Forward, double? Discount)? ForwardAndDiscount(Expiry expiry, ListedOption[] usable)
    {
        var given = context.Options.Forward;
        var discount = context.DiscountFactor(expiry.Years);
        if (Parity(expiry, usable, discount) is not { } parity)
        {
            if (given is not null && discount is null)
            {
                doubts.Add(
                    $"{expiry}: put-call parity gives no discount factor, so the prices are taken as undiscounted. "
                        + $"Give {context.Names.Rate}.");
            }

            return given is { } forward ? (forward, discount) : null;
        }

        if (parity.RmsError > PoorParity * parity.Forward)
        {
            doubts.Add(
                Invariant(
                    $"{expiry}: put-call parity fits poorly (rms {parity.RmsError:G3} over {parity.Pairs} strikes), ")
                        + "so its forward and vols are unsure.");
        }

        if (Math.Abs((given ?? parity.Forward) / parity.Forward - 1) > ForwardGap)
        {
            doubts.Add(
                Invariant(
                    $"{expiry}: {context.Names.Forward} is {given}, but put-call parity gives {parity.Forward:G6}, ")
                        + "so the smile will have a step at the money.");
        }

        return (given ?? parity.Forward, parity.DiscountFactor);
    }

    private static PutCallParity? Parity(Expiry expiry, ListedOption[] usable, double? discount)
    {
        var distinct = usable.DistinctBy(option => (option.Type, option.Strike)).ToLookup(option => option.Type);
        var pairs = distinct[OptionType.Call].Join(
            distinct[OptionType.Put],
            call => call.Strike,
            put => put.Strike,
            (call, put) => new ParityPair(call.Strike, call.Mid, put.Mid, call.Ask - call.Bid + put.Ask - put.Bid));
        try
        {
            // Beyond the noise of a short expiry, a rate outside −10% to 100% is a failed fit.
            var parity = PutCallParity.Fit(pairs, discount);
            var interest = -Math.Log(parity.DiscountFactor);
            return discount is not null || (interest > -0.03 - 0.1 * Math.Min(expiry.Years, 5) && interest < 0.03 + expiry.Years)
                ? parity
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
