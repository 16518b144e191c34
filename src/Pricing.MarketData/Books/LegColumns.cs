namespace Pricing.MarketData;

/// <summary>The columns of one leg of a book.</summary>
internal sealed class LegColumns
{
    private readonly int index;
    private readonly SmileLookup smiles;
    private readonly ForwardColumns forward;
    private readonly Column asset, weight, vol, normalVol, smileExpiry;

    public LegColumns(Header header, int index, SmileLookup smiles)
    {
        var suffix = FormattableString.Invariant($"_{index + 1}");
        (this.index, this.smiles, forward) = (index, smiles, new(header, suffix));
        (asset, weight, vol) = (header.Find("asset" + suffix), header.Find("weight" + suffix), header.Find("vol" + suffix, "volatility" + suffix));
        (normalVol, smileExpiry) = (header.Find("normal_vol" + suffix), header.Find("smile_expiry" + suffix));
    }

    /// <summary>The keys of the columns, without the leg's number.</summary>
    public static string[] Stems => ["asset", "weight", "forward", "fwd", "spot", "yield", "vol", "volatility", "normalvol", "smileexpiry"];

    /// <summary>Whether the file has any column that could give the leg a vol.</summary>
    public bool HasVolColumn => asset.IsPresent || vol.IsPresent || normalVol.IsPresent;

    public bool IsFilled(TableRow row) =>
        NamesAsset(row) || forward.IsGiven(row) || !(row.IsMissing(vol) && row.IsMissing(weight) && row.IsMissing(normalVol) && row.IsMissing(smileExpiry));

    public double Weight(TableRow row) => row.Fraction(weight) ?? (index == 0 ? 1 : -1);

    public BookLeg Read(TableRow row, double signedWeight, in Contract contract, List<string> warnings)
    {
        var quoted = row.IsEmpty(asset) ? null : Quoted(row);
        var name = quoted?.Name ?? (row.IsMissing(asset) ? null : row.Text(asset));
        var isNormal = !row.IsMissing(normalVol);
        var level = forward.Read(row, contract.Discount.Rate, contract.Expiry, isLognormal: !isNormal);
        var flatVol = isNormal ? NormalVol(row) : row.IsMissing(vol) && name is not null ? null : row.Vol(vol, warnings);
        if (flatVol is null && quoted is null)
        {
            throw name is not null ? row.Broken(asset, smiles.DescribeAssets())
                : level is null ? new($"leg {index + 1} is half filled: it needs {asset.Name}, or {forward.Forward.Name} and {vol.Name}.")
                : new($"{vol.Name} is empty, but leg {index + 1} needs it, or {normalVol.Name}, or {asset.Name} to name a smile.");
        }

        Smile? smile = null;
        if (flatVol is null || level is null)
        {
            var ownExpiry = row.Years(smileExpiry);
            smile = smiles.At(quoted ?? throw forward.Missing(), ownExpiry ?? contract.Expiry, level?.Forward, ownExpiry is null ? "expiry" : smileExpiry.Name, forward.Forward.Name, warnings);
        }

        var given = level ?? new(smile!.Forward);
        return isNormal
            ? new(index, signedWeight, name, given, null, flatVol!.Value)
            : new(index, signedWeight, name, given, flatVol is { } flat ? Smile.Flat(given.Forward, contract.Expiry, flat) : smile);
    }

    /// <summary>NA says "no value", unless the smiles have an asset of that name.</summary>
    private bool NamesAsset(TableRow row) => !row.IsMissing(asset) || (!row.IsEmpty(asset) && Quoted(row) is not null);

    private AssetSmiles? Quoted(TableRow row) => smiles.Find(CellText.WithoutApostrophe(row.Cells[asset.Index]));

    private double? NormalVol(TableRow row) => !row.IsMissing(vol) ? throw row.Broken(vol, $"must be empty when {normalVol.Name} is given")
        : row.Fraction(normalVol) is >= 0 and var given ? given
        : throw row.Broken(normalVol, "must not be negative");
}
