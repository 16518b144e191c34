using Pricing.Formulas.Baskets;

namespace Pricing.Properties;

/// <summary>The exact flat-vol price, Kirk's approximation and the normal model.</summary>
[Laws(500)]
public class SpreadLaws
{
    internal sealed record Spread(Level X, Level Y, Lean Strike, Vol VolX, Vol VolY, Rho Rho, Years Expiry)
    {
        public double K => Strike.Value * Math.Max(X.Value, Y.Value);

        public double Forward => X.Value - Y.Value - K;

        public double Tolerance => 1e-9 * Math.Max(X.Value, Y.Value);

        public double Price(OptionType type = OptionType.Call, double? strike = null) =>
            LognormalSpread.Price(type, X.Value, Y.Value, strike ?? K, VolX.Value, VolY.Value, Rho.Value, Expiry.Value);
    }

    /// <summary>A leg whose log moves with one common factor by <c>Loading</c>, and otherwise on its own.</summary>
    internal sealed record Leg(Lean Weight, Vol Vol, Rho Loading);

    [Property]
    internal void ACallLessAPutIsTheForwardSpread(Spread spread) =>
        Near(spread.Forward, spread.Price() - spread.Price(OptionType.Put), 1e-6 * spread.Tolerance);

    [Property]
    internal void APriceLiesBetweenIntrinsicAndItsLongTerms(Spread spread)
    {
        AtMost(Math.Max(spread.Forward, 0), spread.Price(), 1e-6 * spread.Tolerance);
        AtMost(spread.Price(), spread.X.Value + Math.Max(-spread.K, 0), spread.Tolerance);
    }

    [Property]
    internal void SwappingTheLegsTurnsACallIntoAPut(Spread spread) =>
        Near(spread.Price(), new Spread(spread.Y, spread.X, new(-spread.Strike.Value), spread.VolY, spread.VolX, spread.Rho, spread.Expiry)
            .Price(OptionType.Put), spread.Tolerance);

    [Property]
    internal void ScalingForwardsAndStrikeScalesThePrice(Spread spread, Level factor) =>
        Near(
            spread.Price(),
            (spread with { X = new(factor.Value * spread.X.Value), Y = new(factor.Value * spread.Y.Value) }).Price() / factor.Value,
            spread.Tolerance);

    [Property]
    internal void AVanishingStrikeGivesMargrabe(Spread spread, OptionType type)
    {
        var margrabe = Margrabe.Price(
            type, spread.X.Value, spread.Y.Value, spread.VolX.Value, spread.VolY.Value, spread.Rho.Value, spread.Expiry.Value);
        Near(margrabe, spread.Price(type, 1e-12 * spread.K), spread.Tolerance);
        Near(
            margrabe,
            Kirk.Price(
                type, spread.X.Value, spread.Y.Value, 0, spread.VolX.Value, spread.VolY.Value, spread.Rho.Value, spread.Expiry.Value),
            1e-5 * spread.Tolerance);
    }

    [Property]
    internal void AVanishingVolGivesBlack(Spread spread, OptionType type) =>
        Near(
            Black.Price(type, spread.X.Value, spread.Y.Value + spread.K, spread.VolX.Value, spread.Expiry.Value),
            (spread with { VolY = new(1e-11) }).Price(type),
            spread.Tolerance);

    [Property]
    internal void ACallFallsAndIsConvexInTheStrike(Spread spread, Share gap)
    {
        var step = 0.1 * gap.Value * spread.X.Value;
        var (low, high) = (spread.Price(strike: spread.K - step), spread.Price(strike: spread.K + step));
        AtMost(high, spread.Price(), spread.Tolerance);
        AtMost(2 * spread.Price(), low + high, 2 * spread.Tolerance);
    }

    [Property]
    internal void APriceFallsAsTheLegsMoveTogether(Spread spread, Rho other)
    {
        var (low, high) = (Math.Min(spread.Rho.Value, other.Value), Math.Max(spread.Rho.Value, other.Value));
        AtMost((spread with { Rho = new(high) }).Price(), (spread with { Rho = new(low) }).Price(), spread.Tolerance);
    }

    [Law(3)]
    internal void ABatchGivesTheScalarBitsAtEveryLength(NonEmptyArray<Spread> sample)
    {
        Spread[] rows = [.. Enumerable.Range(0, 275).Select(i => sample.Get[i % sample.Get.Length] with { Strike = new(Math.Sin(i) / 4) })];
        double[] Column(Func<Spread, double> value) => Array.ConvertAll(rows, row => value(row));
        double[][] c =
        [
            Column(r => r.X.Value), Column(r => r.Y.Value), Column(r => r.K), Column(r => r.VolX.Value), Column(r => r.VolY.Value),
            Column(r => r.Rho.Value), Column(r => r.Expiry.Value),
        ];
        var expected = Column(row => row.Price());
        for (var n = 0; n <= rows.Length; n++)
        {
            Assert.Equal(
                expected[..n],
                LognormalSpread.PriceAll(new OptionType[n], c[0][..n], c[1][..n], c[2][..n], c[3][..n], c[4][..n], c[5][..n], c[6][..n])
                    .Select(result => result.Value));
        }
    }

