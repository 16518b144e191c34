using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>The columns of one leg of a book.</summary>
internal sealed class LegColumns
{
    private readonly int index;
    private readonly MarketState market;
    private readonly ForwardColumns forward;
    private readonly Column asset, contract, weight, vol, normalVol, smileExpiry, offset;
    private Leg? latest;

    public LegColumns(Header header, int index, MarketState market)
    {
        var suffix = FormattableString.Invariant($"_{index + 1}");
        this.index = index;
        this.market = market;
        forward = new(header, suffix);
        Window = new(header, suffix);

        // Without a market, an asset is only a label. So is a contract, without an asset.
        asset = market.Assets.IsEmpty ? header.FindLabel("asset" + suffix) : header.Find("asset" + suffix);
        var hasContracts = asset.IsPresent && market.Assets.Values.Any(data => !data.Contracts.IsEmpty);
        contract = hasContracts ? header.Find("contract" + suffix) : header.FindLabel("contract" + suffix);
        weight = header.Find("weight" + suffix);
        vol = header.Find("vol" + suffix, "volatility" + suffix);
        normalVol = header.Find("normal_vol" + suffix);
        smileExpiry = header.Find("smile_expiry" + suffix);
        offset = header.Find("offset" + suffix);
    }

    /// <summary>The keys of the columns that make a leg, without its number.</summary>
    public static string[] Stems =>
        ["asset", "weight", "forward", "fwd", "spot", "yield", "vol", "volatility", "normalvol", "smileexpiry", "offset"];

    public WindowColumns Window { get; }

    /// <summary>Whether the file has any column that could give the leg a vol.</summary>
    public bool HasVolColumn => asset.IsPresent || vol.IsPresent || normalVol.IsPresent;

    public bool HasPriceColumn => forward.Forward.IsPresent || forward.Spot.IsPresent;

    public bool IsFilled(TableRow row) => forward.IsGiven(row) || NamesAsset(row) || Window.IsGiven(row) || !LacksOthers(row);

    /// <summary>A contract with no leg hints that the leg's asset was forgotten.</summary>
    public void WarnOfLoneContract(TableRow row, List<string> warnings)
    {
        if (!row.IsMissing(contract))
        {
            warnings.Add($"{contract.Name} is ignored, since {asset.Name} is empty.");
        }
    }

    public double Weight(TableRow row) => row.Fraction(weight) ?? (index == 0 ? 1 : -1);

    /// <param name="row">The row.</param>
    /// <param name="signedWeight">The leg's weight.</param>
    /// <param name="needsVol">False in a future or a swap, and where the row has one vol for the whole spread.</param>
    /// <param name="warnings">Receives the warnings.</param>
    public Leg Read(TableRow row, double signedWeight, bool needsVol, List<string> warnings)
    {
        var named = NamesAsset(row) ? Named(row.Text(asset)!, signedWeight) : null;
        var isNormal = !row.IsMissing(normalVol);
        var flatVol = isNormal ? NormalVol(row) : row.IsMissing(vol) && (named is not null || !needsVol) ? null : row.Vol(vol);

        // On a smile, it is the market that knows whether the price may be negative.
        var price = forward.Read(row, isLognormal: needsVol && !isNormal && flatVol is not null);
        if (named is null)
        {
            RefuseUnlessWhole(price, lacksVol: needsVol && flatVol is null);
            WarnOfLoneContract(row, warnings);
        }

        var leg = named is null ? new(signedWeight) : OnContract(row, named, warnings);
        leg = price is not { } given ? leg : given.IsSpot ? leg.WithSpot(given.Level, given.Yield) : leg.WithForward(given.Level);
        leg = flatVol is not { } flat ? leg : isNormal ? leg.WithNormalVol(flat) : leg.WithVol(flat);
        leg = row.Integer(offset) is { } months ? leg.WithOffset(months) : leg;
        return (price is null || flatVol is null) && row.Time(smileExpiry) is { } time ? leg.WithSmileExpiry(time) : leg;
    }

    private bool LacksOthers(TableRow row) =>
        row.IsMissing(vol) && row.IsMissing(weight) && row.IsMissing(normalVol) && row.IsMissing(smileExpiry) && row.IsMissing(offset);

    private void RefuseUnlessWhole(GivenPrice? price, bool lacksVol)
    {
        if (lacksVol)
        {
            throw price is null
                ? Require.Refused($"leg {index + 1}", $"is half filled: it needs {asset.Name}, or {forward.Forward.Name} and {vol.Name}")
                : Require.Broken(vol.Name, "empty", $"leg {index + 1} needs it, or {normalVol.Name}, or {asset.Name} to name a smile");
        }

        if (price is null)
        {
            throw forward.Missing();
        }
    }

    /// <summary>NA says "no value", unless the market has an asset of that name.</summary>
    private bool NamesAsset(TableRow row) => !row.IsMissing(asset) || (row.Text(asset) is { } text && market.Find(text) is not null);

    /// <summary>Neighbouring rows mostly hold as much of the same asset, and a name is slow to make.</summary>
    private Leg Named(string text, double signedWeight) =>
        latest = latest?.Underlying!.Asset == text && latest.Weight == signedWeight ? latest : new(signedWeight, new(text));

    private Leg OnContract(TableRow row, Leg leg, List<string> warnings)
    {
        if (row.IsMissing(contract))
        {
            return leg;
        }

        var name = leg.Underlying!;
        if (market.Find(name) is not { Contracts.IsEmpty: false })
        {
            warnings.Add($"{contract.Name} is ignored, since the market has no contracts for {name}.");
            return leg;
        }

        return DeliveryPeriod.Parse(row.Text(contract)) is var (first, months)
            ? new Leg(leg.Weight, name.At(first)).WithMonths(months)
            : new(leg.Weight, name.At(row.Contract(contract)));
    }

    private double? NormalVol(TableRow row) => !row.IsMissing(vol) ? throw row.Broken(vol, $"must be empty when {normalVol.Name} is given")
        : row.Fraction(normalVol) is >= 0 and var given ? given
        : throw row.Broken(normalVol, "must not be negative");
}
