using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Finds the smile that a leg names, at the leg's expiry and forward.</summary>
internal sealed class SmileLookup(SmileSet? smiles, ExpiryMatch expiries)
{
    /// <summary>Rows at one expiry then share one smile, and so one fit, while a book of ever new expiries takes no more memory.</summary>
    private const int MostRemembered = 2048;

    private readonly Dictionary<(AssetSmiles, double), Smile> remembered = [];

    public AssetSmiles? Find(ReadOnlySpan<char> asset) => smiles?.Find(asset);

    /// <summary>The rule that a name breaks when <see cref="Find"/> does not know it.</summary>
    public string DescribeAssets() => smiles?.DescribeAssets() ?? "no smiles were given. Give --smiles FILE, or a flat vol";

    /// <summary>The smile, moved to the forward when there is one.</summary>
    /// <param name="asset">The asset.</param>
    /// <param name="expiry">Years.</param>
    /// <param name="forward">The row's own forward.</param>
    /// <param name="expiryColumn">The name of the column that gave the expiry.</param>
    /// <param name="forwardColumn">The name of the column that would give the forward.</param>
    /// <param name="warnings">Receives the warnings.</param>
    public Smile At(AssetSmiles asset, double expiry, double? forward, string expiryColumn, string forwardColumn, List<string> warnings)
    {
        var surface = asset.Surface;
        var isCovered = surface.Covers(expiry);
        if (!surface.IsQuoted(expiry))
        {
            if (expiries == ExpiryMatch.Exact)
            {
                throw new RowException(Invariant($"{expiryColumn} is {expiry}, but --expiries exact allows only those quoted for {asset.Name}: {asset.Expiries}."));
            }

            if (!isCovered && forward is null)
            {
                throw new RowException(Invariant($"{forwardColumn} must be given, since {expiryColumn} is {expiry}, outside those quoted for {asset.Name}: {asset.Expiries}."));
            }

            warnings.Add(isCovered
                ? $"{asset.Name} is not quoted at this {expiryColumn}, so its smile is interpolated."
                : $"{asset.Name} is not quoted as far as this {expiryColumn}, so the nearest expiry's vols are used.");
        }

        asset.AddWarnings(expiry, warnings);
        if (!remembered.TryGetValue((asset, expiry), out var smile))
        {
            if (remembered.Count == MostRemembered)
            {
                remembered.Clear();
            }

            remembered[(asset, expiry)] = smile = isCovered ? surface.At(expiry) : surface.At(expiry, forward!.Value);
        }

        return forward is { } moved && moved != smile.Forward ? smile.WithForward(moved) : smile;
    }
}
