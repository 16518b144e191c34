using MathNet.Numerics;
using Pricing.Methods;
using Pricing.Methods.Copula;

namespace Pricing;

/// <summary>The least and the greatest price that two smiles allow an option, under any dependence between its legs.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct PriceBounds
{
    /// <summary>A digital's hedges are tried at this many levels of each leg, out to this score.</summary>
    private const int Levels = 241;

    private const double Reach = 6;

    /// <summary>The two may come in either order.</summary>
    private PriceBounds(double lower, double upper)
    {
        Lower = Math.Min(lower, upper);
        Upper = Math.Max(lower, upper);
    }

    /// <summary>The least undiscounted price.</summary>
    public double Lower { get; }

    /// <summary>The greatest.</summary>
    public double Upper { get; }

    /// <summary>
    /// The bounds for any payoff on two legs. The trade's correlation plays no part. Beyond its quotes, a smile is taken to have the
    /// tails that <see cref="Method.Copula"/> gives it.
    /// </summary>
    /// <exception cref="ArgumentException">The trade does not have two legs of non-zero weight.</exception>
    public static PriceBounds Of(Trade trade) => Of(trade, Method.Copula.NewPricer());

    /// <summary>But for a digital's, the bounds are the prices at which the legs move exactly together and exactly apart.</summary>
    internal static PriceBounds Of(Trade whole, Pricer copula)
    {
        var trade = ActiveLegs.Weighted(whole).Trade with { Dependence = null };
        if (trade.Legs != 2)
        {
            throw Require.Unsupported("the option", $"has {Wording.Counted(trade.Legs, "leg")} of non-zero weight, but bounds need two");
        }

        var isJoint = trade.Option.Expiry > 0 && trade.Smiles.All(smile => smile.AtmVol > 0) && !trade.AsCall().IsDecided;
        return trade.Option.Payoff == Payoff.Digital && isJoint ? OfDigital(trade) : new(At(1), At(-1));

        double At(double correlation) => copula.Value(trade.WithCorrelation(Correlation.FromPair(correlation)));
    }

    /// <summary>
    /// Makarov's bounds. If the strike is split between the legs, the option is paid when both exceed their shares, and only when one
    /// does.
    /// </summary>
    private static PriceBounds OfDigital(Trade trade)
    {
        var amounts = trade.CallAmounts();
        Marginal[] legs = [.. trade.Smiles.Select(smile => new Marginal(smile.Curve, trade.Option.Expiry))];
        double[] sums =
        [
            .. from leg in Enumerable.Range(0, 2)
               from score in Generate.LinearSpaced(Levels, -Reach, Reach)
               let share = amounts[leg] * legs[leg].At(score)
               select Exceeds(leg, share) + Exceeds(1 - leg, trade.CallStrike - share),
        ];
        return new(Math.Max(sums.Max() - 1, 0), Math.Min(sums.Min(), 1));

        double Exceeds(int leg, double level) => BivariateGaussian.Cdf(-Math.Sign(amounts[leg]) * legs[leg].ScoreOf(level / amounts[leg]));
    }
}