    [Law(300)]
    internal void TheOrderOfThreeLegsDoesNotMatter(Leg a, Leg b, Leg c, Lean strike) =>
        Near(Basket([a, b, c], strike), Basket([c, a, b], strike), 1e-7);

    /// <summary>Counted in units of the first leg, that leg is the strike and the strike is a leg.</summary>
    [Law(300)]
    internal void AnyLegServesAsNumeraire(Leg a, Leg b, Leg c, Lean strike)
    {
        var (amounts, covariance) = (Amounts([a, b, c]), Covariance([a, b, c]));
        double Own(int i, int j) => i == 0 || j == 0 ? 0 : covariance[3 * i + j];
        double WithFirst(int i) => i == 0 ? 0 : covariance[i];
        double[] rebased = [.. Enumerable.Range(0, 9).Select(k => Own(k / 3, k % 3) - WithFirst(k / 3) - WithFirst(k % 3) + covariance[0])];
        Near(Basket([a, b, c], strike), LognormalBasket.Call([-50 * strike.Value, amounts[1], amounts[2]], -amounts[0], rebased), 1e-6);
    }

    [Law(300)]
    internal void AVanishingLegChangesNothing(Leg a, Leg b, Leg c, Lean strike) =>
        Near(Basket([a, b], strike), Basket([a, b, c with { Weight = new(1e-11 * c.Weight.Value) }], strike), 1e-7);

    [Law(30)]
    internal void AVanishingFourthLegChangesNothing(Leg a, Leg b, Leg c, Leg d, Lean strike) =>
        Near(Basket([a, b, c], strike), Basket([a, d with { Weight = new(1e-9 * d.Weight.Value) }, b, c], strike), 1e-4);

    [Law(200)]
    internal void DeltasTimesAmountsSumToThePriceWithoutAStrike(Leg a, Leg b, Leg c)
    {
        var (amounts, gradient, hessian) = (Amounts([a, b, c]), new double[3], new double[9]);
        LognormalBasket.Derivatives(amounts, 0, Covariance([a, b, c]), gradient, hessian);
        Near(Basket([a, b, c], new(0)), amounts.Zip(gradient, (amount, delta) => amount * delta).Sum(), 2e-7);
        Assert.All(hessian, gamma => Assert.True(double.IsFinite(gamma)));
    }

    [Property]
    internal void ANormalPriceDependsOnTheGapAlone(Lean forward, Lean strike, Lean shift, Vol vol, Years expiry) => Near(
        Bachelier.Price(OptionType.Call, forward.Value, strike.Value, vol.Value, expiry.Value),
        Bachelier.Price(OptionType.Put, shift.Value + strike.Value, shift.Value + forward.Value, vol.Value, expiry.Value),
        1e-14);

    [Property]
    internal void TheImpliedNormalVolGivesThePriceBack(OptionType type, Lean forward, Lean strike, Vol vol, Years expiry)
    {
        var time = expiry.Value + 1e-6;
        var price = Bachelier.Price(type, forward.Value, strike.Value, vol.Value, time);
        var implied = Bachelier.ImpliedVol(type, forward.Value, strike.Value, price, time);
        Near(price, Bachelier.Price(type, forward.Value, strike.Value, implied, time), 2e-12 * price + 1e-300);
    }

    [Property]
    internal void SmallLognormalMovesAreNormal(Leg a, Leg b, Lean distance)
    {
        const double Expiry = 1e-8;
        var option = SpreadOption.FromWeights(
            Expiry, 100 * (a.Weight.Value + b.Weight.Value) + 0.01 * distance.Value, [a.Weight.Value, b.Weight.Value]);
        var correlation = Correlation.FromPair(a.Loading.Value);
        Near(
            NormalSpread.Price(option, [100, 100], [100 * a.Vol.Value, 100 * b.Vol.Value], correlation),
            LognormalSpread.Price(option, [100, 100], [a.Vol.Value, b.Vol.Value], correlation),
            100 * Expiry * (a.Vol.Value * a.Vol.Value + b.Vol.Value * b.Vol.Value) + 1e-9);
    }

    private static double Basket(Leg[] legs, Lean strike) => LognormalBasket.Call(Amounts(legs), 50 * strike.Value, Covariance(legs));

    private static double[] Amounts(Leg[] legs) => Array.ConvertAll(legs, leg => 100 * leg.Weight.Value);

    private static double[] Covariance(Leg[] legs) =>
        [.. legs.SelectMany((x, i) => legs.Select((y, j) => x.Vol.Value * y.Vol.Value * (i == j ? 1 : x.Loading.Value * y.Loading.Value)))];
}
