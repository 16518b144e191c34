using static System.FormattableString;

namespace Pricing.Laws;

/// <summary>Alòs and Coulon's short-time optimality, of orders zero and one, against exact Heston prices.</summary>
internal sealed class LawsOfShortTimes(Method method, Func<Trade, bool>? where)
{
    /// <summary>In years: about nine hours, and five minutes.</summary>
    private const double Longer = 1e-3, Shorter = 1e-5;

    /// <summary>Between the two expiries, an error that vanishes even as slowly as √T falls to a tenth.</summary>
    private const double LeastFall = 2;

    /// <summary>As a share of the price. A method's own numerical error may be this large, and need not fall.</summary>
    private const double NegligiblePrice = 1e-3;

    /// <summary>In vol per unit of log-moneyness. The legs' own skews reach 0.7.</summary>
    private const double NegligibleSlope = 5e-3;

    private readonly Method method = method ?? throw new ArgumentNullException(nameof(method));

    public Law Level() => Of(
        "at-the-money",
        "Against exact Heston, the relative error at the money vanishes as the expiry shrinks.",
        NegligiblePrice,
        (probe, market, trade) => probe.Price(trade) / market.ExactPrice(trade) - 1);

    public Law Slope() => Of(
        "first-order",
        "Against exact Heston, the error in the implied vol's slope vanishes as the expiry shrinks.",
        NegligibleSlope,
        SlopeError);

    /// <summary>In ln F_Y, by a central difference over half a standard deviation to each side.</summary>
    private static double SlopeError(Probe probe, HestonMarket market, Trade trade)
    {
        var move = ImpliedVol(trade, market.ExactPrice(trade)) * Math.Sqrt(trade.Option.Expiry) / 2;
        return (VolError(move) - VolError(-move)) / (2 * move);

        double VolError(double logMoneyness)
        {
            var moved = trade.WithSmile(1, trade.Smiles[1].WithForward(HestonMarket.Forward * Math.Exp(logMoneyness)));
            return ImpliedVol(moved, probe.Price(moved)) - ImpliedVol(moved, market.ExactPrice(moved));
        }
    }

    private static double ImpliedVol(Trade trade, double price) =>
        Black.ImpliedVol(OptionType.Call, trade.Smiles[0].Forward, trade.Smiles[1].Forward, price, trade.Option.Expiry);

    private Law Of(string name, string statement, double negligible, Func<Probe, HestonMarket, Trade, double> error) =>
        Law.Of<HestonMarket>(name, statement, market => market.IsClearOfThePole && new Probe(method, where).Run(probe =>
        {
            var shorter = error(probe, market, market.AtTheMoney(Shorter));
            var longer = error(probe, market, market.AtTheMoney(Longer));
            if (!(Math.Abs(shorter) <= Math.Max(Math.Abs(longer) / LeastFall, negligible)))
            {
                throw new LawException(
                    Invariant($"the error is {longer:G3} at expiry {Longer:0e0}, and still {shorter:G3} at {Shorter:0e0}"));
            }
        }));
}
