namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record LinearConvention(double A) : Convention(usesSkews: false)
{
    public override string Name => A switch { 0 => "atm", 1 => "lookup", _ => "linear" };

    public override double? LeastWeight => A;

    public override double? MostWeight => A;

    internal override WeightChoice<T> Weigh<T>(in OptimalityCondition<T> condition, ReadOnlySpan<T> leverages, Span<T> weights) =>
        WeightChoice<T>.ForAll(weights, A, wanted: A);
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record OptimalConvention() : Convention(usesSkews: true)
{
    public override string Name => "optimal";

    internal override WeightChoice<T> Weigh<T>(in OptimalityCondition<T> condition, ReadOnlySpan<T> leverages, Span<T> weights)
    {
        var a = condition.Weight(OptimalityCondition.SmileNoise);
        return WeightChoice<T>.ForAll(weights, a, wanted: a);
    }
}

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record BoundedConvention(double Lower, double Upper) : Convention(usesSkews: true)
{
    public override string Name => "bounded";

    public override double? LeastWeight => Lower;

    public override double? MostWeight => Upper;

    [MethodImpl(AggressiveInlining)]
    internal override WeightChoice<T> Weigh<T>(in OptimalityCondition<T> condition, ReadOnlySpan<T> leverages, Span<T> weights)
    {
        var optimal = condition.Weight(OptimalityCondition.SmileNoise);
        var a = T.Select(optimal < double.PositiveInfinity, optimal, 1);
        return WeightChoice<T>.ForAll(weights, T.Select(a < Lower, Lower, T.Select(a > Upper, Upper, a)), wanted: optimal);
    }
}

/// <summary>Of all optimal weights, one for each leg, those nearest to 1.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record TwoWeightConvention() : Convention(usesSkews: true)
{
    public override string Name => "two-weight";

    internal override WeightChoice<T> Weigh<T>(in OptimalityCondition<T> condition, ReadOnlySpan<T> leverages, Span<T> weights)
    {
        T norm = 0;
        foreach (var leverage in leverages)
        {
            norm += leverage * leverage;
        }

        var noise = condition.LargestVol * OptimalityCondition.SmileNoise;
        var hasPower = norm > noise * noise;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = T.Select(hasPower, 1 + leverages[i] * (condition.Numerator - condition.Denominator) / norm, 1);
        }

        var withoutPower = T.Select(condition.Matters(condition.Numerator, 2 * OptimalityCondition.SmileNoise), 1, double.NaN);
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

    internal override WeightChoice<T> Weigh<T>(in OptimalityCondition<T> condition, ReadOnlySpan<T> leverages, Span<T> weights)
    {
        weights.Clear();
        return weights.Length == 2
            ? WeightChoice<T>.None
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
