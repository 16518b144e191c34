using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Turns an option chain into smiles: forwards by put-call parity, and vols from the out-of-the-money mids.</summary>
internal sealed class ChainReader(QuoteContext context)
{
    /// <summary>Parity residuals above this share of the forward mean stale or very wide quotes.</summary>
    private const double PoorParity = 4e-4;

    /// <summary>A forward that the user gives should be within this share of parity's.</summary>
    private const double ForwardGap = 2e-3;

    private readonly ChainUnits units = new(context);
    private readonly List<string> unusable = [];
    private readonly List<string> remarks = [];

    private SettingNames Names => context.Names;

    public QuoteSet Read()
    {
        var listed = new ChainSelection(context).Expiries();
        if (listed.SelectMany(group => group.Quotes).FirstOrDefault(option => option.Strike <= 0) is { } odd)
        {
            throw context.Table.Fail(odd.Line, Invariant($"strike is {odd.Strike}, but must be a positive number. ")
                + "A chain of options on a spread has no smile, and is read as marks.");
        }

        var expiries = listed.ConvertAll(group => group with { Quotes = context.Usable(group.Quotes) });
        context.RefuseOneForwardFor(expiries.Count);
        List<QuotedSmile?> smiles = [];
        foreach (var asset in expiries.GroupBy(group => group.Asset))
        {
            var premium = units.PremiumOf([.. asset.Select(group => (group.Expiry, group.Quotes))]);
            if (premium == Premium.Upfront)
            {
                RefuseEarlyExercise(asset.Select(group => (group.Expiry, group.Quotes)));
            }

            smiles.AddRange(asset.Select(group => ToSmile(asset.Key, group.Expiry, group.Quotes, premium)));
        }

        units.CheckVols();
        if (context.Options.Yield is not null)
        {
            remarks.Add($"{Names.Yield} is not used, since a chain's forwards come from put-call parity.");
        }

        remarks.Distinct().ToList().ForEach(context.Table.Note);
        NoteUnusable(expiries.Count);
        return context.Finish(smiles);
    }

    private static bool IsUnstyled(ListedOption[] options) => Array.TrueForAll(options, option => option.Exercise is null);

    private double? SpotOf(ListedOption[] options)
    {
        var spots = options.Select(option => option.Spot).OfType<double>().ToList();
        return context.Options.Spot ?? (spots.Count > 0 ? spots.Median() : null);
    }

    /// <summary>Options of no stated style are read as European, unless their prices say otherwise.</summary>
    private void RefuseEarlyExercise(IEnumerable<(Expiry Expiry, ListedOption[] Usable)> expiries)
    {
        foreach (var (expiry, usable) in expiries)
        {
            if (IsUnstyled(usable) && new ChainParity(usable, expiry.Years, SpotOf(usable)).ShowsEarlyExercise)
            {
                throw context.Table.Fail(
                    null,
                    $"put-call parity shows early exercise: at {expiry}, the options deep in the money are too dear to be European. "
                        + $"Give {Names.Exercise} american with {Names.Rate}, and {Names.Spot} for a stock. "
                        + $"If those prices are only stale, give {Names.Exercise} european.");
            }
        }
    }

    private void NoteUnusable(int expiries)
    {
        if (unusable.Count > 0)
        {
            var share = unusable.Count == expiries ? "the chain is"
                : 2 * unusable.Count > expiries ? "most of the chain is"
                : "part of the chain is";
            context.Table.Note(
                Invariant($"{share} unusable: {unusable.Count} of {expiries} expiries give no forward ({Wording.Some(unusable, 5)}). ")
                    + "Put-call parity needs three strikes with sound bids and asks on both sides; "
                    + $"otherwise give {Names.Expiry} with {Names.Forward}.");
        }
    }

