using Pricing.Portfolios;

namespace Pricing.MarketData;

/// <summary>The columns of one leg of a book.</summary>
internal sealed class LegColumns
{
    private readonly int index;
    private readonly MarketState market;
    private readonly ForwardColumns forward;
    private readonly Column asset, contract, weight, vol, normalVol, smileExpiry;
    private Underlying? latest;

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
    }

    /// <summary>The keys of the columns that make a leg, without its number.</summary>
    public static string[] Stems => ["asset", "weight", "forward", "fwd", "spot", "yield", "vol", "volatility", "normalvol", "smileexpiry"];

    public WindowColumns Window { get; }

    /// <summary>Whether the file has any column that could give the leg a vol.</summary>
    public bool HasVolColumn => asset.IsPresent || vol.IsPresent || normalVol.IsPresent;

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

    public Leg Read(TableRow row, double signedWeight, List<string> warnings)
    {
        var name = NamesAsset(row) ? Named(row.Text(asset)!) : null;
        var isNormal = !row.IsMissing(normalVol);
        var price = forward.Read(row, isLognormal: !isNormal);
        var flatVol = isNormal ? NormalVol(row) : row.IsMissing(vol) && name is not null ? null : row.Vol(vol);
        if (name is null)
        {
            RefuseUnlessWhole(price, flatVol);
            WarnOfLoneContract(row, warnings);
        }

        Leg leg = name is null ? new(signedWeight) : new(signedWeight, name.At(ContractIn(row, name, warnings)));
        leg = price is not { } given ? leg : given.IsSpot ? leg.WithSpot(given.Level, given.Yield) : leg.WithForward(given.Level);
        leg = flatVol is not { } flat ? leg : isNormal ? leg.WithNormalVol(flat) : leg.WithVol(flat);
        return (price is null || flatVol is null) && row.Time(smileExpiry) is { } time ? leg.WithSmileExpiry(time) : leg;
    }

    private bool LacksOthers(TableRow row) =>
        row.IsMissing(vol) && row.IsMissing(weight) && row.IsMissing(normalVol) && row.IsMissing(smileExpiry);

    private void RefuseUnlessWhole(GivenPrice? price, double? flatVol)
    {
        if (flatVol is null)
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

    /// <summary>Neighbouring rows mostly name the same asset, and a name is slow to make.</summary>
    private Underlying Named(string text) => latest = latest?.Asset == text ? latest : new(text);

    private ContractMonth? ContractIn(TableRow row, Underlying name, List<string> warnings)
    {
        if (row.IsMissing(contract) || market.Find(name) is { Contracts.IsEmpty: false })
        {
            return row.Contract(contract);
        }

        warnings.Add($"{contract.Name} is ignored, since the market has no contracts for {name}.");
        return null;
    }

    private double? NormalVol(TableRow row) => !row.IsMissing(vol) ? throw row.Broken(vol, $"must be empty when {normalVol.Name} is given")
        : row.Fraction(normalVol) is >= 0 and var given ? given
        : throw row.Broken(normalVol, "must not be negative");
}
