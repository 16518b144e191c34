using Pricing.Coefficients;

namespace Pricing.Benchmarks;

/// <summary>
/// Exchange options on two smiles of 25 quotes, with bounded a*. QLNet is handed a*, and has its splines built beforehand.
/// </summary>
internal sealed class ExchangeRace : Race
{
    private const int Count = 100_000;
    private const double Expiry = 0.5;
    private const double Rho = 0.5;

    private readonly Smile x = PaperSmiles.X(Expiry);
    private readonly Smile y = PaperSmiles.Y(Expiry);
    private readonly OptionType[] types = new OptionType[Count];
    private readonly double[] forwardsX = new double[Count];
    private readonly double[] forwardsY = new double[Count];
    private readonly double[] prices = new double[Count];
    private readonly Status[] statuses = new Status[Count];
    private readonly QLNet.Interpolation splineX;
    private readonly QLNet.Interpolation splineY;
    private readonly double a;

    public ExchangeRace()
    {
        var random = new Random(2024);
        for (var i = 0; i < Count; i++)
        {
            (forwardsX[i], forwardsY[i]) = (90 + 20 * random.NextDouble(), 80 + 40 * random.NextDouble());
        }

        (splineX, splineY, a) = (Spline(x), Spline(y), Valuation(0).A!.Value);
    }

    public override string Name => "exchange";

    public override int Order => 3;

    public override long RunOurs()
    {
        Method.Bounded.ExchangeInto(types, forwardsX, forwardsY, x, y, Rho, Expiry, prices, statuses);
        return Count;
    }

    public override long RunPeer()
    {
        for (var i = 0; i < Count; i++)
        {
            var moneyness = a * Math.Log(forwardsY[i] / forwardsX[i]);
            double volX = splineX.value(moneyness, true), volY = splineY.value(-moneyness, true);
            prices[i] = QLNet.Utils.blackFormula(
                QLNet.Option.Type.Call,
                forwardsY[i],
                forwardsX[i],
                Math.Sqrt((volX * volX + volY * volY - 2 * Rho * volX * volY) * Expiry));
        }

        return Count;
    }

    /// <summary>Relative, on every 50th option, against 130-digit arithmetic at the vol that the scalar form reads.</summary>
    public override double WorstError()
    {
        RunOurs();
        return Enumerable.Range(0, Count / 50).Select(n => 50 * n).Max(i =>
        {
            var timeValue = BlackOracle.OutOfTheMoney(forwardsX[i], forwardsY[i], Valuation(i).SpreadVol!.Value, Expiry).Price;
            return Math.Abs(prices[i] / (timeValue + Math.Max(forwardsX[i] - forwardsY[i], 0)) - 1);
        });
    }

    private static QLNet.CubicInterpolation Spline(Smile smile)
    {
        var knots = MathNet.Numerics.Generate.LinearSpaced(PaperSmiles.Quotes, smile.MinLogMoneyness, smile.MaxLogMoneyness);
        const QLNet.CubicInterpolation.BoundaryCondition Natural = QLNet.CubicInterpolation.BoundaryCondition.SecondDerivative;
        return new(
            [.. knots],
            knots.Length,
            [.. smile.VolAll(knots)],
            QLNet.CubicInterpolation.DerivativeApprox.Spline,
            false,
            Natural,
            0,
            Natural,
            0);
    }

    private Valuation Valuation(int i) =>
        Method.Bounded.Price(SpreadOption.Exchange(Expiry), x.WithForward(forwardsX[i]), y.WithForward(forwardsY[i]), Rho);
}

/// <summary>The Heston smiles of the paper's second test case, as 25 quotes each.</summary>
internal static class PaperSmiles
{
    public const int Quotes = 25;

    public static Smile X(double expiry) => Of(new(1.5, -0.5), expiry);

    public static Smile Y(double expiry) => Of(new(1, 0.4), expiry);

    private static Smile Of(ModelLeg leg, double expiry)
    {
        var reach = 3 * leg.Scale * Math.Sqrt(0.15 * expiry);
        var strikes = MathNet.Numerics.Generate.LinearSpaced(Quotes, -reach, reach).Select(k => 100 * Math.Exp(k));
        return new Model(VarianceProcess.Heston(0.15, 1.5, 0.15, 0.5), leg).SmileOf(0, 100, expiry, strikes);
    }
}
