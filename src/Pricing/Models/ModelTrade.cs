using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Models;

/// <summary>
/// An option under a model, as the call on Σ Amounts[i]·(growth of Legs[i]) − Strike. Riskless legs are part of the strike.
/// </summary>
internal sealed class ModelTrade
{
    public ModelTrade(Model model, SpreadOption option, IReadOnlyList<double> forwards)
    {
        option.RequireSpread();
        Require.Length(option.Weights.Count, model.Legs.Count, "option.Weights");
        CheckForwards(model, [.. forwards]);
        var whole = CallForm.Of(option, [.. forwards]);
        double[] risks = [.. whole.Amounts.Select((amount, i) => Math.Abs(amount) * Math.Sqrt(model.MeanVariance(i, option.Expiry)))];

        Expiry = option.Expiry;
        Legs = [.. Enumerable.Range(0, risks.Length).Where(i => risks[i] > 0).OrderByDescending(i => risks[i])];
        Call = whole.Among(Legs);
    }

    public double Expiry { get; }

    /// <summary>The legs that carry risk, the riskiest first.</summary>
    public int[] Legs { get; }

    public CallForm Call { get; }

    public double[] Amounts => Call.Amounts;

    public double Strike => Call.Strike;

    public static void CheckForwards(Model model, ReadOnlySpan<double> forwards)
    {
        Require.Length(forwards.Length, model.Legs.Count, nameof(forwards));
        foreach (var forward in forwards)
        {
            Require.Positive(forward);
        }
    }

    /// <summary>The price if each leg kept its mean variance throughout.</summary>
    public double ConstantVolPrice(Model model)
    {
        var vols = Array.ConvertAll(Legs, leg => Math.Sqrt(model.MeanVariance(leg, Expiry)));
        double[] covariance =
        [
            .. Legs.SelectMany((first, i) => Legs.Select((second, j) => model.Correlation[first, second] * vols[i] * vols[j]))
        ];
        return Call.IsDecided ? Call.Intrinsic : LognormalBasket.Call(Amounts, Strike, covariance);
    }
}
