namespace Pricing.MarketData;

/// <summary>One asset's smiles. They are fitted when first used, so that a large file costs a small book little.</summary>
internal sealed class AssetSmiles(string name, List<FileSmile> quoted, SmileFit fit)
{
    private readonly Lazy<Surface> surface = new(() => Surface.FromSmiles(quoted.ConvertAll(smile => Fit(name, smile, fit))));
    private readonly bool hasWarnings = quoted.Exists(smile => smile.Warnings.Count > 0);

    public string Name => name;

    public IReadOnlyList<FileSmile> Quoted => quoted;

    public Surface Surface => surface.Value;

    /// <summary>The quoted expiries, for a message.</summary>
    public string Expiries => field ??= quoted.Count <= 6
        ? string.Join(", ", quoted.Select(smile => FormattableString.Invariant($"{smile.Expiry:0.#######}")))
        : FormattableString.Invariant($"{quoted.Count} from {quoted[0].Expiry:0.#######} to {quoted[^1].Expiry:0.#######}");

    /// <summary>Adds the warnings of the quoted smiles that the one at this expiry rests on.</summary>
    public void AddWarnings(double expiry, List<string> warnings)
    {
        for (var i = 0; hasWarnings && i < quoted.Count; i++)
        {
            var isAfterPrevious = i == 0 || expiry > quoted[i - 1].Expiry + Surface.SameExpiry;
            var isBeforeNext = i == quoted.Count - 1 || expiry < quoted[i + 1].Expiry - Surface.SameExpiry;
            if (isAfterPrevious && isBeforeNext)
            {
                warnings.AddRange(quoted[i].Warnings.FindAll(warning => !warnings.Contains(warning)));
            }
        }
    }

    private static Smile Fit(string name, FileSmile smile, SmileFit fit)
    {
        try
        {
            return smile.Fit(fit);
        }
        catch (ArgumentException fault)
        {
            throw new ArgumentException(FormattableString.Invariant($"the smile of {name} at expiry {smile.Expiry:G6} cannot be fitted: {fault.Message}"), fault);
        }
    }
}
