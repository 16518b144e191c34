namespace Pricing.Smiles;

/// <summary>The quotes that a curve is drawn through, and how. A bump moves them and draws the curve again.</summary>
/// <param name="LogMoneyness">Distinct and rising.</param>
/// <param name="Vols">One for each.</param>
/// <param name="Expiry">The years that they are quoted for.</param>
/// <param name="Fit">How the curve is drawn.</param>
internal sealed record CurveQuotes(ValueList<double> LogMoneyness, ValueList<double> Vols, double Expiry, SmileFit Fit)
{
    private const int MostExactQuotes = 25;

    /// <summary>Far above any market's, and far below where a fit would overflow.</summary>
    private const double MostFittedVol = 1e6;

    /// <summary>Strikes this close, relatively, are one strike.</summary>
    private const double SameStrike = 1e-10;

    /// <summary>Normal vols are drawn as Black vols up to this size: so low that the two kinds have the same arbitrages.</summary>
    private const double DrawingVol = 0.05;

    /// <inheritdoc cref="SmileCurve.IsNormal"/>
    public bool IsNormal { get; init; }

    /// <summary>The strikes as they were given, which the log-moneyness cannot give back to the last bit.</summary>
    public required ValueList<double> Strikes { get; init; }

    /// <summary>The forward that they were given with.</summary>
    public required double Forward { get; init; }

    /// <summary>Sorts the quotes, and averages those at one strike.</summary>
    public static CurveQuotes Of(double forward, double expiry, double[] strikes, double[] vols, SmileFit fit, bool isNormal = false)
    {
        Require.Defined(fit);
        Require.Length(vols.Length, strikes.Length, nameof(vols));
        if (strikes.Length == 0)
        {
            throw Require.Refused("strikes", "is empty, but a smile must have at least one quote");
        }

        var levels = Array.ConvertAll(strikes, strike => isNormal ? Require.Finite(strike) : Require.Positive(strike));
        var sorted = Array.ConvertAll(vols, vol => Require.NonNegative(vol));
        Array.Sort(levels, sorted);
        var points = Array.ConvertAll(levels, strike => isNormal ? strike - forward : Elementary.OddLogRatio(strike, forward));
        var count = 0;
        for (int first = 0, next; first < points.Length; first = next, count++)
        {
            var excess = 0.0;
            for (next = first; next < points.Length && points[next] - points[first] <= SameStrike; next++)
            {
                excess += sorted[next] - sorted[first];
            }

            points[count] = points[first];
            levels[count] = levels[first];
            sorted[count] = sorted[first] + excess / (next - first);
        }

        return new(new(points[..count]), new(sorted[..count]), expiry, fit)
        {
            Strikes = new(levels[..count]),
            Forward = forward,
            IsNormal = isNormal,
        };
    }

    public SmileCurve Draw() => DrawBare() with { Source = new(this) };

    /// <summary>The quotes with <c>shift + tilt·k</c> added to each. None falls below zero.</summary>
    public CurveQuotes Raised(double shift, double tilt) =>
        this with { Vols = new([.. Vols.Select((vol, i) => Math.Max(vol + shift + tilt * LogMoneyness[i], 0))]) };

    public CurveQuotes WithVol(int index, double vol) => this with { Vols = new([.. Vols.Select((old, i) => i == index ? vol : old)]) };

    /// <summary>The same strikes and vols, once the log of the forward has risen.</summary>
    public CurveQuotes Slid(double slide) => this with
    {
        LogMoneyness = new([.. LogMoneyness.Select(k => k - slide)]),
        Forward = IsNormal ? Forward + slide : Forward * Math.Exp(slide),
    };

    public CurveQuotes Mirrored() => this with
    {
        LogMoneyness = new([.. LogMoneyness.Reverse().Select(k => -k)]),
        Vols = new([.. Vols.Reverse()]),
        Strikes = new([.. Strikes.Reverse().Select(strike => 1 / strike)]),
        Forward = 1 / Forward,
    };

    /// <summary>Quotes that draw the same curve are equal, at whatever forward they were given.</summary>
    public bool Equals(CurveQuotes? other) =>
        other is not null && LogMoneyness.Equals(other.LogMoneyness) && Vols.Equals(other.Vols) && Expiry == other.Expiry
            && Fit == other.Fit && IsNormal == other.IsNormal;

    public override int GetHashCode() => Vols.GetHashCode();

    private static ValueList<double> Over(double[] values, double divisor) => new(Array.ConvertAll(values, value => value / divisor));

    private SmileCurve DrawBare()
    {
        double[] points = [.. LogMoneyness];
        double[] vols = [.. Vols];
        if (Array.TrueForAll(vols, vol => vol == vols[0]))
        {
            return new FlatCurve(vols[0], points[0], points[^1], IsNormal);
        }

        if (IsNormal)
        {
            var level = vols.Max() / DrawingVol;
            var asBlack = this with { LogMoneyness = Over(points, level), Vols = Over(vols, level), IsNormal = false };
            return new ConvertedCurve(asBlack.DrawBare(), level);
        }

        if (Fit is SmileFit.Svi or SmileFit.Sabr)
        {
            Require.Within(vols.Max(), 0, MostFittedVol, "a vol that a formula is fitted to");
        }

        return Fit switch
        {
            SmileFit.Auto when vols.Length > MostExactQuotes => Smoothing.Fit(points, vols, Expiry),
            SmileFit.Smooth when vols.Length >= Smoothing.FewestQuotes => Smoothing.Fit(points, vols, Expiry),
            SmileFit.Svi => SviCurve.Fit(points, vols, Expiry),
            SmileFit.Sabr => SabrCurve.Fit(points, vols, Expiry),
            _ => Interpolation.WithoutOvershoot(points, vols, Expiry),
        };
    }
}

/// <summary>A curve's quotes, with the two tilted curves behind its skew sensitivity. Those are drawn once, when first needed.</summary>
internal sealed class CurveSource(CurveQuotes quotes)
{
    private readonly Lazy<(SmileCurve Down, SmileCurve Up)> tilted =
        new(() => (quotes.Raised(0, -SmileCurve.TiltStep).Draw(), quotes.Raised(0, SmileCurve.TiltStep).Draw()));

    public CurveQuotes Quotes => quotes;

    public (SmileCurve Down, SmileCurve Up) TiltedEachWay => tilted.Value;

    public override bool Equals(object? obj) => obj is CurveSource other && quotes == other.Quotes;

    public override int GetHashCode() => quotes.Vols.Count;
}
