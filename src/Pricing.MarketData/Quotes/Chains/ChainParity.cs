using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>What put-call parity says of one expiry of a chain: its forward, its discount factor, and so the units of its prices.</summary>
internal sealed class ChainParity
{
    /// <summary>A pair whose own forward is further than this factor from the spot, or from the others', is from before a split.</summary>
    private const double StaleFactor = 1.4;

    /// <summary>
    /// A fit whose residuals are below this share of what its slope explains over a tenth of the forward is a clean line.
    /// </summary>
    private const double Clean = 0.1;

    private readonly ParityPair[] pairs;
    private readonly double years;

    public ChainParity(IEnumerable<ListedOption> usable, double years, double? spot = null)
    {
        this.years = years;
        var distinct = usable.DistinctBy(option => (option.Type, option.Strike)).ToLookup(option => option.Type);
        ParityPair[] all =
        [
            .. distinct[OptionType.Call].Join(
                distinct[OptionType.Put],
                call => call.Strike,
                put => put.Strike,
                (call, put) => new ParityPair(call.Strike, call.Mid, put.Mid, call.Ask - call.Bid + put.Ask - put.Bid)),
        ];
        var near = Array.FindAll(all, pair => spot is { } level && IsNear(pair, level));
        pairs = near.Length > 0 ? near : all;
        Free = Try(discount: null);
    }

    /// <summary>The line with a slope of its own, whatever that is.</summary>
    public PutCallParity? Free { get; }

    /// <summary>Whether the prices lie on a line, though not with any slope that a discount factor has.</summary>
    public bool HasOtherUnits => Free is { } line && !IsPlausible(line.DiscountFactor) && line.DiscountFactor is < 0.2 or > 5
        && line.RmsError < Clean * line.DiscountFactor * line.Forward / 10;

    public bool ShowsEarlyExercise => ParityBend.Shows(pairs, years);

    /// <summary>The standard error of that slope, for pairs that lie about a tenth of the forward from it.</summary>
    public double SlopeError => Free is { } line ? line.RmsError / (line.Forward / 10 * Math.Sqrt(line.Pairs)) : double.PositiveInfinity;

    /// <summary>The forward and the discount factor, or null if the pairs give none.</summary>
    public PutCallParity? Fit(double? discount) =>
        discount is not null ? Try(discount) : Free is { } line && IsPlausible(line.DiscountFactor) ? line : null;

    /// <summary>A remark if many pairs agree on a quite different forward, as after a split.</summary>
    public string? Rival(double forward)
    {
        var others = Array.FindAll(pairs, pair => !IsNear(pair, forward));
        return others.Length >= 3 && 4 * others.Length >= pairs.Length
            ? Invariant($"{others.Length} of {pairs.Length} strikes give a forward near {others.Select(ForwardOf).Median():G4}")
            : null;
    }

    private static double ForwardOf(ParityPair pair) => pair.Call - pair.Put + pair.Strike;

    /// <summary>Discounting moves a far pair's own forward by a share of its distance.</summary>
    private static bool IsNear(ParityPair pair, double level) =>
        Math.Abs(ForwardOf(pair) - level) < (StaleFactor - 1) * Math.Max(level, Math.Abs(pair.Strike - level));

    /// <summary>Beyond the noise of a short expiry, a rate outside −10% to 100% is a failed fit.</summary>
    private bool IsPlausible(double discount) =>
        -Math.Log(discount) is var interest && interest > -0.03 - 0.1 * Math.Min(years, 5) && interest < 0.03 + years;

    private PutCallParity? Try(double? discount) =>
        Result.Of(() => PutCallParity.Fit(pairs, discount)).Match<PutCallParity?>(fit => fit, _ => null);
}
