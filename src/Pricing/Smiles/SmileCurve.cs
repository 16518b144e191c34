namespace Pricing;

/// <summary>Vol against log-moneyness. Curves compare by value, so that work on one can be shared with its equals.</summary>
/// <param name="Min">Where the quotes begin.</param>
/// <param name="Max">Where the quotes end.</param>
internal abstract record SmileCurve(double Min, double Max)
{
    public virtual bool IsFlat => false;

    /// <summary>The vol at any finite log-moneyness, also beyond the quotes.</summary>
    public abstract double Vol(double logMoneyness);

    /// <summary>The vol with its slope and curvature. At the last quote they are those of the quoted side.</summary>
    public virtual Jet Shape(double logMoneyness) => Jet.ByDifferences(step => Vol(logMoneyness + step), 2e-5);

    /// <summary>The destination may be the input.</summary>
    public virtual void VolInto(ReadOnlySpan<double> logMoneyness, Span<double> destination)
    {
        for (var i = 0; i < destination.Length; i++)
        {
            destination[i] = Vol(logMoneyness[i]);
        }
    }

    /// <summary>The vol at a point that moves, on this curve as it moves.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Jet Read(in Jet logMoneyness, in SmileMove move)
    {
        var at = logMoneyness + move.Slide;
        var vol = (at.IsConstant ? Vol(at.Value) : at.Through(Shape(at.Value))) + move.Shift;
        return move.Tilt.IsZero ? vol : vol + move.Tilt * Jet.Clamp(at, Min, Max);
    }
}

/// <summary>A change of a smile: its quotes rise by <c>Shift + Tilt·k</c>, and stay at their strikes while the log forward rises by <c>Slide</c>.</summary>
internal readonly record struct SmileMove(Jet Shift, Jet Tilt, Jet Slide);

internal sealed record FlatCurve(double Level, double Min, double Max) : SmileCurve(Min, Max)
{
    public override bool IsFlat => true;

    public override double Vol(double logMoneyness) => Level;

    public override Jet Shape(double logMoneyness) => Level;
}

internal sealed record FunctionCurve(Func<double, double> Function) : SmileCurve(double.NegativeInfinity, double.PositiveInfinity)
{
    public override double Vol(double logMoneyness) => Function(logMoneyness) is var vol && vol is >= 0 and <= Screen.Largest
        ? vol
        : throw Require.Broken(FormattableString.Invariant($"the smile function's vol at log-moneyness {logMoneyness}"), vol, "must be finite and not negative");
}

/// <summary>The smile of 1/S: the same vols at the inverse strikes.</summary>
internal sealed record MirroredCurve(SmileCurve Original) : SmileCurve(-Original.Max, -Original.Min)
{
    public override bool IsFlat => Original.IsFlat;

    public override double Vol(double logMoneyness) => Original.Vol(-logMoneyness);

    public override Jet Shape(double logMoneyness) => new Jet(0, -1, 0).Through(Original.Shape(-logMoneyness));
}

/// <summary>A curve after a finite move, for Greeks by differences.</summary>
internal sealed record MovedCurve(SmileCurve Original, SmileMove Move) : SmileCurve(Original.Min - Move.Slide.Value, Original.Max - Move.Slide.Value)
{
    public override bool IsFlat => Original.IsFlat && Move.Tilt.Value == 0;

    public override double Vol(double logMoneyness) => Math.Max(0, Original.Read(logMoneyness, Move).Value);

    public override Jet Shape(double logMoneyness) => Original.Read(new(logMoneyness, 1, 0), Move);
}

/// <summary>A weighted sum of two curves' variances. It counts as quoted where both are, or else between their ranges.</summary>
internal sealed record BlendedCurve(SmileCurve Early, SmileCurve Late, double LateShare)
    : SmileCurve(Math.Min(Math.Max(Early.Min, Late.Min), Math.Min(Early.Max, Late.Max)), Math.Max(Math.Max(Early.Min, Late.Min), Math.Min(Early.Max, Late.Max)))
{
    public override bool IsFlat => Early.IsFlat && Late.IsFlat;

    [MethodImpl(AggressiveOptimization)]
    public override double Vol(double logMoneyness) => Math.Sqrt(Variance(Early.Vol(logMoneyness), Late.Vol(logMoneyness)).Value);

    [MethodImpl(AggressiveOptimization)]
    public override Jet Shape(double logMoneyness) => Jet.Sqrt(Variance(Early.Shape(logMoneyness), Late.Shape(logMoneyness)));

    [MethodImpl(AggressiveInlining)]
    private Jet Variance(Jet early, Jet late) => early * early * (1 - LateShare) + late * late * LateShare;
}
