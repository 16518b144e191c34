using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods.SharedVol;

/// <summary>The out-of-the-money options of one smile that the shared vol is fitted to, on a forward of 1.</summary>
internal sealed class FitPoints
{
    public const int Count = 13;

    /// <summary>An error's derivatives in every scenario's log-forward, and then in every scenario's total vol.</summary>
    public const int SlopesPerPoint = 2 * VolLaw.Count;

    /// <summary>The points, with the last repeated to fill whole vectors of any width.</summary>
    private const int Padded = 16;

    /// <summary>In standard deviations. Further out, the law's tails distort the fit of its body.</summary>
    private const double Reach = 1.5;

    /// <summary>
    /// Prices are held this share of their range inside it, since at its ends a price has no vol. It is that of an option
    /// about seven standard deviations out.
    /// </summary>
    private const double PriceMargin = 1e-13;

    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Padded)];

    private readonly double[] logMoneyness;
    private readonly double[] strikes = new double[Padded];
    private readonly double[] quotedTotalVols = new double[Count];

    public FitPoints(SmileCurve curve, double expiry)
    {
        var window = new SmileWindow(curve, expiry);
        TotalVol = window.TotalVol;
        Magnification = curve.Magnification;
        logMoneyness = window.Points(Count, Reach);
        for (var point = 0; point < Count; point++)
        {
            strikes[point] = Math.Exp(logMoneyness[point]);
            quotedTotalVols[point] = curve.Vol(logMoneyness[point]) * Math.Sqrt(expiry);
        }

        Pad(strikes);
    }

    /// <summary>At the money.</summary>
    public double TotalVol { get; }

    /// <inheritdoc cref="SmileCurve.Magnification"/>
    public double Magnification { get; }

    public ReadOnlySpan<double> Strikes => strikes.AsSpan(0, Count);

    /// <summary>Writes the total vols of a mixture's prices, less the smile's.</summary>
    /// <param name="forwards">The leg's forward in each scenario.</param>
    /// <param name="totalVols">The total vol that it has left in each.</param>
    /// <param name="errors">Receives an error for each option.</param>
    /// <param name="slopes">Receives <see cref="SlopesPerPoint"/> for each.</param>
    public void Errors(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> errors, Span<double> slopes)
    {
        if (Lanes.UseWide)
        {
            Errors<WideLanes>(forwards, totalVols, errors, slopes);
        }
        else
        {
            Errors<VectorLanes>(forwards, totalVols, errors, slopes);
        }
    }

    private static void Pad(Span<double> values) => values[Count..].Fill(values[Count - 1]);

    [MethodImpl(AggressiveOptimization)]
    private void Errors<T>(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> errors, Span<double> slopes)
        where T : unmanaged, ILanes<T>
    {
        var mixture = new MixedVanillas<T>(forwards, totalVols, stackalloc double[VolLaw.Count]);
        Span<double> shares = stackalloc double[Padded];
        for (var point = 0; point < Count; point++)
        {
            var price = mixture.Price(strikes[point], logMoneyness[point], slopes.Slice(point * SlopesPerPoint, SlopesPerPoint));
            shares[point] = Math.Clamp(price / Math.Min(strikes[point], 1), PriceMargin * Math.Min(TotalVol, 1), 1 - PriceMargin);
        }

        Pad(shares);
        Span<double> implied = stackalloc double[Padded];
        Span<double> vegas = stackalloc double[Padded];
        Invert<T>(shares, implied, vegas);
        for (var point = 0; point < Count; point++)
        {
            errors[point] = (implied[point] - quotedTotalVols[point]) * Magnification;
            slopes.Slice(point * SlopesPerPoint, SlopesPerPoint).Scale(Magnification / vegas[point]);
        }
    }

    /// <summary>Writes the total vols at which the options are worth these shares of their ceilings, and their vegas there.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Invert<T>(ReadOnlySpan<double> shares, Span<double> totalVols, Span<double> vegas)
        where T : unmanaged, ILanes<T>
    {
        Span<double> scratch = stackalloc double[Padded];
        for (var i = 0; i < Padded; i += T.Count)
        {
            scratch.Set(i, 1 - shares.At<T>(i));
        }

        BlackInversion.TotalVols<T>(Ones, strikes, shares, rests: scratch, totalVols);

        // On a forward of 1, the vega of a call or a put is the density at d₁.
        BlackFormula.Deltas<T>(types: Ones, Ones, strikes, totalVols, deltas: scratch, densities: vegas);
    }
}
