using Pricing.Formulas;

namespace Pricing.Methods.Conventions;

/// <summary>The one weight that a convention chose, and the a* that it would have been unless held. Each is NaN if there is none.</summary>
internal readonly record struct WeightChoice<T>(T A, T Wanted);

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record LinearConvention(double A) : Convention(usesSkews: false)
{
    public override string Name => A switch { 0 => "atm", 1 => "lookup", _ => "linear" };

    public override double? LeastWeight => A;

    public override double? MostWeight => A;

    internal override WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
    {
        weights.Fill(A);
        return new(A, Wanted: A);
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record OptimalConvention() : Convention(usesSkews: true)
{
    public override string Name => "optimal";

    public static ArgumentException AtPole(double denominator) => Require.Broken(
        "the denominator of a*",
        denominator,
        "must not vanish: at this correlation a* is undefined, so use the bounded or two-weight convention");

    [MethodImpl(AggressiveOptimization)]
    internal override WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
    {
        var a = terms.OptimalWeight().Value(terms.Noise());
        weights.Fill(a);
        return new(a, Wanted: a);
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record BoundedConvention(double Lower, double Upper) : Convention(usesSkews: true)
{
    public override string Name => "bounded";

    public override double? LeastWeight => Lower;

    public override double? MostWeight => Upper;

    [MethodImpl(AggressiveOptimization)]
    internal override WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
    {
        var optimal = terms.OptimalWeight().Value(terms.Noise());
        var a = AlosCoulon.Bounded(T.Select(optimal < double.PositiveInfinity, optimal, 1), Lower, Upper);
        weights.Fill(a);
        return new(a, Wanted: optimal);
    }
}

/// <summary>Weights aᵢ are optimal when Σ aᵢ·cᵢ is a*'s numerator, where c are the legs' leverages. These are the nearest to 1.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record TwoWeightConvention() : Convention(usesSkews: true)
{
    public override string Name => "two-weight";

    [MethodImpl(AggressiveOptimization)]
    internal override WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
    {
        var (numerator, denominator) = terms.OptimalWeight();
        var risks = terms.Risks(stackalloc T[weights.Length]);
        T norm = 0, noise = terms.Noise();
        for (var leg = 0; leg < weights.Length; leg++)
        {
            T leverage = terms.Leverage(leg, risks);
            norm += leverage * leverage;
        }

        var hasPower = norm > noise * noise;
        for (var leg = 0; leg < weights.Length; leg++)
        {
            weights[leg] = T.Select(hasPower, 1 + terms.Leverage(leg, risks) * (numerator - denominator) / norm, 1);
        }

        var withoutPower = T.Select(T.Abs(numerator) > 2 * noise, 1, double.NaN);
        return new(T.Select(hasPower, double.NaN, withoutPower), Wanted: double.NaN);
    }
}

/// <summary>The user's own strikes, as functions of the two weighted forwards.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record CustomConvention(Func<double, double, double> StrikeX, Func<double, double, double> StrikeY)
    : Convention(usesSkews: false)
{
    public override string Name => "custom";

    /// <summary>The log-moneyness at which a leg is read.</summary>
    /// <param name="leg">The leg.</param>
    /// <param name="own">Its weighted forward.</param>
    /// <param name="level">The one that would put the option at the money.</param>
    internal Jet PointOf(int leg, in Jet own, in Jet level)
    {
        const double TinyLevel = 1e-12, RelativeStep = 1e-4;

        // A level that is not positive stands for the limit of ever smaller ones.
        var from = own;
        var to = level.Value > 0 ? level : own * TinyLevel;
        if (from.IsConstant && to.IsConstant)
        {
            return LogMoneyness(leg, from.Value, to.Value);
        }

        var step = RelativeStep / (Math.Abs(from.Slope / from.Value) + Math.Abs(to.Slope / to.Value));
        return Jet.ByDifferences(t => LogMoneyness(leg, from.Value + t * from.Slope, to.Value + t * to.Slope), step);
    }

    internal double PointOrNaN(int leg, double own, double level) =>
        Result.Of(() => PointOf(leg, own, level).Value) is { IsOk: true } point ? point.Value : double.NaN;

    /// <summary>It has no weights, so every point is left to <see cref="PointOf"/>.</summary>
    internal override WeightChoice<T> Weigh<T>(in SpreadTerms<T> terms, Span<T> weights)
    {
        weights.Fill(double.NaN);
        return weights.Length == 2
            ? new(double.NaN, double.NaN)
            : throw Require.Unsupported("the option", $"has {weights.Length} legs, but a pair of strike functions prices two");
    }

    private double LogMoneyness(int leg, double own, double level)
    {
        var (function, name) = leg == 0 ? (StrikeX, "strikeX") : (StrikeY, "strikeY");
        var (x, y) = leg == 0 ? (own, level) : (level, own);
        try
        {
            return Elementary.OddLogRatio(Require.Positive(function(x, y), name + "'s strike"), own);
        }
        catch (Exception thrown) when (UsersCode.Failed(thrown))
        {
            throw UsersCode.Blame(FormattableString.Invariant($"{name}, at {x} and {y},"), thrown);
        }
    }
}
