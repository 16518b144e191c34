namespace Pricing.Portfolios;

/// <summary>The correlation that a position gives for two of its legs. The first is the earlier.</summary>
internal sealed record OwnPair(int First, int Second, Correlation Matrix)
{
    public double Value => Matrix[0, 1];
}
