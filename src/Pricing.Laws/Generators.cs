namespace Pricing.Laws;

/// <summary>The markets that the laws are tried on, for properties of your own. A quarter of their numbers are edge values.</summary>
public static class Generators
{
    private static readonly IArbMap Dials = ArbMap.Default
        .MergeArb(Domains.Levels())
        .MergeArb(Domains.Correlations())
        .MergeArb(Domains.Leans())
        .MergeArb(Domains.Shares());

    /// <summary>Smiles of 13 quotes on forwards near 100, with vols from 10% to 50% and a mild skew either way.</summary>
    public static Gen<Smile> Smiles => Of<Pair>().Generator.Select(pair => pair.X.Smile(pair.Expiry));

    /// <summary>Calls and puts on the difference of two such assets, out to 18 months, at any correlation.</summary>
    public static Gen<Trade> Trades => Of<Pair>().Generator.Select(pair => pair.Trade);

    /// <summary>
    /// Calls near the money on steep smiles of 3 to 50 quotes that are free of arbitrage, out to five years. More than half have a
    /// correlation above 0.9.
    /// </summary>
    public static Gen<Trade> HardTrades => Of<HardMarket>().Generator.Select(market => market.Trade);

    internal static Arbitrary<T> Of<T>() => Dials.ArbFor<T>();
}
