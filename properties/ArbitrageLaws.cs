namespace Pricing.Properties;

/// <summary>On hard markets a price is free of arbitrage, or it says that it is not.</summary>
[Laws(400)]
public class ArbitrageLaws
{
    /// <summary>Selling the spread's call against vanillas struck K apart can never lose, nor can buying it against them.</summary>
    [Property]
    internal void APriceOutsideTheBoundsThatVanillasSetCarriesAWarning(MethodName name, HardMarket market, Lean far)
    {
        var trade = (market with { Strike = new(3 * far.Value) }).Trade;
        var (x, y, strike) = (trade.Smiles[0], trade.Smiles[1], trade.Option.Strike);
        var hedges = MathNet.Numerics.Generate.LinearSpacedMap(200, y.MinLogMoneyness, y.MaxLogMoneyness, k => y.Forward * Math.Exp(k))
            .Where(level =>
                level + strike > x.Forward * Math.Exp(x.MinLogMoneyness) && level + strike < x.Forward * Math.Exp(x.MaxLogMoneyness))
            .Select(level => (OnX: Call(x, level + strike), OnY: Call(y, level), Forward: y.Forward - level))
            .ToList();
        var money = x.Forward - y.Forward - strike;
        var lower = hedges.Select(h => Math.Max(h.OnX - h.OnY, money - h.OnX + h.OnY)).Append(0).Max();
        var upper = hedges.Select(h => h.OnX + h.OnY - h.Forward).Append(double.PositiveInfinity).Min();

        var valuation = name.For(trade).Price(trade);
        var onePerCentOfVol = 0.004 * Math.Max(x.Forward * x.AtmVol, y.Forward * y.AtmVol) * Math.Sqrt(market.Expiry);
        if (valuation.Price < lower - onePerCentOfVol || valuation.Price > upper + onePerCentOfVol)
        {
            var expected = name == MethodName.Copula ? WarningKind.ArbitrageRepaired : WarningKind.OutsideBounds;
            Assert.Contains(valuation.Warnings, warning => warning.Kind == expected);
        }

        static double Call(Smile smile, double strike) =>
            Black.Price(OptionType.Call, smile.Forward, strike, smile.VolAtStrike(strike), smile.Expiry);
    }

    /// <summary>
    /// Any joint law of two lognormal legs prices within their bounds, and a faint tilt does not take a price out of them.
    /// </summary>
    [Property]
    internal void APriceOnNearlyFlatSmilesIsNeverCalledOutsideTheBounds(HardMarket market, Lean far, OptionType type)
    {
        var trade = (market with { Strike = new(3 * far.Value) }).Trade;
        var smiles = trade.Smiles.Select(smile => Smile.Flat(smile.Forward, smile.Expiry, smile.AtmVol).Tilted(1e-7));
        var valuation = Method.Lookup.Price(new(trade.Option.WithType(type), smiles, trade.Correlation));
        Assert.DoesNotContain(valuation.Warnings, warning => warning.Kind == WarningKind.OutsideBounds);
    }

    /// <summary>As the strike passes X's forward, no level of Y puts the option at the money, and Y is read at its lowest quote.</summary>
    [Law(50)]
    internal void LookUpIsContinuousWhereALegRunsOutOfLevels(Pair pair)
    {
        var (x, y) = (pair.X.Smile(pair.Expiry), pair.Y.Smile(pair.Expiry, forward: 10));
        Near(At(1 - 1e-9), At(1 + 1e-9), 1e-6);

        double At(double share) => Method.Lookup.Price(SpreadOption.Spread(pair.Expiry, share * x.Forward), x, y, pair.Rho.Value).Price;
    }

    [Law(1500)]
    internal void AConventionWarnsOfAnArbitrageAcrossStrikesAndOfNoOther(HardMarket market, Lean far, OptionType type, byte choice)
    {
        Method method = ((Convention[])[Method.Lookup, Method.Bounded, Method.TwoWeight])[choice % 3];
        var trade = (market with { Strike = new(2 * far.Value) }).Trade;
        var (x, y) = (trade.Smiles[0], trade.Smiles[1]);
        var deviation = Margin(x.Forward * x.AtmVol, y.Forward * y.AtmVol) * Math.Sqrt(market.Expiry);
        var gap = Math.Min(deviation / 2, 0.3 * Math.Max(x.Forward, y.Forward));
        double[] calls =
        [
            .. Enumerable.Range(-1, 3)
            .Select(i => method.Price(trade.Option.WithStrike(trade.Option.Strike + i * gap), x, y, market.Rho).Price)
        ];
        double[] gains =
        [
            calls[1] - calls[0], calls[2] - calls[1], calls[0] - calls[1] - gap, calls[1] - calls[2] - gap,
            2 * calls[1] - calls[0] - calls[2],
        ];

        var warns = method.Price(trade.Option.WithType(type), x, y, market.Rho).Warnings.Any(
            warning => warning.Kind == WarningKind.StrikeArbitrage);
        Assert.True(warns ? gains.Max() > 0 : gains.Max() < 1e-3 * deviation, $"the gain is {gains.Max()}");

        double Margin(double a, double b) => Math.Sqrt(a * a + b * b - 2 * market.Rho * a * b);
    }

    /// <summary>With the weights held where they stand, the rest of a vega is their movement.</summary>
    [Law(600)]
    internal void AVegaThatIsMostlyTheWeightMovingCarriesAWarning(HardMarket market)
    {
        var moving = Method.Bounded.Greeks(market.Trade);
        var held = Method.Linear(Method.Bounded.Price(market.Trade).A.Value).Greeks(market.Trade);
        var vegaShare = (Math.Abs(moving.Vega(0) - held.Vega(0)) + Math.Abs(moving.Vega(1) - held.Vega(1)))
            / (Math.Abs(held.Vega(0)) + Math.Abs(held.Vega(1)));
        var share = Math.Max(vegaShare, Math.Abs(moving.CorrelationSensitivity(0, 1) / held.CorrelationSensitivity(0, 1) - 1));
        var warns = moving.Warnings.Any(warning => warning.Kind == WarningKind.UnsteadyRisk);
        Assert.True(double.IsNaN(share) || (warns ? share > 0.5 : share < 2), $"the weight moves {share} times what the vols do");
    }
}
