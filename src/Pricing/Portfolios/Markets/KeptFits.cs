using System.Collections.Concurrent;
using Pricing.Methods;

namespace Pricing.Portfolios;

/// <summary>
/// The fits that a market keeps between calls, and shares with every market made from it. Each is found by all its inputs, so it is
/// what a fresh fit would be, and takes no part in comparing markets. Only the latest are kept, so memory stays bounded.
/// </summary>
internal sealed class KeptFits
{
    /// <summary>A fit of marks keeps some 300 kB, and a screen or a blend of two fits far less.</summary>
    private const int MarkFitsPerGeneration = 64, SmallPerGeneration = 1024;

    private readonly ConcurrentDictionary<Method, Pricer> pricers = new();

    /// <summary>The marks of the market that was last priced, as they were read.</summary>
    public Memo Marking { get; } = new();

    public FitCache<object, object> OfMarks { get; } = new(fit: null, MarkFitsPerGeneration);

    public FitCache<object, object> Small { get; } = new(fit: null, SmallPerGeneration);

    /// <summary>Only a method that fits whole smiles has anything to keep.</summary>
    public Pricer PricerOf(Method method)
    {
        if (pricers.TryGetValue(method, out var kept))
        {
            return kept;
        }

        var pricer = method.NewPricer();
        return pricer.FitsSmiles ? pricers.GetOrAdd(method, pricer) : pricer;
    }

    public override bool Equals(object? obj) => obj is KeptFits;

    public override int GetHashCode() => 0;
}
