using Pricing.Formulas.Baskets;

namespace Pricing.Tests;

/// <summary>A seeded basket call of any signs, with total vols from 1e-4 to 3 and a strike within a few deviations of the money.</summary>
internal sealed record RandomBasket(double[] Amounts, double Strike, double[] Covariance)
{
    public double Largest => Amounts.Max(Math.Abs);

    /// <summary>The legs load fully on <paramref name="factors"/> factors, and by <paramref name="blur"/> on the others.</summary>
    public static IEnumerable<RandomBasket> Many(int count, int legs, int factors, double blur = 0, double mostVol = 3)
    {
        var random = new Random(100 * legs + factors);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        double[] ForLegs(Func<int, double> value) => [.. Enumerable.Range(0, legs).Select(value)];

        for (var n = 0; n < count; n++)
        {
            var level = n % 4 == 3 ? Math.Exp(Between(Math.Log(3e-4), Math.Log(0.1))) : Math.Exp(Between(Math.Log(0.1), Math.Log(mostVol)));
            var common = n % 2 * Between(0, 4);
            var loadings = ForLegs(_ => level * Between(0.3, 1)).Select(vol =>
            {
                var direction = ForLegs(k => Between(-1, 1) * (k < factors ? 1 : blur) + (k == 0 ? common : 0));
                return Array.ConvertAll(direction, x => x * vol / Math.Sqrt(direction.Sum(y => y * y)));
            }).ToArray();
            var amounts = ForLegs(_ => Between(5, 100) * (random.Next(2) * 2 - 1));
            var deviation = Math.Sqrt(ForLegs(k => Math.Pow(ForLegs(i => amounts[i] * loadings[i][k]).Sum(), 2)).Sum());
            yield return new(
                amounts,
                amounts.Sum() + Between(-2.5, 2.5) * Math.Min(deviation, 80),
                [.. loadings.SelectMany(x => loadings.Select(y => x.Zip(y, (a, b) => a * b).Sum()))]);
        }
    }

    public double Call() => LognormalBasket.Call(Amounts, Strike, Covariance);

    public double Oracle(double tolerance, int panels) => new BasketOracle(Amounts, Strike, Covariance, tolerance, panels).Call();

    public (double Call, double[] Gradient, double[] Hessian) Derivatives()
    {
        var (gradient, hessian) = (new double[Amounts.Length], new double[Covariance.Length]);
        LognormalBasket.Derivatives(Amounts, Strike, Covariance, gradient, hessian);
        return (Call(), gradient, hessian);
    }

    public RandomBasket Bumped(int leg, double change) =>
        this with { Amounts = [.. Amounts.Select((amount, i) => i == leg ? amount + change : amount)] };

    public TwoLegs AsTwoLegs() => TwoLegs.Of(Amounts[0], Amounts[1], Strike, Covariance[0], Covariance[3], Covariance[1]);
}
