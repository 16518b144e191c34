namespace Pricing.Models;

/// <summary>
/// One Heston price on a contour of its own, which starts at the integrand's saddle point and leans to the side where
/// it does not oscillate (Andersen and Lake 2019). It keeps relative accuracy in the far wings, and serves the laws
/// whose transform hardly decays.
/// </summary>
internal static class HestonContour
{
    private const double Lean = Math.PI / 12;
    private const double Tolerance = 1e-10;
    private const double LogOfSmallest = -740;

    /// <summary>The out-of-the-money price at <paramref name="logStrike"/> = ln(K/F), as a share of the forward.</summary>
    public static double OutOfTheMoney(in HestonLaw law, double variance, double logStrike)
    {
        var (wing, wingHeight) = Saddle(law, logStrike, logStrike >= 0 ? static y => 1 + Math.Exp(y) : static y => -Math.Exp(y));
        if (wingHeight < LogOfSmallest)
        {
            return 0;
        }

        // Where the wing's moments have exploded, the contour passes between the poles at 0 and 1 and picks up a residue.
        var (middle, middleHeight) = Saddle(law, logStrike, static y => 1 / (1 + Math.Exp(-y)));
        var ceiling = Math.Exp(Math.Min(logStrike, 0));
        var price = wingHeight < middleHeight
            ? Integrate(law, variance, logStrike, wing)
            : Integrate(law, variance, logStrike, middle) + ceiling;
        return Math.Clamp(price, 0, ceiling);
    }

    /// <summary>The real point of one interval, mapped from the whole line, at which the integrand is lowest, and its log there.</summary>
    private static (double Point, double Height) Saddle(HestonLaw law, double logStrike, Func<double, double> interval)
    {
        var (best, lowest) = (-16.0, Height(-16));
        while (best < 30 && Improves(best + 2))
        {
        }

        for (var step = 1.0; step > 1e-4; step /= 2)
        {
            _ = Improves(best + step) || Improves(best - step);
        }

        return (interval(best), lowest);

        double Height(double y)
        {
            var p = interval(y);
            return law.LogMoment(p) + ((1 - p) * logStrike) - Math.Log(Math.Abs(p * (p - 1)));
        }

        bool Improves(double y)
        {
            var height = Height(y);
            var better = height < lowest;
            (best, lowest) = better ? (y, height) : (best, lowest);
            return better;
        }
    }

    /// <summary>The exp-sinh rule along the ray from <paramref name="start"/>, halved until it settles.</summary>
    private static double Integrate(in HestonLaw law, double variance, double logStrike, double start)
    {
        const double Range = 4;
        var (across, up) = Math.SinCos(logStrike >= law.FarCentre ? Lean : -Lean);
        var direction = new ComplexLanes<OneLane>(across, up) * Math.Max(1, 1 / Math.Sqrt(variance));
        double sum = 0, size = 0;
        for (var step = 0.25; step > 1e-4; step /= 2)
        {
            var coarse = sum;
            var stride = step == 0.25 ? step : 2 * step;
            for (var y = step - Range; y < Range; y += stride)
            {
                var ray = direction * Math.Exp(Math.PI / 2 * Math.Sinh(y));
                var z = ray + start;
                var value = (law.LogMoment(z) - ((z + -1) * logStrike)).Exp() * ray / (z * (z + -1));
                var term = value.Im.First * Math.Cosh(y);
                sum = sum + term;
                size = size + Math.Abs(term);
            }

            if (step < 0.1 && Math.Abs(sum - (2 * coarse)) <= (Tolerance * size) + 1e-300)
            {
                return sum * step / 2;
            }
        }

        throw Require.Broken(
            "ln(strike / forward)", logStrike, "the Heston integral does not settle there with these parameters: simulate instead");
    }
}
