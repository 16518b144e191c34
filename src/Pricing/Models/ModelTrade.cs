namespace Pricing;

/// <summary>An option under a model, as the call on Σ Amounts[i]·(growth of Legs[i]) − Strike. Riskless legs are part of the strike.</summary>
internal sealed class ModelTrade
{
    public ModelTrade(Model model, SpreadOption option, IReadOnlyList<double> forwards)
    {
        Require.Length(option.Weights.Count, model.Legs.Count, "option.Weights");
        CheckForwards(model, [.. forwards]);
        var amounts = forwards.Select((forward, i) => Require.Finite(option.Sign * option.Weights[i] * forward, "weight times forward")).ToArray();
        var risks = amounts.Select((amount, i) => Math.Abs(amount) * Math.Sqrt(model.MeanVariance(i, option.Expiry))).ToArray();
        var all = Enumerable.Range(0, amounts.Length);

        Expiry = option.Expiry;
        Legs = [.. all.Where(i => risks[i] > 0).OrderByDescending(i => risks[i])];
        Amounts = Array.ConvertAll(Legs, i => amounts[i]);
        Strike = (option.Sign * option.Strike) - all.Except(Legs).Sum(i => amounts[i]);
    }

    public double Expiry { get; }

    /// <summary>The legs that carry risk, the riskiest first.</summary>
    public int[] Legs { get; }

    public double[] Amounts { get; }

    public double Strike { get; }

    public double Intrinsic => Math.Max(Amounts.Sum() - Strike, 0);

    /// <summary>Whether the option is always or never exercised, and so worth its intrinsic value.</summary>
    public bool IsDecided => (Strike <= 0 && Amounts.All(amount => amount > 0)) || (Strike >= 0 && Amounts.All(amount => amount < 0));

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
        double[] covariance = [.. Legs.SelectMany((first, i) => Legs.Select((second, j) => model.Correlation[first, second] * vols[i] * vols[j]))];
        return IsDecided ? Intrinsic : LognormalBasket.Call(Amounts, Strike, covariance);
    }
}
