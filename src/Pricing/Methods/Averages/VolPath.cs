using Pricing.Smiles;

namespace Pricing.Methods.Averages;

/// <summary>The total vol of a price from today up to some time, at the money.</summary>
/// <param name="Value">The root of its variance.</param>
/// <param name="PerVol">The derivative in a shift of all its smiles.</param>
/// <param name="PerYear">The change as days pass, and that time and the smiles' expiries draw nearer.</param>
internal readonly record struct TotalVol(double Value, double PerVol, double PerYear);

/// <summary>
/// How a price's variance builds up with time: as it does for ordinary options of each expiry. It is linear between the smiles, and
/// outside them the nearest vol holds, or decays.
/// </summary>
/// <param name="Surface">The smiles.</param>
/// <param name="Decay">Samuelson's κ.</param>
/// <param name="Drift">How fast the log of the vols grows as days pass, for one smile that was scaled from a quoted one.</param>
internal sealed record VolPath(Surface Surface, double Decay, double Drift = 0)
{
    private IReadOnlyList<Smile> Smiles => Surface.Smiles;

    public bool IsFlat => Smiles.All(smile => smile.Curve.IsFlat);

    /// <summary>The total vols up to some times, which must not fall.</summary>
    public TotalVol[] UpTo(ReadOnlySpan<double> times)
    {
        var totals = new TotalVol[times.Length];
        var next = 0;
        for (var later = 0; later <= Smiles.Count && next < times.Length; later++)
        {
            var early = new Pillar(Smiles[Math.Max(later - 1, 0)]);
            var late = new Pillar(Smiles[Math.Min(later, Smiles.Count - 1)]);
            for (; next < times.Length && (later == Smiles.Count || times[next] <= late.Expiry); next++)
            {
                var time = times[next];
                totals[next] = time == 0 ? default : early.Expiry == late.Expiry ? Outside(late, time) : Between(early, late, time);
            }
        }

        return totals;
    }

    /// <summary>The vol at the money for an expiry, before any decay.</summary>
    public double QuotedVolAt(double time) => Surface.CurveAt(time).Vol(0);

    public VolPath Shifted(double vol) => WithEach(smile => smile.Shifted(vol));

    /// <summary>The same vols at the same strikes, once the forwards have grown by a factor.</summary>
    public VolPath HeldByStrike(double growth) => WithEach(smile => smile.WithForward(growth * smile.Forward, Sticky.Strike));

    /// <summary>The same quotes, a little nearer their expiries.</summary>
    public VolPath Aged(double years) => WithEach(smile =>
        new(smile.Forward, Math.Max(smile.Expiry - years, 0), ScaledCurve.Of(smile.Curve, Math.Exp(Drift * years))));

    private static TotalVol Between(Pillar early, Pillar late, double time)
    {
        var share = (time - early.Expiry) / (late.Expiry - early.Expiry);
        var total = Math.Sqrt(double.Lerp(early.Vol * early.Vol * early.Expiry, late.Vol * late.Vol * late.Expiry, share));
        if (total == 0)
        {
            return new(0, Math.Sqrt(time), 0);
        }

        var perVol = double.Lerp(early.Vol * early.Expiry, late.Vol * late.Expiry, share) / total;
        var perYear = -double.Lerp(early.Vol * early.Vol, late.Vol * late.Vol, share) / (2 * total);
        return new(total, perVol, perYear);
    }

    private TotalVol Outside(Pillar nearest, double time)
    {
        var perVol = Math.Sqrt(time) * Samuelson.Scale(Decay, time, nearest.Expiry);
        var growth = Drift + Samuelson.Drift(Decay, time, nearest.Expiry) - 1 / (2 * time);
        return new(nearest.Vol * perVol, perVol, nearest.Vol * perVol * growth);
    }

    private VolPath WithEach(Func<Smile, Smile> change) => this with { Surface = Surface.FromSmiles(Smiles.Select(change)) };

    private readonly struct Pillar(Smile smile)
    {
        public double Expiry { get; } = smile.Expiry;

        public double Vol { get; } = smile.Vol(0);
    }
}
