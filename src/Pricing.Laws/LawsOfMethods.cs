using static Pricing.Laws.Must;

namespace Pricing.Laws;

/// <summary>The laws of one method on two legs.</summary>
internal sealed class LawsOfMethods(Method method, double tolerance, Func<Trade, bool>? where)
{
    private static readonly Func<double, Bump>[] Inputs =
    [
        size => new(ForwardX: size), size => new(ForwardY: size), size => new(Vol: size), size => new(Tilt: size),
        size => new(Quote: size), size => new(Correlation: size / 2), size => new(Time: size / 10),
    ];

    private readonly Method method = method ?? throw new ArgumentNullException(nameof(method));

    private readonly double tolerance = tolerance is >= 0 and <= double.MaxValue
        ? tolerance
        : throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "The tolerance must be finite and not negative.");

    public Law[] Common() =>
    [
        Of<Pair>("parity", "A call less a put is the forward spread less the strike.", Parity),
        Of<Pair>("bounds", "A call is worth at least its intrinsic value, and at most what it is long of.", Bounds),
        Of<Tuple<Pair, Level>>("scale", "Scaling the weights and the strike scales the price.", Scale),
        Of<Pair>("leg-order", "The order of the legs does not matter.", LegOrder),
        Of<Pair>("small-strike", "A vanishing strike gives the exchange option's price.", SmallStrike),
        Of<Pair>("flat", "Flat smiles give the exact lognormal price.", Flat),
        Of<Pair>("implied-correlation", "The price at the implied correlation is the price given.", Inversion),
        Of<HardMarket>("slopes", "Deltas, vegas, theta and the other sensitivities are the price's slopes, to 1%.", Slopes),
        Of<Tuple<HardMarket, Sticky>>("curvatures", "Gammas are the price's curvatures, to 1%.", Curvatures),
        Of<HardMarket>("correlation", "A spread loses as its legs move together, or its Greeks warn.", Closeness),
    ];

    public Law[] OfOneDistribution() =>
    [
        Of<HardMarket>("convex", "A call falls with the strike, by no more than the strike rises, and is convex in it.", Convexity),
        Of<Tuple<HardMarket, byte>>("continuous", "The price has no jump in any input.", Continuity),
    ];

    private static Trade Call(Pair pair) => (pair with { Type = OptionType.Call }).Trade;

    private static double Moneyness(Trade trade) => trade.Smiles[0].Forward - trade.Smiles[1].Forward - trade.Option.Strike;

    private static void Slopes(Probe probe, HardMarket market)
    {
        var (greeks, units) = (probe.Greeks(market.Trade), market.Units);
        Near(probe.Price(market.Trade), greeks.Price, 0);
        Slope(greeks.Delta(0) * units.ForwardX, size => new(ForwardX: size));
        Slope(greeks.Delta(1) * units.ForwardY, size => new(ForwardY: size));
        Slope(greeks.Vega(0) * units.Vol, size => new(Vol: size));
        Slope(greeks.SkewSensitivity(0) * units.Tilt, size => new(Tilt: size));
        Slope(greeks.CorrelationSensitivity(0, 1) * units.Correlation, size => new(Correlation: size));
        Slope(-greeks.Theta * units.Time, size => new(Time: size));

        void Slope(double greek, Func<double, Bump> bump) =>
            AgreesWithBumps(probe.IsExcused(greeks), greek, market, size => (At(bump(size)) - At(bump(-size))) / (2 * size));

        double At(Bump bump) => probe.Price(market.Bumped(bump));
    }

    private static void Curvatures(Probe probe, Tuple<HardMarket, Sticky> dials)
    {
        var (market, sticky) = dials;
        var trade = market.Trade;
        var greeks = probe.Greeks(trade, sticky);
        var square = market.Deviation * market.Deviation;
        Agrees(greeks.Delta(0) * market.Deviation, size => (At(size, 0) - At(-size, 0)) / (2 * size));
        Agrees(greeks.Gamma(0) * square, size => (At(size, 0) - 2 * greeks.Price + At(-size, 0)) / (size * size));
        Agrees(greeks.Gamma(1) * square, size => (At(0, size) - 2 * greeks.Price + At(0, -size)) / (size * size));
        Agrees(
            greeks.CrossGamma(0, 1) * square,
            size => (At(size, size) - At(size, -size) - At(-size, size) + At(-size, -size)) / (4 * size * size));

        void Agrees(double greek, Func<double, double> difference) => AgreesWithBumps(probe.IsExcused(greeks), greek, market, difference);

        double At(double x, double y) => probe.Price(trade.WithSmile(0, Moved(0, x)).WithSmile(1, Moved(1, y)));

        Smile Moved(int leg, double size) => trade.Smiles[leg].WithForward(trade.Smiles[leg].Forward + size * market.Deviation, sticky);
    }

    /// <summary>A drawn smile has kinks, and a bump may cross one. So the Greek must lie among the differences at three sizes.</summary>
    private static void AgreesWithBumps(bool isExcused, double greek, HardMarket market, Func<double, double> difference)
    {
        if (!isExcused)
        {
            double[] differences = [difference(2e-4), difference(2e-3), difference(1e-2)];
            var room = 0.01 * Math.Max(differences.Max(Math.Abs), 0.05 * market.Deviation);
            Near(Math.Clamp(greek, differences.Min(), differences.Max()), greek, room);
        }
    }

    private static void Closeness(Probe probe, HardMarket market)
    {
        var greeks = probe.Greeks(market.Trade);
        if (greeks.Warnings.All(warning => warning.Kind != WarningKind.UnsteadyRisk))
        {
            AtMost(greeks.CorrelationSensitivity(0, 1), 0, 1e-4 * market.Deviation);
        }
    }

    private static void Continuity(Probe probe, Tuple<HardMarket, byte> dials)
    {
        var (market, input) = dials;
        NotJump(size => probe.Price(market.Bumped(Inputs[input % Inputs.Length](size))), 1e-4 * market.Deviation);
    }

    private Law Of<T>(string name, string statement, Action<Probe, T> check) =>
        Law.Of<T>(name, statement, dials => new Probe(method, where).Run(probe => check(probe, dials)));

    private void Parity(Probe probe, Pair pair) =>
        Near(Moneyness(pair.Trade), probe.Price(Call(pair)) - probe.Price((pair with { Type = OptionType.Put }).Trade), tolerance);

    private void Bounds(Probe probe, Pair pair)
    {
        var call = Call(pair);
        var price = probe.Price(call);
        AtMost(Math.Max(Moneyness(call), 0), price, tolerance);
        AtMost(price, call.Smiles[0].Forward + Math.Max(-call.Option.Strike, 0), tolerance);
    }

    private void Scale(Probe probe, Tuple<Pair, Level> dials)
    {
        var (trade, factor) = (dials.Item1.Trade, dials.Item2.Value);
        var scaled = SpreadOption.FromWeights(trade.Option.Expiry, factor * trade.Option.Strike, [factor, -factor], trade.Option.Type);
        Near(probe.Price(trade), probe.Price(new(scaled, trade.Smiles, trade.Correlation)) / factor, tolerance);
    }

    private void LegOrder(Probe probe, Pair pair)
    {
        var trade = pair.Trade;
        var swapped = SpreadOption.FromWeights(pair.Expiry, trade.Option.Strike, [-1, 1], pair.Type);
        Near(probe.Price(trade), probe.Price(new(swapped, trade.Smiles.Reverse(), trade.Correlation)), tolerance);
    }

    private void SmallStrike(Probe probe, Pair pair)
    {
        Near(At(0), At(1e-9 * pair.Strike.Value), tolerance);

        double At(double strike) => probe.Price((pair with { Strike = new(strike) }).Trade);
    }

    private void Flat(Probe probe, Pair pair)
    {
        var trade = (pair with { X = pair.X with { Skew = new(0) }, Y = pair.Y with { Skew = new(0) } }).Trade;
        var exact = LognormalSpread.Price(
            trade.Option, trade.Smiles.Select(smile => smile.Forward), [pair.X.AtmVol, pair.Y.AtmVol], trade.Correlation);
        Near(exact, probe.Price(trade), tolerance);
    }

    private void Inversion(Probe probe, Pair pair)
    {
        var trade = pair.Trade;
        var price = probe.Price(trade);
        var implied = probe.ImplyCorrelation(trade, price);
        Near(Math.Clamp(price, implied.MinPrice, implied.MaxPrice), price, tolerance);
        if (implied.Correlation is null && implied.MaxPrice - implied.MinPrice > tolerance)
        {
            throw new LawException("the price moves with the correlation, but none was found");
        }

        foreach (var root in implied.Roots)
        {
            Near(price, probe.Price(trade.WithCorrelation(Correlation.FromPair(root))), tolerance);
        }
    }

    private void Convexity(Probe probe, HardMarket market)
    {
        var trade = market.Trade;
        var gap = market.Deviation / 4;
        var calls = probe.Prices(Enumerable.Range(-8, 17)
            .Select(i => new Trade(trade.Option.WithStrike(trade.Option.Strike + i * gap), trade.Smiles, trade.Correlation)));
        for (var i = 1; i < calls.Length - 1; i++)
        {
            var fall = calls[i - 1] - calls[i];
            Near(Math.Clamp(fall, 0, gap), fall, tolerance + 1e-5 * gap);
            AtMost(2 * calls[i], calls[i - 1] + calls[i + 1], tolerance + 1e-4 * gap);
        }
    }
}
