namespace Pricing;

internal sealed partial record LinearConvention(double A) : Convention
{
    public override string Name => A switch { 0 => "atm", 1 => "lookup", _ => "linear" };

    public override double? LeastWeight => A;

    public override double? MostWeight => A;

    internal override WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights)
    {
        weights.Fill(A);
        return new(A);
    }
}

internal sealed partial record OptimalConvention : Convention
{
    public override string Name => "optimal";

    internal override bool UsesSkews => true;

    internal override WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights)
    {
        var a = condition.Weight(OptimalityCondition.SmileNoise)
            ?? throw Require.Broken(
                "the denominator of a*",
                condition.Denominator.Value,
                "must not vanish: at this correlation a* is undefined, so use the bounded or two-weight convention");
        weights.Fill(a);
        return new(a.Value);
    }
}

internal sealed partial record BoundedConvention(double Lower, double Upper) : Convention
{
    public override string Name => "bounded";

    public override double? LeastWeight => Lower;

    public override double? MostWeight => Upper;

    internal override bool UsesSkews => true;

    internal override WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights)
    {
        var optimal = condition.Weight(OptimalityCondition.SmileNoise);
        var a = Jet.Clamp(optimal ?? 1, Lower, Upper);
        weights.Fill(a);
        return optimal is not { Value: var unbounded } ? new(a.Value, WarningKind.WeightUndefined)
            : Math.Abs(unbounded - a.Value) > 1e-9 ? new(a.Value, WarningKind.WeightBounded, unbounded)
            : new(a.Value);
    }
}

/// <summary>Of all optimal weights, one for each leg, those nearest to 1.</summary>
internal sealed partial record TwoWeightConvention : Convention
{
    public override string Name => "two-weight";

    internal override bool UsesSkews => true;

    internal override WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights)
    {
        Jet norm = 0;
        foreach (var leverage in leverages)
        {
            norm += leverage * leverage;
        }

        var powerless = condition.Vanishes(Math.Sqrt(norm.Value), OptimalityCondition.SmileNoise);
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = powerless ? 1 : 1 + leverages[i] * (condition.Numerator - condition.Denominator) / norm;
        }

        return powerless && !condition.Vanishes(condition.Numerator, 2 * OptimalityCondition.SmileNoise)
            ? new(1, WarningKind.WeightUndefined)
            : default;
    }
}

/// <summary>The user's own strikes, as functions of the two weighted forwards.</summary>
internal sealed partial record CustomConvention(Func<double, double, double> StrikeX, Func<double, double, double> StrikeY) : Convention
{
    public override string Name => "custom";

    internal override bool IsLinear => false;

    internal override Jet? PointOf(int leg, in Jet weight, in Jet own, in Jet level)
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

    internal override WeightChoice Weigh(in OptimalityCondition condition, ReadOnlySpan<Jet> leverages, Span<Jet> weights) =>
        weights.Length == 2
            ? default
            : throw Require.Unsupported("the option", $"has {weights.Length} legs, but a pair of strike functions prices two");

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
