namespace Pricing.MarketData;

/// <summary>The smiles that files give for one asset or contract.</summary>
internal sealed class AssetSmiles
{
    private readonly SmileSource source;

    /// <exception cref="InputException">The quotes of one expiry contradict each other.</exception>
    public AssetSmiles(Underlying name, List<SmileFileRow> quotes, SmileFit fit, Action<string>? onNote)
    {
        Name = name;
        Quoted = FileSmile.Group($"{name}", quotes, onNote);
        source = new(
            () => Surface.FromSmiles(Quoted.Select(smile => Draw(smile, fit))),
            [.. Quoted.SelectMany(smile => smile.Warnings, (smile, text) => (smile.Expiry, text.TrimEnd('.')))]);
    }

    public Underlying Name { get; }

    /// <summary>By rising expiry.</summary>
    public IReadOnlyList<FileSmile> Quoted { get; }

    public Surface Surface => source.Surface;

    public Market AddTo(Market market) => market.WithSource(Name, source);

    private Smile Draw(FileSmile smile, SmileFit fit)
    {
        var drawn = Result.Of(() => smile.Fit(fit));
        return drawn.IsOk
            ? drawn.Value
            : throw drawn.Fault.Where(FormattableString.Invariant($"the smile of {Name} at expiry {smile.Expiry:G6} cannot be fitted"));
    }
}
