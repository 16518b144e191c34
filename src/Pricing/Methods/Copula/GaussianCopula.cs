using System.Runtime.Intrinsics;

namespace Pricing.Methods.Copula;

/// <summary>
/// The call on Σ amount·X − strike, where each X is a <see cref="Marginal"/> of one of some correlated normal scores. It is
/// a trapezoid sum over a ball in the factors. Along the first factor, which crosses the payoff's kink, the sum is corrected
/// at each root, so that the price is smooth in its inputs.
/// </summary>
internal sealed class GaussianCopula(double[] amounts, double strike, double step)
{
    /// <summary>An error in a mean that is more than this share of all the amounts is not from the body of a distribution.</summary>
    private const double LargeError = 1e-4;

    /// <summary>The sums so far: of the payoff's positive and negative parts, and of its long terms.</summary>
    private double call, put, longs;

    /// <param name="amounts">The legs' signed, weighted forwards: two to six of them.</param>
    /// <param name="strike">The strike, of any sign.</param>
    /// <param name="marginals">The legs' distributions.</param>
    /// <param name="correlation">The correlations of their scores.</param>
    /// <param name="fineness">The share of the usual steps to take, for measuring their error.</param>
    /// <exception cref="ArgumentException">There are more than six legs.</exception>
    public static double Call(double[] amounts, double strike, Marginal[] marginals, Correlation correlation, double fineness = 1)
    {
        double[] risks = [.. amounts.Zip(marginals, (amount, marginal) => amount * marginal.Sensitivity)];
        return Call(amounts, strike, LinesOf(risks, marginals, correlation, fineness));
    }

    /// <summary>The lines to sum over, each set with its share of the price. For two legs, only the signs of the risks count.</summary>
    public static (LatticeLines Lines, double Share)[] LinesOf(
        double[] risks, Marginal[] marginals, Correlation correlation, double fineness = 1) =>
    [
        .. from part in Lattice.For(risks, correlation)
           let steps = Array.ConvertAll(part.Lattice.Steps, each => each * fineness)
           select (new LatticeLines(part.Lattice with { Steps = steps }, marginals), part.Share),
    ];

    public static double Call(double[] amounts, double strike, (LatticeLines Lines, double Share)[] parts)
    {
        var price = 0.0;
        foreach (var (lines, share) in parts)
        {
            var sum = new GaussianCopula(amounts, strike, lines.Step);
            lines.ForEach(sum.AddLine);
            price += share * sum.Corrected();
        }

        return price;
    }

    /// <summary>
    /// The call, once the lattice's errors in the means of the long and short terms are put right, which makes parity exact.
    /// A small error is shared with the put by their values. A large one comes from a heavy upper tail, where that side wins.
    /// </summary>
    private double Corrected()
    {
        var trueLongs = amounts.Sum(amount => Math.Max(amount, 0)) + Math.Max(-strike, 0);
        var forward = amounts.Sum() - strike;
        var missingLongs = trueLongs - longs;
        var missingShorts = trueLongs - forward - (longs - call + put);
        var callShare = Math.Abs(call) / Math.Max(Math.Abs(call) + Math.Abs(put), double.Epsilon);
        double Large(double error) => error == 0 ? 0 : 1 / (1 + Math.Pow(LargeError * (2 * trueLongs - forward) / error, 2));

        var price = call + missingLongs * double.Lerp(callShare, 1, Large(missingLongs))
            - missingShorts * callShare * (1 - Large(missingShorts));
        return Math.Max(Math.Min(price, trueLongs), Math.Max(forward, 0));
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddLine(double weight, int last, ReadOnlySpan<double> rows)
    {
        var padded = rows.Length / (1 + amounts.Length);
        Span<double> payoffs = stackalloc double[padded + LatticeLines.Abreast];
        Vector256<double> above = default, below = default, bought = default;
        for (var i = 0; i < padded; i += LatticeLines.Abreast)
        {
            var longTerms = Vector256.Create(Math.Max(-strike, 0));
            var shortTerms = Vector256.Create(Math.Min(-strike, 0));
            for (var leg = 0; leg < amounts.Length; leg++)
            {
                var term = Vector256.Create(rows[((1 + leg) * padded + i)..]) * amounts[leg];
                (longTerms, shortTerms) = amounts[leg] > 0 ? (longTerms + term, shortTerms) : (longTerms, shortTerms + term);
            }

            var payoff = longTerms + shortTerms;
            var weights = Vector256.Create(rows[i..]);
            payoff.CopyTo(payoffs[i..]);
            bought += weights * longTerms;
            above += weights * Vector256.MaxNative(payoff, default);
            below += weights * Vector256.MaxNative(-payoff, default);
        }

        payoffs[padded..].Clear();
        var kinks = Kink.Corrections(payoffs, last, step);
        call += weight * (Total(above) + kinks);
        put += weight * (Total(below) + kinks);
        longs += weight * Total(bought);

        static double Total(Vector256<double> columns) => columns[0] + columns[1] + columns[2] + columns[3];
    }
}
