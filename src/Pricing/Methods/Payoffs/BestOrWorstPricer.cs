using Pricing.Formulas;
using Pricing.Methods.Conventions;
using Pricing.Methods.SharedVol;

namespace Pricing.Methods.Payoffs;

/// <summary>
/// Options on the larger or smaller of two legs. The method values the <see cref="LesserPayoff"/>, and the vanillas are the smiles'
/// own. So a best-of and a worst-of option add up to exactly those two vanillas.
/// </summary>
internal sealed class BestOrWorstPricer(Pricer spreads) : IPayoffPricer
{
    public double Value(Trade trade)
    {
        var onX = VanillaPrice(trade, 0, trade.Option.Strike);
        var onY = VanillaPrice(trade, 1, trade.Option.Strike);

        // A fit misses the smiles a little, and must not make the lesser payoff worth more than either.
        var lesser = Math.Min(Lesser(trade), Math.Min(onX, onY));
        return LesserPayoff.Is(trade.Option.Payoff, trade.Option.Type) ? lesser : onX + onY - lesser;
    }

    public Valuation Price(Trade trade)
    {
        var price = Value(trade);
        var ofFit = NeedsMethod(trade) ? spreads.Price(Opposed(trade).WithCallStrike(0)).Warnings : [];
        var ofVanillas = Enumerable.Range(0, 2)
            .Where(leg => !trade.Smiles[leg].Curve.IsFlat)
            .SelectMany(leg =>
                new ConventionPricer(Method.Lookup).Price(Vanilla(trade, leg, trade.Option.Strike)).Warnings
                    .Select(found => found.Renumbered([leg])));
        return new(price, new([.. ofFit.Where(warning => warning.Kind != WarningKind.OutsideBounds), .. ofVanillas]));
    }

    public Greeks Greeks(Trade trade, Sticky sticky)
    {
        if (trade.Option.Expiry == 0 || trade.Smiles.All(smile => smile.AtmVol == 0))
        {
            return GreeksWithoutVariance(trade);
        }

        // A convention prices flat smiles but not tilted ones, so there the skew sensitivities are those of a shared vol.
        var valuation = Price(trade);
        var pricer = trade.IsLognormal && !spreads.FitsSmiles ? new BestOrWorstPricer(new SharedVolPricer()) : this;
        var table = new DifferenceGreeks(Opposed(trade), valuation.Price, pricer.Value, pricer.Value).All(sticky);
        return new(table, (ValueList<Warning>)valuation.Warnings);
    }

    private static double Size(Trade trade, int leg) => Math.Abs(trade.Option.Weights[leg]) * trade.Smiles[leg].Forward;

    /// <summary>The trade with one leg long and one short, as the gap between them that decides the payoff.</summary>
    private static Trade Opposed(Trade trade) => trade.WithOption(
        trade.Option.WithWeights([Math.Abs(trade.Option.Weights[0]), -Math.Abs(trade.Option.Weights[1])], trade.Option.Strike));

    private static Trade Vanilla(Trade trade, int leg, double strike) =>
        new(
            SpreadOption.FromWeights(trade.Option.Expiry, strike, [Math.Abs(trade.Option.Weights[leg])], trade.Option.Type),
            trade.Smiles[leg]);

    private static double VanillaPrice(Trade trade, int leg, double strike) =>
        Reading.SpreadOf(Method.Lookup, Vanilla(trade, leg, strike)).Price();

    private static bool NeedsMethod(Trade trade) =>
        !trade.IsLognormal && trade.Option.Expiry > 0 && trade.Smiles.All(smile => smile.AtmVol > 0);

    /// <summary>The leg that sets the payoff is known, so the option is that leg's vanilla, unless the two are level.</summary>
    private static Greeks GreeksWithoutVariance(Trade trade)
    {
        var gap = Size(trade, 0) - Size(trade, 1);
        var leg = gap > 0 == (trade.Option.Payoff == Payoff.BestOf) ? 0 : 1;
        var greeks = Method.Lookup.Greeks(Vanilla(trade, leg, trade.Option.Strike)).SpreadOver(2, [leg]);
        if (gap != 0 || greeks.Price == 0)
        {
            return greeks;
        }

        var table = greeks.ToTable();
        return new(table, new([table.MarkKink([1, -1], hasVol: trade.Smiles.Any(smile => smile.AtmVol > 0))]));
    }

    private double Lesser(Trade trade)
    {
        var option = trade.Option;
        if (NeedsMethod(trade))
        {
            return spreads.Lesser(trade);
        }

        if (trade.IsLognormal || option.Expiry == 0)
        {
            var root = Math.Sqrt(option.Expiry);
            return new LesserPayoff(option.Sign, option.Strike)
                .Lognormal(
                    Size(trade, 0), Size(trade, 1), trade.Smiles[0].AtmVol * root, trade.Smiles[1].AtmVol * root, trade.Correlation[0, 1]);
        }

        // A riskless leg caps the other's payoff, which makes a call spread or a put spread.
        var risky = trade.RiskiestLeg();
        var level = Size(trade, 1 - risky);
        var cap = option.Type == OptionType.Call ? Math.Max(level, option.Strike) : Math.Min(level, option.Strike);
        return VanillaPrice(trade, risky, option.Strike) - VanillaPrice(trade, risky, cap);
    }
}
