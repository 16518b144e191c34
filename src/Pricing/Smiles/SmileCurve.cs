namespace Pricing.Smiles;

/// <summary>Vol against log-moneyness. Curves compare by value, so that work on one can be shared with its equals.</summary>
/// <param name="Min">Where the quotes begin.</param>
/// <param name="Max">Where the quotes end.</param>
internal abstract record SmileCurve(double Min, double Max)
{
    /// <summary>The tilt whose effect gives the skew sensitivity. Smoothing is good to about nine digits, and this leaves five.</summary>
    public const double TiltStep = 1.0 / 8192;

    /// <summary>A usual Black vol for a commodity. A normal vol counts as this share of a price, where one is needed for scale.</summary>
    public const double OrdinaryVol = 0.4;

    public virtual bool IsFlat => false;

    /// <summary>
    /// Whether it gives normal vols, against the strike less the forward. All that is said of log-moneyness is then said of that.
    /// </summary>
    public virtual bool IsNormal => false;

    /// <summary>Whether it stands for a normal smile, on a forward so large that its Black vols are tiny.</summary>
    public virtual bool IsShifted => false;

    /// <summary>What an error in its vols is multiplied by, to count as one in an ordinary smile's does.</summary>
    public double Magnification => IsShifted && Vol(0) is > 0 and var vol ? OrdinaryVol / vol : 1;

    /// <summary>Whether a read may throw, as one of a user's function may.</summary>
    public virtual bool CanFail => false;

    /// <summary>The quotes that this curve was drawn through, if it was drawn directly.</summary>
    public CurveSource? Source { get; init; }

    /// <summary>The quotes behind the curve, as they stand against its own forward. A function or a blend has none.</summary>
    public virtual CurveQuotes? Quotes => Source?.Quotes;

    /// <summary>The curve drawn again, once the vols of its <see cref="Quotes"/> have moved.</summary>
    public virtual SmileCurve Redrawn(ValueList<double> vols) => (Quotes! with { Vols = vols }).Draw();

    /// <summary>The curve with <c>shift + tilt·k</c> added to its quotes, or to itself if it has none.</summary>
    public virtual SmileCurve Raised(double shift, double tilt) =>
        Quotes is { } quotes ? Redrawn(quotes.Raised(shift, tilt).Vols) : new RaisedCurve(this, shift, tilt);

    /// <summary>The vol at any finite log-moneyness, also beyond the quotes.</summary>
    public abstract double Vol(double logMoneyness);

    public double VolOrNaN(double logMoneyness) => CanFail ? TryVol(logMoneyness) : Vol(logMoneyness);

    /// <summary>The vol with its slope and curvature. At the last quote they are those of the quoted side.</summary>
    public abstract Jet Shape(double logMoneyness);

    /// <summary>The destination may be the input.</summary>
    public virtual void VolInto(ReadOnlySpan<double> logMoneyness, Span<double> destination)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = Vol(logMoneyness[i]);
        }
    }

    /// <summary>For at most a tile. A point that is NaN, or whose read fails, gives NaN. The destination may be the input.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void VolOrNaNInto(ReadOnlySpan<double> logMoneyness, Span<double> destination)
    {
        if (CanFail)
        {
            for (var i = 0; i < destination.Length; i++)
            {
                destination[i] = double.IsNaN(logMoneyness[i]) ? double.NaN : TryVol(logMoneyness[i]);
            }

            return;
        }

        Span<double> reads = stackalloc double[destination.Length];
        for (var i = 0; i < reads.Length; i++)
        {
            reads[i] = double.IsNaN(logMoneyness[i]) ? 0 : logMoneyness[i];
        }

        VolInto(reads, reads);
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = double.IsNaN(logMoneyness[i]) ? double.NaN : reads[i];
        }
    }

    /// <summary>The curves of this one's quotes, tilted by <see cref="TiltStep"/>. A curve without quotes is tilted itself.</summary>
    public virtual (SmileCurve Down, SmileCurve Up) TiltedEachWay() =>
        Source?.TiltedEachWay ?? (new RaisedCurve(this, 0, -TiltStep), new RaisedCurve(this, 0, TiltStep));

    /// <summary>
    /// The vol's derivative in a tilt of the quotes. Between them it is not the log-moneyness, unless the curve is linear in them.
    /// </summary>
    public virtual double TiltResponse(double logMoneyness) => Source?.TiltedEachWay is var (down, up)
        ? (up.Vol(logMoneyness) - down.Vol(logMoneyness)) / (2 * TiltStep)
        : logMoneyness;

    /// <summary>The vol at a point that moves, on this curve as it moves.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Jet Read(in Jet logMoneyness, in SmileMove move)
    {
        var at = logMoneyness + move.Slide;
        var vol = at.IsConstant ? Vol(at.Value) : at.Through(Shape(at.Value));
        return move.Tilt.IsZero ? vol : vol + move.Tilt * TiltResponse(at.Value);
    }

    private double TryVol(double logMoneyness) => Result.Of(() => Vol(logMoneyness)).Match(vol => vol, _ => double.NaN);
}

/// <summary>
/// How a smile starts to move: its quotes rise by <c>Tilt·k</c>, and they stay at their strikes while the log
/// forward rises by <c>Slide</c>. Each has the value 0.
/// </summary>
internal readonly record struct SmileMove(Jet Tilt, Jet Slide)
{
    public static SmileMove Tilting => new(Tilt: new(0, 1, 0), 0);

    /// <summary>The forward rises by its own size.</summary>
    public static SmileMove Sliding => new(0, Slide: new(0, 1, -1));
}

internal sealed record FlatCurve(double Level, double Min, double Max, bool IsNormal = false) : SmileCurve(Min, Max)
{
    public override bool IsFlat => true;

    public override bool IsNormal { get; } = IsNormal;

    public static FlatCurve Everywhere(double level, bool isNormal = false) =>
        new(level, double.NegativeInfinity, double.PositiveInfinity, isNormal);

    public override double Vol(double logMoneyness) => Level;

    public override Jet Shape(double logMoneyness) => Level;
}
