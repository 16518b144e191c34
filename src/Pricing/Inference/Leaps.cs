using static Pricing.Inference.Robust;

namespace Pricing.Inference;

/// <summary>
/// One asset's very large moves, told apart as bad prints, splits and real ones. Move i runs from day i to day i + 1.
/// A move's own part is what the other asset's move does not explain.
/// </summary>
internal sealed class Leaps
{
    /// <summary>A leap is above this size in the log, and its own part above so many usual deviations. News seldom does both.</summary>
    private const double LeastSize = 0.1, LeastScore = 8;

    /// <summary>What is usual is measured this many days to either side too, since large moves are usual in a crisis.</summary>
    private const int Nearby = 10;

    /// <summary>Noise seldom exceeds so many deviations. The narrow bound tests bad prints, since a crash can look much like one.</summary>
    private const double NarrowNoise = 2.5, WideNoise = 3.5;

    /// <summary>Shares of a leap: one too slight to be a reaction to it, and one too large to be an accident.</summary>
    private const double Slight = 0.1, Half = 0.5;

    /// <summary>The most days that bad prints last, and that a crash is given to start its recovery.</summary>
    private const int LongestRun = 3;

    /// <summary>Splits from two for one up come in any ratio, so a price that changes by this factor needs no usual one.</summary>
    private const double AnyRatio = 1.8;

    /// <summary>A price that changes by this factor in a day is never taken as real. Oil's worst day in 2020 halved it.</summary>
    private const double AbsurdRatio = 4;

    /// <summary>What the usual splits below two for one multiply a price by. Others are much rarer than real moves of their size.</summary>
    private static readonly double[] SmallSplits = [4.0 / 5, 3.0 / 4, 2.0 / 3, 3.0 / 5, 3.0 / 2];

    private readonly double[] moves, others, own;
    private readonly double otherDeviation, ownDeviation;

    public Leaps(SharedDay[] days, int leg)
    {
        moves = SharedDay.Returns(days, leg);
        others = SharedDay.Returns(days, 1 - leg);
        otherDeviation = Deviation(others);
        var slope = otherDeviation > 0 ? SharedDay.RankCorrelation(days) * Deviation(moves) / otherDeviation : 0;
        own = [.. moves.Zip(others, (move, other) => move - slope * other)];
        ownDeviation = Deviation(own);
    }

    public IEnumerable<int> All => Enumerable.Range(0, moves.Length).Where(IsLeap);

    /// <summary>How many bad prints follow a leap: prices that jump back to where they were, while the other asset takes no part.</summary>
    public int BadPrintsAfter(int leap)
    {
        var run = Enumerable.Range(1, Math.Min(LongestRun, moves.Length - 1 - leap)).FirstOrDefault(days => IsUndone(leap, leap + days));
        return run > 0 && (IsAbsurd(leap) || !IsRoundTripShared(leap, leap + run)) ? run : 0;
    }

    /// <summary>Whether a leap is the asset's alone, lasts, and has the size of a split or a reverse split.</summary>
    public bool IsSplit(int leap) => IsAbsurd(leap) || (HasSplitSize(leap) && !IsShared(leap) && !IsRetraced(leap));

    /// <summary>Whether the other asset took part. One that closes at another hour may do so a day before or after.</summary>
    public bool IsShared(int leap) =>
        Math.Abs(others[leap]) > Math.Max(WideNoise * otherDeviation, Slight * Size(leap))
        || Around(others, leap, 1).Any(other => Math.Abs(other) > Math.Max(WideNoise * otherDeviation, Half * Size(leap)));

    private static double[] Around(double[] values, int middle, int reach) =>
        values[Math.Max(middle - reach, 0)..Math.Min(middle + reach + 1, values.Length)];

    private double Size(int move) => Math.Abs(moves[move]);

    private double Usual(int move) => Math.Max(ownDeviation, Deviation(Around(own, move, Nearby)));

    private bool IsAbsurd(int move) => Size(move) > Math.Log(AbsurdRatio);

    private bool IsLeap(int move) => Size(move) > LeastSize && Math.Abs(own[move]) > LeastScore * Usual(move);

    private bool IsUndone(int leap, int back)
    {
        var left = Math.Abs(own[leap..(back + 1)].Sum());
        var noise = NarrowNoise * Usual(leap) * Math.Sqrt(back + 1 - leap);
        return Size(back) > Half * Size(leap) && left < Math.Clamp(noise, Slight * Size(leap), Half * Size(leap));
    }

    /// <summary>The other asset's fall and rebound may each be ordinary, and yet be too much together.</summary>
    private bool IsRoundTripShared(int leap, int back)
    {
        var swing = Math.Abs(others[leap] - others[back]) / 2;
        return swing > Math.Max(NarrowNoise * otherDeviation / Math.Sqrt(2), Slight * Size(leap)) || IsShared(leap);
    }

    private bool HasSplitSize(int leap) =>
        Size(leap) > Math.Log(AnyRatio)
        || SmallSplits.Any(factor => Math.Abs(own[leap] - Math.Log(factor)) < WideNoise * Usual(leap));

    /// <summary>Whether the next days take back part of the leap, as after a crash, or the leap is itself such a rebound.</summary>
    private bool IsRetraced(int leap) => Enumerable.Range(1, LongestRun).Any(days =>
    {
        var before = own[Math.Max(leap - days, 0)..leap].Sum();
        var after = own.Skip(leap + 1).Take(days).Sum();
        var least = Math.Max(WideNoise * Usual(leap) * Math.Sqrt(days), Slight * Size(leap));
        var against = -Math.Sign(moves[leap]);
        return against * before > least || against * after > least;
    });
}
