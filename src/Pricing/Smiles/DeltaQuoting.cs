using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Pricing;

/// <summary>A risk reversal and a butterfly at one delta.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record WingQuote
{
    /// <summary>Makes a quote.</summary>
    /// <param name="delta">The size of the delta, such as 0.25.</param>
    /// <param name="riskReversal">The call's vol less the put's.</param>
    /// <param name="butterfly">The butterfly, as a vol.</param>
    public WingQuote(double delta, double riskReversal, double butterfly)
    {
        Delta = Require.Within(Require.Positive(delta), 0, 0.5);
        RiskReversal = Require.Finite(riskReversal);
        Butterfly = Require.Finite(butterfly);
    }

    /// <summary>The size of the delta.</summary>
    public double Delta { get; }

    /// <summary>The call's vol less the put's.</summary>
    public double RiskReversal { get; }

    /// <summary>The butterfly, as a vol.</summary>
    public double Butterfly { get; }
}

/// <summary>Turns vols that are quoted by delta into vols by strike, at one expiry.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record DeltaQuoting
{
    private readonly bool isPremiumAdjusted;
    private readonly double deltaScale;

    /// <summary>States the market and its convention.</summary>
    /// <param name="forward">The forward.</param>
    /// <param name="expiry">The expiry, in years.</param>
    /// <param name="convention">The kind of delta.</param>
    /// <param name="foreignDiscountFactor">
    /// The underlying's own discount factor to expiry (the euro's, for EURUSD). Only spot deltas need it.
    /// </param>
    public DeltaQuoting(double forward, double expiry, DeltaConvention convention, double? foreignDiscountFactor = null)
    {
        Forward = Require.Positive(forward);
        Expiry = Require.Positive(expiry);
        Convention = convention;
        isPremiumAdjusted = Require.Defined(convention) is DeltaConvention.ForwardPremiumAdjusted or DeltaConvention.SpotPremiumAdjusted;
        deltaScale = convention is DeltaConvention.Spot or DeltaConvention.SpotPremiumAdjusted
            ? Require.Positive(
                foreignDiscountFactor ?? throw Require.Refused("foreignDiscountFactor", "is missing, but a spot delta needs it"),
                nameof(foreignDiscountFactor))
            : 1;
    }

    /// <summary>The forward.</summary>
    public double Forward { get; }

    /// <summary>The expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>Which delta is quoted.</summary>
    public DeltaConvention Convention { get; }

    /// <summary>The underlying's own discount factor, or null for a forward delta.</summary>
    public double? ForeignDiscountFactor => Convention is DeltaConvention.Spot or DeltaConvention.SpotPremiumAdjusted ? deltaScale : null;

    /// <summary>
    /// The strike with this delta: positive for a call, negative for a put. Where two calls share a premium-adjusted delta, the higher
    /// strike.
    /// </summary>
    /// <exception cref="ArgumentException">No strike has that delta.</exception>
    public double Strike(double delta, double vol)
    {
        double totalVol = TotalVol(vol);
        double sign = Math.Sign(Require.Finite(delta));
        double size = Math.Abs(delta) / deltaScale;
        if (size is 0 or >= 1)
        {
            throw Require.Broken(nameof(delta), delta, FormattableString.Invariant($"its size must lie between 0 and {deltaScale}"));
        }

        double plain = totalVol * (totalVol / 2 - sign * Normal.InvCDF(0, 1, size));
        if (!isPremiumAdjusted)
        {
            return Forward * Math.Exp(plain);
        }

        // The adjustment lowers every delta, so the strike lies below the plain one. A call's delta rises to a peak before it falls.
        double AdjustedSize(double k) => Math.Exp(k) * Normal.CDF(0, 1, -sign * (k / totalVol + totalVol / 2));
        double lowest = sign < 0 ? Math.Log(size) - 1 : PeakOfAdjustedCallDelta(totalVol);
        return Brent.TryFindRoot(k => AdjustedSize(k) - size, lowest, plain, 1e-14, 200, out double root) && root >= lowest
            ? Forward * Math.Exp(root)
            : throw Require.Broken(
                nameof(delta), delta, FormattableString.Invariant($"no option has that premium-adjusted delta at a vol of {vol}"));
    }

    /// <summary>The strike that an at-the-money vol belongs to.</summary>
    internal double AtmStrike(double vol, AtmConvention convention)
    {
        double halfVariance = Math.Pow(TotalVol(vol), 2) / 2;
        return Require.Defined(convention) == AtmConvention.Forward
            ? Forward
            : Forward * Math.Exp(isPremiumAdjusted ? -halfVariance : halfVariance);
    }

    /// <summary>The quotes by strike that an at-the-money vol, risk reversals and butterflies stand for.</summary>
    /// <exception cref="ArgumentException">
    /// The quotes give a vol that is not positive, or no smile reprices the broker strangles.
    /// </exception>
    public SmileQuotes FromWings(double atmVol, IEnumerable<WingQuote> wings, AtmConvention atm, ButterflyConvention butterfly)
    {
        WingQuote[] quoted = [.. wings];
        var centre = new VolQuote(AtmStrike(atmVol, atm), atmVol);
        SmileQuotes Build(double[] butterflies) =>
            new(Forward, Expiry, quoted.SelectMany((wing, i) => Sides(wing, atmVol + butterflies[i])).Append(centre));

        double[] butterflies = [.. quoted.Select(wing => wing.Butterfly)];
        if (Require.Defined(butterfly) == ButterflyConvention.Smile || quoted.Length == 0)
        {
            return Build(butterflies);
        }

        return Build(SmileButterflies(quoted, atmVol, Build));
    }

    private static double PeakOfAdjustedCallDelta(double totalVol)
    {
        double d2 = Bisection.FindRoot(d => totalVol * Normal.CDF(0, 1, d) - Normal.PDF(0, 1, d), -totalVol, 10, 1e-10, 200);
        return -totalVol * (d2 + totalVol / 2);
    }

    private double TotalVol(double vol) => Require.Within(Require.Positive(vol) * Math.Sqrt(Expiry), 1e-8, 10, "vol·√expiry");

    private VolQuote[] Sides(WingQuote wing, double meanVol)
    {
        double call = Require.Positive(meanVol + wing.RiskReversal / 2, "the call's vol, from the risk reversal and butterfly,");
        double put = Require.Positive(meanVol - wing.RiskReversal / 2, "the put's vol, from the risk reversal and butterfly,");
        return [new(Strike(-wing.Delta, put), put), new(Strike(wing.Delta, call), call)];
    }

    /// <summary>
    /// A strangle's price rises with its own butterfly, so each wing is solved in turn within a bracket. The smile has kinks in its
    /// quotes, on which Newton's steps get lost.
    /// </summary>
    private double[] SmileButterflies(WingQuote[] broker, double atmVol, Func<double[], SmileQuotes> build)
    {
        const double Accuracy = 1e-12, LeastStart = 0.1, FirstBracket = 0.01;
        const int MostSweeps = 500, MostWidenings = 12;

        // The unknowns are the logs of each wing's lesser vol, so that every trial has positive vols.
        var levels = Array.ConvertAll(
            broker, wing => Math.Log(Math.Max(1 + (wing.Butterfly - Math.Abs(wing.RiskReversal) / 2) / atmVol, LeastStart)));
        var wings = Enumerable.Range(0, broker.Length);
        for (var sweep = 0; sweep < MostSweeps && wings.All(TrySolve); sweep++)
        {
            if (wings.All(i => Math.Abs(Miss(i, levels[i])) <= Accuracy))
            {
                return Butterflies(levels);
            }
        }

        throw Require.Refused("No smile", "with these risk reversals reprices the broker butterflies");

        bool TrySolve(int i)
        {
            double start = levels[i], direction = -Math.Sign(Miss(i, start));
            var ends = Enumerable.Range(0, MostWidenings).Select(n => start + direction * Math.ScaleB(FirstBracket, n));
            var end = ends.FirstOrDefault(level => direction * Miss(i, level) >= 0, double.NaN);
            var (low, high) = (Math.Min(start, end), Math.Max(start, end));
            if (direction == 0 || double.IsNaN(end) || !Brent.TryFindRoot(x => Miss(i, x), low, high, Accuracy / 10, 100, out var root))
            {
                return direction == 0;
            }

            levels[i] = root;
            return true;
        }

        // A vol so high that no strike has the delta counts as far too dear.
        double Miss(int i, double level) =>
            Result.Of(() => build(Butterflies([.. levels[..i], level, .. levels[(i + 1)..]])).ToSmile(SmileFit.Exact))
                .Match(smile => StrangleMiss(smile, broker[i].Delta, atmVol + broker[i].Butterfly), _ => 1);

        double[] Butterflies(double[] trial) =>
            [.. broker.Select((wing, i) => atmVol * (Math.Exp(trial[i]) - 1) + Math.Abs(wing.RiskReversal) / 2)];
    }

    /// <summary>
    /// The relative error of the smile's price for the strangle that a broker trades at one vol. A strike just beyond the quotes takes
    /// the last one's vol, so that the quotes do not depend on how a smile is extrapolated.
    /// </summary>
    private double StrangleMiss(Smile smile, double delta, double vol)
    {
        double put = Strike(-delta, vol), call = Strike(delta, vol);
        double Strangle(double putVol, double callVol) =>
            Black.Price(OptionType.Put, Forward, put, putVol, Expiry) + Black.Price(OptionType.Call, Forward, call, callVol, Expiry);
        double VolAt(double strike) => smile.VolAtStrike(Math.Clamp(strike, smile.QuotedStrikes[0], smile.QuotedStrikes[^1]));
        return Strangle(VolAt(put), VolAt(call)) / Strangle(vol, vol) - 1;
    }
}
