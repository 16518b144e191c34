namespace Pricing.Smiles;

/// <summary>A curve that reads another.</summary>
internal abstract record DerivedCurve(SmileCurve Original, double Min, double Max) : SmileCurve(Min, Max)
{
    public override bool IsFlat => Original.IsFlat;

    public override bool IsNormal => Original.IsNormal;

    public override bool IsShifted => Original.IsShifted;

    public override bool CanFail => Original.CanFail;
}

/// <summary>The smile of 1/S: the same vols at the inverse strikes.</summary>
internal sealed record MirroredCurve(SmileCurve Original) : DerivedCurve(Original, -Original.Max, -Original.Min)
{
    public override CurveQuotes? Quotes => Original.Quotes?.Mirrored();

    public override SmileCurve Redrawn(ValueList<double> vols) => new MirroredCurve(Original.Redrawn(new([.. vols.Reverse()])));

    public override double Vol(double logMoneyness) => Original.Vol(-logMoneyness);

    public override Jet Shape(double logMoneyness) => new Jet(0, -1, 0).Through(Original.Shape(-logMoneyness));

    public override (SmileCurve Down, SmileCurve Up) TiltedEachWay()
    {
        var (down, up) = Original.TiltedEachWay();
        return (new MirroredCurve(up), new MirroredCurve(down));
    }

    public override double TiltResponse(double logMoneyness) => -Original.TiltResponse(-logMoneyness);
}

/// <summary>A curve with <c>Shift + Tilt·k</c> added to it, down to a vol of zero.</summary>
internal sealed record RaisedCurve(SmileCurve Original, double Shift, double Tilt) : DerivedCurve(Original, Original.Min, Original.Max)
{
    public override bool IsFlat => Original.IsFlat && Tilt == 0;

    /// <summary>Shifts add up, so that a million ticks do not make a chain.</summary>
    public override SmileCurve Raised(double shift, double tilt) => new RaisedCurve(Original, Shift + shift, Tilt + tilt);

    public override double Vol(double logMoneyness) => Math.Max(Original.Vol(logMoneyness) + Shift + Tilt * logMoneyness, 0);

    public override Jet Shape(double logMoneyness) =>
        Jet.Clamp(Original.Shape(logMoneyness) + Shift + new Jet(logMoneyness, 1, 0) * Tilt, 0, double.PositiveInfinity);
}

/// <summary>A curve times a factor. Its shifts and tilts are in its own terms, so the original's are that much smaller.</summary>
internal sealed record ScaledCurve(SmileCurve Original, double Factor) : DerivedCurve(Original, Original.Min, Original.Max)
{
    public static SmileCurve Of(SmileCurve original, double factor) => factor == 1 ? original : new ScaledCurve(original, factor);

    public override SmileCurve Raised(double shift, double tilt) => new ScaledCurve(Original.Raised(shift / Factor, tilt / Factor), Factor);

    public override double Vol(double logMoneyness) => Factor * Original.Vol(logMoneyness);

    public override Jet Shape(double logMoneyness) => Original.Shape(logMoneyness) * Factor;

    public override (SmileCurve Down, SmileCurve Up) TiltedEachWay() => (Raised(0, -TiltStep), Raised(0, TiltStep));

    public override double TiltResponse(double logMoneyness) => Original.TiltResponse(logMoneyness);
}

/// <summary>A curve whose vols stayed at their strikes while the log of the forward rose by <c>Slide</c>.</summary>
internal sealed record SlidCurve(SmileCurve Original, double Slide) : DerivedCurve(Original, Original.Min - Slide, Original.Max - Slide)
{
    public override CurveQuotes? Quotes => Original.Quotes?.Slid(Slide);

    public override SmileCurve Redrawn(ValueList<double> vols) => new SlidCurve(Original.Redrawn(vols), Slide);

    public override double Vol(double logMoneyness) => Original.Vol(logMoneyness + Slide);

    public override Jet Shape(double logMoneyness) => Original.Shape(logMoneyness + Slide);

    /// <summary>The tilt turns about the new forward.</summary>
    public override (SmileCurve Down, SmileCurve Up) TiltedEachWay()
    {
        var (down, up) = Original.TiltedEachWay();
        return (new SlidCurve(new RaisedCurve(down, TiltStep * Slide, 0), Slide), new SlidCurve(
            new RaisedCurve(up, -TiltStep * Slide, 0), Slide));
    }

