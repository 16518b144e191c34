namespace Pricing.Laws;

/// <summary>A smile from quotes, flat or skewed either way, whose shape is that of a mild stochastic vol.</summary>
internal sealed record Asset(Lean Forward, Share Vol, Lean Skew)
{
    public double AtmVol => 0.1 + 0.4 * Vol.Value;

    public Smile Smile(double expiry, double? forward = null)
    {
        var (level, deviation) = (forward ?? 100 * Math.Exp(0.2 * Forward.Value), AtmVol * Math.Sqrt(Math.Max(expiry, 1e-4)));
        double[] distances = [.. Enumerable.Range(-6, 13).Select(i => i / 2.0)];
        return Pricing.Smile.FromQuotes(
            level,
            expiry,
            distances.Select(z => level * Math.Exp(z * deviation)),
            distances.Select(z => AtmVol * (1 + Skew.Value * 0.08 * z + Math.Abs(Skew.Value) * 0.01 * z * z)));
    }
}

/// <summary>An option on two assets with a strike of either sign, or none.</summary>
internal sealed record Pair(Asset X, Asset Y, Rho Rho, Share Time, Lean Strike, OptionType Type)
{
    public double Expiry => 0.02 + 1.5 * Time.Value;

    public Trade Trade => new(SpreadOption.Spread(Expiry, 25 * Strike.Value, Type), X.Smile(Expiry), Y.Smile(Expiry), Rho.Value);
}
