namespace Pricing;

/// <summary>
/// One underlying's smiles in a market. They are drawn when first used, so that a large market costs a small book little.
/// </summary>
internal sealed class SmileSource
{
    private readonly Lazy<Surface> quoted;
    private readonly Func<double, IEnumerable<Warning>>? remarks;
    private readonly double volShift;
    private readonly double age;
    private readonly Lazy<Surface> current;

    /// <param name="draw">Draws the smiles.</param>
    /// <param name="remarks">What a user of the smile at an expiry should know of its quotes.</param>
    public SmileSource(Func<Surface> draw, Func<double, IEnumerable<Warning>>? remarks = null)
        : this(new(draw), remarks, volShift: 0, age: 0)
    {
    }

    private SmileSource(Lazy<Surface> quoted, Func<double, IEnumerable<Warning>>? remarks, double volShift, double age)
    {
        this.quoted = quoted;
        this.remarks = remarks;
        this.volShift = volShift;
        this.age = age;
        current = volShift == 0 && age == 0 ? quoted : new(Moved);
    }

    public Surface Surface => current.Value;

    public IEnumerable<Warning> RemarksAt(double expiry) => remarks?.Invoke(expiry + age) ?? [];

    public SmileSource Shifted(double vol) => vol == 0 ? this : new(quoted, remarks, volShift + vol, age);

    /// <summary>The same vols, some years nearer their expiries.</summary>
    public SmileSource Aged(double years) => years == 0 ? this : new(quoted, remarks, volShift, age + years);

    /// <summary>Of the smiles that have expired the last is kept, since it holds the forward of today.</summary>
    private Surface Moved()
    {
        var smiles = quoted.Value.Smiles;
        var expired = smiles.Count(smile => smile.Expiry - age <= Surface.SameExpiry);
        return Surface.FromSmiles(smiles
            .Skip(expired - 1)
            .Select(smile => new Smile(smile.Forward, Math.Max(smile.Expiry - age, 0), smile.Shifted(volShift).Curve)));
    }
}
