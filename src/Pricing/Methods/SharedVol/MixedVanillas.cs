using Pricing.Formulas;

namespace Pricing.Methods.SharedVol;

/// <summary>
/// Out-of-the-money options on one leg of a mixture, whose forwards average 1. One density and two of Mills' ratios give a scenario's
/// price, delta and vega, to about ten digits: a fit needs no more.
/// </summary>
internal readonly ref struct MixedVanillas<T>
    where T : unmanaged, ILanes<T>
{
    private const int Count = VolLaw.Count;

    private readonly ReadOnlySpan<double> forwards, totalVols;
    private readonly Span<double> logForwards;

    /// <param name="forwards">The leg's forward in each scenario.</param>
    /// <param name="totalVols">The total vol that it has left in each.</param>
    /// <param name="room">Stack memory, with a place for each scenario.</param>
    [MethodImpl(AggressiveOptimization)]
    public MixedVanillas(ReadOnlySpan<double> forwards, ReadOnlySpan<double> totalVols, Span<double> room)
    {
        this.forwards = forwards;
        this.totalVols = totalVols;
        logForwards = room;
        for (var k = 0; k < Count; k += T.Count)
        {
            logForwards.Set(k, Elementary.Log(forwards.At<T>(k)));
        }
    }

    /// <summary>Returns the price, and writes its derivatives in every scenario's log-forward, and then in every one's total vol.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public double Price(double strike, double logStrike, Span<double> slopes)
    {
        Span<double> distances = stackalloc double[Count];
        for (var k = 0; k < Count; k += T.Count)
        {
            distances.Set(k, BlackFormula.Distance(T.Abs(logForwards.At<T>(k) - logStrike), totalVols.At<T>(k)));
        }

        Span<double> densities = stackalloc double[Count];
        Span<double> nearTails = stackalloc double[Count];
        Span<double> farTails = stackalloc double[Count];
        BlackFormula.QuickTails<T>(distances, totalVols, densities, nearTails, farTails);
        return Mix(logStrike > 0 ? OptionType.Call : OptionType.Put, strike, densities, nearTails, farTails, slopes);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private double Mix(
        OptionType option,
        double strike,
        ReadOnlySpan<double> densities,
        ReadOnlySpan<double> nearTails,
        ReadOnlySpan<double> farTails,
        Span<double> slopes)
    {
        T type = (int)option;
        var weights = VolLaw.Weights;
        var price = default(FourSums<T>);
        for (var k = 0; k < Count; k += T.Count)
        {
            T forward = forwards.At<T>(k), weight = weights.At<T>(k);
            T near = nearTails.At<T>(k), far = farTails.At<T>(k);
            price.Add(Count - k, BlackFormula.FromShare(type, forward, strike, share: near - far) * weight);

            // The forward times the delta, which for a put is a call's less 1.
            T hedge = T.Select(forward < strike, forward * (near - type), forward * (1 - type) - far * strike);
            slopes.Set(k, hedge * weight);
            slopes.Set(Count + k, T.Min(forward, strike) * densities.At<T>(k) * weight);
        }

        return price.Total();
    }
}
