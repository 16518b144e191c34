namespace Pricing.Portfolios;

/// <summary>
/// One underlying's smiles in a market. They are drawn when first used, so that a large market costs a small book little.
/// </summary>
internal sealed class SmileSource
{
    private readonly Lazy<Surface> quoted;
    private readonly double age;
    private readonly Lazy<Surface> current;

    /// <param name="draw">Draws the smiles.</param>
    /// <param name="remarks">See <see cref="Remarks"/>.</param>
    public SmileSource(Func<Surface> draw, (double Expiry, string Text)[]? remarks = null)
        : this(new(draw), remarks ?? [], volShift: 0, age: 0)
    {
    }

    private SmileSource(Lazy<Surface> quoted, (double Expiry, string Text)[] remarks, double volShift, double age)
    {
        this.quoted = quoted;
        Remarks = remarks;
        VolShift = volShift;
        this.age = age;
        current = volShift == 0 && age == 0 ? quoted : new(Moved);
    }

    public Surface Surface => current.Value;

    /// <summary>The smiles as they were given.</summary>
    public Surface Quoted => quoted.Value;

    public double VolShift { get; }

    /// <summary>What was odd in the file, with the expiry of the smile that it concerns.</summary>
    public (double Expiry, string Text)[] Remarks { get; }

    /// <summary>Adds the remarks on the quoted smiles that the one at this expiry rests on.</summary>
    public void AddRemarksAt(double expiry, List<Warning> warnings)
    {
        foreach (var (quotedExpiry, text) in Remarks)
        {
            if (RestsOn(expiry + age, quotedExpiry))
            {
                warnings.Add(new(WarningKind.DoubtfulData, text));
            }
        }
    }

    public SmileSource WithQuoted(Surface surface) => new(new(() => surface), Remarks, VolShift, age);

    public SmileSource Shifted(double vol) => vol == 0 ? this : new(quoted, Remarks, VolShift + vol, age);

    /// <summary>The same vols, some years nearer their expiries.</summary>
    public SmileSource Aged(double years) => years == 0 ? this : new(quoted, Remarks, VolShift, age + years);

    /// <summary>It does, unless another quoted smile lies between the two or at the expiry.</summary>
    private bool RestsOn(double expiry, double quotedExpiry) => !Quoted.Smiles.Any(other => other.Expiry < quotedExpiry
        ? expiry <= other.Expiry + Surface.SameExpiry
        : other.Expiry > quotedExpiry && expiry >= other.Expiry - Surface.SameExpiry);

    /// <summary>Of the smiles that have expired the last is kept, since it holds the forward of today.</summary>
    private Surface Moved()
    {
        var smiles = quoted.Value.Smiles;
        var expired = smiles.Count(smile => smile.Expiry - age <= Surface.SameExpiry);
        return Surface.FromSmiles(smiles
            .Skip(expired - 1)
            .Select(smile => new Smile(smile.Forward, Math.Max(smile.Expiry - age, 0), smile.Shifted(VolShift).Curve)));
    }
}
