using Pricing.Smiles;

namespace Pricing.Portfolios;

/// <summary>A smile as a market gives it for one option.</summary>
/// <param name="Smile">The smile.</param>
/// <param name="Scale">Its vols over the quoted ones, which is below 1 where vol decays.</param>
/// <param name="Drift">How fast the log of that scale grows as time passes, per year.</param>
internal readonly record struct FoundSmile(Smile Smile, double Scale = 1, double Drift = 0)
{
    /// <summary>Why its level is not known, if the option is early and the contract has no decay. Marks may still set that level.</summary>
    public Fault? UnknownLevel { get; init; }
}

/// <summary>Finds one leg's smile in a market, at any expiry. Forwards are as quoted, before any scenario.</summary>
/// <param name="market">The market.</param>
/// <param name="leg">The leg, for faults.</param>
/// <param name="warnings">Receives the warnings.</param>
internal readonly struct SmileFinder(MarketState market, int? leg, List<Warning> warnings)
{
    private const int MostExpiriesListed = 6;

    /// <summary>Without a decay, an option may expire this many days before its contract's own, as a serial one does.</summary>
    private const int MostDaysEarly = 60;

    /// <summary>A leg's forward, if the curve's kind of vol allows it.</summary>
    public static double Suited(double forward, SmileCurve curve, int? leg)
    {
        const string Rule = "must be positive in a lognormal model: give normal vols in place of Black ones";
        return forward > 0 || curve.IsNormal
            ? forward
            : throw new Fault("forward", FormattableString.Invariant($"{forward}"), Rule, leg: leg).ToException();
    }

    /// <summary>The smile of an asset or of one of its contracts, at the market's own forward.</summary>
    public FoundSmile Of(AssetData asset, ContractMonth? contract, double expiry)
    {
        if (contract is not { } month)
        {
            return asset.Smiles is not null
                ? new(OfAsset(asset, expiry, forward: null, "expiry"))
                : throw Require.Refused("contract", $"must be given, since {asset.Name} is quoted by contract", FaultKind.NotInMarket);
        }

        var listing = asset.ListingOf(month);
        return OfContract(asset, listing, expiry, quotedAt: null, listing.Forward);
    }

    /// <summary>The smile of an asset without contracts.</summary>
    /// <param name="asset">The asset, which has smiles.</param>
    /// <param name="expiry">Years.</param>
    /// <param name="forward">The leg's own forward.</param>
    /// <param name="field">What gave the expiry.</param>
    public Smile OfAsset(AssetData asset, double expiry, double? forward, string field)
    {
        var surface = asset.Smiles!.Surface;
        var quoted = surface.QuotedAt(expiry);
        if (quoted is null)
        {
            // An option that the earlier market quoted may have aged to just before this one's first expiry.
            var hasAgedOut = expiry < surface.Smiles[0].Expiry && surface.Covers(expiry + market.Age);
            forward ??= hasAgedOut ? surface.Smiles[0].Forward : null;
            WarnOrRefuse(asset, expiry, forward is not null, field);
        }

        asset.Smiles.AddRemarksAt(expiry, warnings);
        return forward is { } own ? surface.At(expiry, Suited(own, surface.Smiles[0].Curve, leg)) : quoted ?? surface.At(expiry);
    }

    /// <summary>A contract's smile over an option's life, whenever its own options expire.</summary>
    /// <param name="asset">The asset.</param>
    /// <param name="listing">The contract.</param>
    /// <param name="expiry">The option's, in years.</param>
    /// <param name="quotedAt">The expiry of the quotes to start from, if the contract has several. The default is the nearest.</param>
    /// <param name="forward">The forward to move the smile to.</param>
    public FoundSmile OfContract(AssetData asset, Listing listing, double expiry, double? quotedAt, double forward)
    {
        var (curve, quotedExpiry, lag) = listing.Smiles is { } own ? Nearest(own, quotedAt ?? expiry) : Borrowed(asset, listing, expiry);
        var decay = listing.Future?.VolDecay ?? 0;
        var scale = Samuelson.Scale(decay, expiry, quotedExpiry) * Math.Exp(-decay * lag);
        var smile = new Smile(Suited(forward, curve, leg), expiry, ScaledCurve.Of(curve, scale), Math.Max(quotedExpiry, expiry));
        return new(smile, scale, Samuelson.Drift(decay, expiry, quotedExpiry))
        {
            UnknownLevel = listing.Future is { HasVolDecay: true } || expiry == 0 ? null : TooEarly(asset, listing, expiry, quotedExpiry),
        };
    }

    private Fault? TooEarly(AssetData asset, Listing listing, double expiry, double quotedExpiry)
    {
        var name = asset.Name.At(listing.Month);
        var ownExpiry = listing.Smiles is null ? market.OptionExpiryOf(name)!.Value : quotedExpiry;
        var days = Math.Round((ownExpiry - expiry) * Moment.DaysPerYear);
        if (days <= MostDaysEarly)
        {
            return null;
        }

        var rule = FormattableString.Invariant($"must be given on the curve, since the option expires {days} days before those on {name}")
            + ", whose vol may be lower until then: give 0 if it is not";
        return new("vol_decay", null, rule, FaultKind.NotInMarket);
    }

    private Quoted Nearest(SmileSource source, double expiry)
    {
        var surface = source.Surface;
        var covered = Math.Clamp(expiry, surface.Smiles[0].Expiry, surface.Smiles[^1].Expiry);
        source.AddRemarksAt(covered, warnings);

        // A contract with one quote has one vol at every strike, and no strike lies beyond it.
        var curve = surface.CurveAt(covered);
        return new(curve.IsFlat && curve.Min == curve.Max ? FlatCurve.Everywhere(curve.Vol(0), curve.IsNormal) : curve, covered);
    }

    /// <summary>
    /// The neighbours' variances, blended by month, as if they were quoted for this contract's own options. Past the last smile, it is
    /// that smile, with the contract's lag behind its lender.
    /// </summary>
    private Quoted Borrowed(AssetData asset, Listing listing, double expiry)
    {
        var name = asset.Name.At(listing.Month);
        var (before, after) = Alike(asset.NeighboursOf(listing.Month));
        if ((before ?? after) is null)
        {
            var whole = asset.Smiles ?? throw Lacks(asset);
            warnings.Add(new(WarningKind.BorrowedSmile, $"{name} has no options, so it borrows the smiles of {asset.Name} as a whole"));
            return OfWholeAsset(asset, listing, Nearest(whole.LentTo(name, market), expiry), expiry);
        }

        var lenders = string.Join(" and ", new[] { before, after }.OfType<Listing>().Select(lender => lender.Month));
        warnings.Add(new(WarningKind.BorrowedSmile, $"{name} has no options, so it borrows its smile from {lenders}"));
        var early = Nearest((before ?? after)!.Smiles!.LentTo(name, market), double.MaxValue);
        var ownExpiry = Math.Max(market.OptionExpiryOf(name)!.Value, 0);
        if (before is null || after is null)
        {
            return after is null ? early with { Lag = ownExpiry - early.Expiry } : early with { Expiry = ownExpiry };
        }

        var share = (double)(listing.Month.Index - before.Month.Index) / (after.Month.Index - before.Month.Index);
        var late = Nearest(after.Smiles!.LentTo(name, market), double.MaxValue);
        return new(new BlendedCurve(early.Curve, late.Curve, share), ownExpiry);
    }

    /// <summary>Normal and Black vols cannot be blended, so of one of each the normal lends alone. It suits any forward.</summary>
    private static (Listing? Before, Listing? After) Alike((Listing? Before, Listing? After) lenders) =>
        (lenders.Before?.MainSmile!.IsNormal, lenders.After?.MainSmile!.IsNormal) switch
        {
            (true, false) => (lenders.Before, null),
            (false, true) => (null, lenders.After),
            _ => lenders,
        };

    /// <summary>An asset's smile is its front contract's, so a later contract lags by the time until it is the front.</summary>
    private Quoted OfWholeAsset(AssetData asset, Listing listing, Quoted smile, double expiry)
    {
        if (listing.Future!.VolDecay == 0)
        {
            return smile;
        }

        var previous = asset.Contracts.Values.LastOrDefault(other => other.Month < listing.Month);
        var start = previous is null ? expiry : Math.Max(market.YearsTo(previous.Future!.LastTrade, "last_trade"), expiry);
        var end = Math.Max(market.YearsTo(listing.Future.LastTrade, "last_trade"), start);
        return smile with { Lag = Math.Clamp(smile.Expiry, start, end) - smile.Expiry };
    }

    private FaultException Lacks(AssetData asset) =>
        new Fault("vol", null, $"must be given, since {asset.Name} has a curve but no smiles", FaultKind.NotInMarket, leg).ToException();

    private void WarnOrRefuse(AssetData asset, double expiry, bool hasForward, string field)
    {
        var surface = asset.Smiles!.Surface;
        if (market.AllowsOnlyQuotedExpiries)
        {
            var rule = $"must be one of those quoted for {asset.Name}: {Expiries(surface)}";
            throw new Fault(field, market.Describe(expiry), rule, FaultKind.UnquotedExpiry).ToException();
        }

        if (!surface.Covers(expiry) && !hasForward)
        {
            var rule =
                $"must be given, since {field} is {market.Describe(expiry)}, outside those quoted for {asset.Name}: {Expiries(surface)}";
            throw new Fault("forward", null, rule, FaultKind.NotInMarket, leg).ToException();
        }

        warnings.Add(surface.Covers(expiry)
            ? new(WarningKind.BetweenExpiries, $"{asset.Name} is not quoted at this {field}, so its smile is interpolated")
            : new(WarningKind.BeyondExpiries, $"{asset.Name} is not quoted as far as this {field}, so the nearest expiry's vols are used"));
    }

    private string Expiries(Surface surface)
    {
        string[] all = [.. surface.Smiles.Select(smile => smile.Expiry).Select(market.Describe)];
        return all.Length <= MostExpiriesListed ? string.Join(", ", all) : $"{all.Length} from {all[0]} to {all[^1]}";
    }

    /// <summary>A smile that was quoted for an expiry, on a contract that ends <c>Lag</c> years before the one that is wanted.</summary>
    private readonly record struct Quoted(SmileCurve Curve, double Expiry, double Lag = 0);
}