    public override double TiltResponse(double logMoneyness) => Original.TiltResponse(logMoneyness + Slide) - Slide;
}

/// <summary>
/// A curve with its vols and its moneyness both times a factor. On a forward of that size, a Black smile of very low vols is a normal one.
/// So this turns either kind into the other.
/// </summary>
internal sealed record ConvertedCurve(SmileCurve Original, double Factor)
    : DerivedCurve(Original, Factor * Original.Min, Factor * Original.Max)
{
    public override bool IsNormal => !Original.IsNormal;

    public override bool IsShifted => Original.IsNormal;

    public override SmileCurve Raised(double shift, double tilt) =>
        Source is null ? new ConvertedCurve(Original.Raised(shift / Factor, tilt), Factor) : base.Raised(shift, tilt);

    public override double Vol(double logMoneyness) => Factor * Original.Vol(logMoneyness / Factor);

    public override Jet Shape(double logMoneyness) => new Jet(0, 1 / Factor, 0).Through(Original.Shape(logMoneyness / Factor)) * Factor;

    public override (SmileCurve Down, SmileCurve Up) TiltedEachWay()
    {
        if (Source is not null)
        {
            return Source.TiltedEachWay;
        }

        var (down, up) = Original.TiltedEachWay();
        return (new ConvertedCurve(down, Factor), new ConvertedCurve(up, Factor));
    }

    public override double TiltResponse(double logMoneyness) =>
        Source is null ? Factor * Original.TiltResponse(logMoneyness / Factor) : base.TiltResponse(logMoneyness);
}

/// <summary>A weighted sum of two curves' variances. Its quoted range moves from the one's to the other's with the weight.</summary>
internal sealed record BlendedCurve(SmileCurve Early, SmileCurve Late, double LateShare)
    : SmileCurve(EndBetween(Early.Min, Late.Min, LateShare), EndBetween(Early.Max, Late.Max, LateShare))
{
    public override bool IsFlat => Early.IsFlat && Late.IsFlat;

    public override bool IsNormal => Early.IsNormal;

    public override bool IsShifted => Early.IsShifted;

    public override bool CanFail => Early.CanFail || Late.CanFail;

    public override SmileCurve Raised(double shift, double tilt) =>
        new BlendedCurve(Early.Raised(shift, tilt), Late.Raised(shift, tilt), LateShare);

    [MethodImpl(AggressiveOptimization)]
    public override double Vol(double logMoneyness) => Math.Sqrt(Variance(Early.Vol(logMoneyness), Late.Vol(logMoneyness)).Value);

    [MethodImpl(AggressiveOptimization)]
    public override Jet Shape(double logMoneyness) => Jet.Sqrt(Variance(Early.Shape(logMoneyness), Late.Shape(logMoneyness)));

    public override (SmileCurve Down, SmileCurve Up) TiltedEachWay()
    {
        var early = Early.TiltedEachWay();
        var late = Late.TiltedEachWay();
        return (new BlendedCurve(early.Down, late.Down, LateShare), new BlendedCurve(early.Up, late.Up, LateShare));
    }

    public override double TiltResponse(double logMoneyness)
    {
        return Jet.Sqrt(Variance(Tilting(Early), Tilting(Late))).Slope;

        Jet Tilting(SmileCurve curve) => new(curve.Vol(logMoneyness), curve.TiltResponse(logMoneyness), 0);
    }

    /// <summary>Linear in k/(1 + |k|), so that an end comes in from infinity without a jump.</summary>
    public static double EndBetween(double early, double late, double share)
    {
        if (early == late)
        {
            return early;
        }

        var between = double.Lerp(Squeezed(early), Squeezed(late), share);
        return between / (1 - Math.Abs(between));

        static double Squeezed(double end) => double.IsInfinity(end) ? Math.Sign(end) : end / (1 + Math.Abs(end));
    }

    [MethodImpl(AggressiveInlining)]
    private Jet Variance(Jet early, Jet late) => early * early * (1 - LateShare) + late * late * LateShare;
}
