using Pricing.Formulas;
using Pricing.Smiles;

namespace Pricing.Methods.Copula;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record CopulaMethod : Method
{
    public override string Name => "copula";

    internal override Pricer NewSpreadPricer() => new CopulaPricer();

    private sealed class CopulaPricer : FittedPricer
    {
        /// <summary>A repair that moves no price by more than this much vol at the money is not worth a word.</summary>
        private const double LeastRepair = 5e-5;

        private const double MostUnquoted = 0.3;

        /// <summary>A pair's lines take about 150 kB, and several times that near a correlation of ±1.</summary>
        private const int PairsPerGeneration = 32;

        private readonly FitCache<(SmileCurve Curve, double Expiry), Marginal> marginals = new(key => new Marginal(key.Curve, key.Expiry));

        private readonly FitCache<(Marginal X, Marginal Y, double Sign, Correlation Correlation), (LatticeLines, double)[]> pairs =
            new(key => GaussianCopula.LinesOf([1, key.Sign], [key.X, key.Y], key.Correlation), PairsPerGeneration);

        public override double Lesser(Trade trade) =>
            new CopulaPair(Array.ConvertAll(trade.CallAmounts(), Math.Abs), MarginalsOf(trade), trade.Correlation[0, 1])
                .Lesser(new(trade.Option.Sign, trade.Option.Strike));

        protected override double FittedValue(Trade trade)
        {
            var amounts = trade.CallAmounts();
            var legs = MarginalsOf(trade);
            var sign = amounts[0] > 0 == amounts[1] > 0 ? 1 : -1;
            return legs is [var x, var y]
                ? GaussianCopula.Call(amounts, trade.CallStrike, pairs[(x, y, sign, trade.Correlation)])
                : GaussianCopula.Call(amounts, trade.CallStrike, legs, trade.Correlation);
        }

        protected override IEnumerable<Warning> WarningsOf(Trade trade, double price)
        {
            foreach (var (leg, marginal) in MarginalsOf(trade).Index())
            {
                var repair = marginal.Repair * trade.SmileOf(leg).Curve.Magnification / (Gaussian.Peak * Math.Sqrt(trade.Option.Expiry));
                if (repair > LeastRepair)
                {
                    yield return Warning.OnLeg(WarningKind.ArbitrageRepaired, leg, FormattableString.Invariant(
                        $"smile holds an arbitrage, whose repair moved a price by the worth of {100 * repair:0.###} vol points at ")
                            + "the money");
                }

                if (marginal.Unquoted > MostUnquoted)
                {
                    yield return Warning.OnLeg(WarningKind.BeyondQuotes, leg, FormattableString.Invariant(
                        $"quotes leave {100 * marginal.Unquoted:0}% of its distribution to one extrapolated tail"));
                }
            }
        }

        protected override double[] SkewsOnFlatVols(Trade trade) => SkewsByFormula(trade, SkewOnFlatVols);

        /// <summary>
        /// A tilt adds a square of the leg's normal score to its log. Under the leg's own measure, that is the second derivative
        /// of its delta along the move that the score gives to all the forwards.
        /// </summary>
        private static double SkewOnFlatVols(FlatSpread spread, GreeksTable flat, int leg)
        {
            var step = FlatStep / Math.Sqrt(spread.Expiry);
            var vegaSlope = (VegaPerAmount(step) - VegaPerAmount(-step)) / (2 * step) * spread.Amounts[leg];
            var vol = spread.Vols[leg];
            return vol * (vegaSlope + vol * spread.Expiry * flat.Vega(leg) / 2);

            double VegaPerAmount(double move)
            {
                double[] amounts = [.. spread.Amounts.Select((amount, j) => amount * Math.Exp(move * Loading(j)))];
                return (spread with { Amounts = amounts }).RelativeGreeks().Vega(leg) / amounts[leg];
            }

            double Loading(int other) => spread.Correlation[leg, other] * spread.Vols[other] * spread.Expiry;
        }

        private Marginal[] MarginalsOf(Trade trade) => [.. trade.Smiles.Select(smile => marginals[(smile.Curve, trade.Option.Expiry)])];
    }
}
