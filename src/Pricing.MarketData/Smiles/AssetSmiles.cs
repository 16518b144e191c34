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
            Quoted.Any(smile => smile.Warnings.Count > 0) ? RemarksAt : null);
    }

    public Underlying Name { get; }

    /// <summary>By rising expiry.</summary>
    public IReadOnlyList<FileSmile> Quoted { get; }

    public Surface Surface => source.Surface;

    public Market AddTo(Market market) => market.WithSource(Name, source);

    /// <summary>The warnings of the quoted smiles that the one at this expiry rests on.</summary>
    private IEnumerable<Warning> RemarksAt(double expiry) =>
        from i in Enumerable.Range(0, Quoted.Count)
        where i == 0 || expiry > Quoted[i - 1].Expiry + Surface.SameExpiry
        where i == Quoted.Count - 1 || expiry < Quoted[i + 1].Expiry - Surface.SameExpiry
        from text in Quoted[i].Warnings
        select new Warning(WarningKind.DoubtfulData, text.TrimEnd('.'));

    private Smile Draw(FileSmile smile, SmileFit fit)
    {
        var drawn = Result.Of(() => smile.Fit(fit));
        return drawn.IsOk
            ? drawn.Value
            : throw drawn.Fault.Where(FormattableString.Invariant($"the smile of {Name} at expiry {smile.Expiry:G6} cannot be fitted"));
    }
}