    private QuotedSmile? ToSmile(string asset, Expiry expiry, ListedOption[] usable, Premium premium)
    {
        var spot = SpotOf(usable);
        usable = premium == Premium.Underlying ? InMoney(usable, expiry, spot) : usable;
        var known = premium == Premium.Upfront ? context.DiscountFactor(expiry.Years) : 1;
        var isAmerican = premium == Premium.Upfront && Array.Exists(usable, option => option.Exercise == Exercise.American);
        if (ForwardAndDiscount(expiry, new(usable, expiry.Years, spot), known, isAmerican) is not var (forward, discount))
        {
            unusable.Add(expiry.ToString());
            context.Drop("at an expiry with no forward", usable.Length);
            return null;
        }

        var outside = Array.FindAll(usable, option => option.IsOutOfTheMoney(forward));
        if (isAmerican && discount is { } factor)
        {
            var outcome = new EarlyExercise(usable, expiry.Years, context.Options.Forward, known).Remove(spot, forward, factor);
            (outside, forward, discount) = (outcome.European, outcome.Forward, outcome.Discount);
            remarks.Add(AmericanRemark(spot, outcome.IsOnFuture, hasRate: known is not null));
        }
        else if (premium == Premium.Upfront && IsUnstyled(usable))
        {
            remarks.Add($"the options are read as European. If they are American, give {Names.Exercise} american and {Names.Rate}.");
        }

        context.Drop("in the money", usable.Length - outside.Length);
        return context.ToSmile(asset, expiry, forward, discount, Vols(outside, forward, expiry, discount ?? 1));
    }

    /// <summary>A premium in units of the underlying, times the forward, is an undiscounted price.</summary>
    private ListedOption[] InMoney(ListedOption[] usable, Expiry expiry, double? spot)
    {
        remarks.Add("the premiums are read in units of the underlying, and no rate is applied to them.");
        if ((context.Options.Forward ?? new ChainParity(usable, expiry.Years).Free?.Forward ?? spot) is { } forward)
        {
            return Array.ConvertAll(usable, option => option.Times(forward));
        }

        context.Drop("at an expiry with no forward", usable.Length);
        return [];
    }

    private string AmericanRemark(double? spot, bool isOnFuture, bool hasRate) => "the options are American, and their early-exercise "
        + (spot is { } level ? Invariant($"premium is taken out, at a spot of {level} and the yield that parity gives.")
            : $"premium is taken out, as on {(isOnFuture ? "a future" : "an asset that yields nothing")}. For a stock, give {Names.Spot}.")
        + (hasRate ? "" : $" Parity shows their rate poorly, so give {Names.Rate}.");

    private List<VolQuote> Vols(ListedOption[] outside, double forward, Expiry expiry, double discount)
    {
        var vols = OptionPrice.ImpliedVols(
            outside.Select(option => new OptionPrice(option.Type, forward, option.Strike, expiry.Years, option.Mid, discount)));
        var inverted = outside.Zip(vols).Where(pair => pair.Second is { IsOk: true, Value: > 0 })
            .Select(pair => (Option: pair.First, Vol: pair.Second.Value)).ToList();
        var sound = StaleQuotes.Without(inverted, forward);
        context.Drop("outside the no-arbitrage bounds", outside.Length - inverted.Count);
        context.Drop("stale, with a vol far above its neighbours'", inverted.Count - sound.Count);
        sound.ForEach(quote => units.Compare(quote.Option, quote.Vol));
        return sound.ConvertAll(
            quote => new VolQuote(quote.Option.Strike, quote.Vol, (quote.Option.Ask - quote.Option.Bid) / (2 * discount)));
    }

    /// <summary>For American options this is only a first guess, and parity is not expected to fit well.</summary>
    private (double Forward, double? Discount)? ForwardAndDiscount(Expiry expiry, ChainParity pairs, double? discount, bool isAmerican)
    {
        var given = context.Options.Forward;
        if (pairs.Fit(discount) is not { } parity)
        {
            if (given is not null && discount is null)
            {
                remarks.Add(
                    $"{expiry}: put-call parity gives no discount factor, so the prices are taken as undiscounted. Give {Names.Rate}.");
            }

            return given is { } forward ? (forward, discount) : null;
        }

        if (given is null && pairs.Rival(parity.Forward) is { } rival)
        {
            remarks.Add(Invariant($"warning: {expiry}: the forward is {parity.Forward:G6}, but {rival}, as after a split. ")
                + $"If those are the live ones, give {Names.Spot}.");
        }

        if (!isAmerican && parity.RmsError > PoorParity * parity.Forward)
        {
            remarks.Add(Invariant($"{expiry}: put-call parity fits poorly (rms {parity.RmsError:G3} over {parity.Pairs} strikes), ")
                + "so its forward and vols are unsure.");
        }

        if (Math.Abs((given ?? parity.Forward) / parity.Forward - 1) > ForwardGap)
        {
            remarks.Add(Invariant($"{expiry}: {Names.Forward} is {given}, but put-call parity gives {parity.Forward:G6}, ")
                + "so the smile will have a step at the money.");
        }

        return (given ?? parity.Forward, parity.DiscountFactor);
    }
}
