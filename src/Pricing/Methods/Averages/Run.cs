namespace Pricing.Methods.Averages;

/// <summary>
/// Neighbouring fixings on one exposure, which are priced as one term: their geometric mean, scaled to have their own mean. So the number
/// of terms does not grow with the number of days.
/// </summary>
internal sealed class Run
{
    /// <summary>A month has a term for each day. The error of longer runs falls as the square of this number.</summary>
    private const int PerLeg = 32;

    private Run(AverageTrade trade, int index, ReadOnlySpan<Fixing> fixings)
    {
        var exposure = trade.Exposures[index];
        Exposure = index;
        Place = exposure.Place;
        Weight = exposure.Weight * fixings.Length;
        Times = new double[fixings.Length];
        Shares = new double[fixings.Length];

        var growths = 0.0;
        foreach (var fixing in fixings)
        {
            growths += fixing.Growth;
        }

        for (var i = 0; i < fixings.Length; i++)
        {
            Times[i] = fixings[i].Time;
            Shares[i] = trade.HasNormalVols ? 1.0 / fixings.Length : fixings[i].Growth / growths;
        }

        Units = exposure.Weight * growths;
        Amount = Units * exposure.Price;
    }

    /// <summary>The place of what it fixes on.</summary>
    public int Exposure { get; }

    /// <summary>The leg of the contract.</summary>
    public int Place { get; }

    /// <summary>The years to each fixing.</summary>
    public double[] Times { get; }

    /// <summary>Each fixing's share of its risk.</summary>
    public double[] Shares { get; }

    /// <summary>The sum of its fixings' weights.</summary>
    public double Weight { get; }

    /// <summary>The derivative of its amount in its exposure's price.</summary>
    public double Units { get; }

    /// <summary>What it is expected to add to the weighted legs.</summary>
    public double Amount { get; }

    /// <summary>A fixing of today has no risk left, and is a run of its own.</summary>
    public bool IsToday => Times[0] == 0;

    /// <summary>A trade's runs, in the order of its fixings. They are cut by count, so no move of the market changes them.</summary>
    public static Run[] AllOf(AverageTrade trade)
    {
        List<Run> runs = [];
        for (var index = 0; index < trade.Exposures.Count; index++)
        {
            var fixings = trade.Exposures[index].Fixings.Span;
            if (fixings[0].Time == 0)
            {
                runs.Add(new(trade, index, fixings[..1]));
                fixings = fixings[1..];
            }

            var longest = Math.Max(Ceiling(DaysAfterToday(trade, trade.Exposures[index].Place), PerLeg), 1);
            var count = Ceiling(fixings.Length, longest);
            for (var i = 0; i < count; i++)
            {
                runs.Add(new(trade, index, fixings[(i * fixings.Length / count)..((i + 1) * fixings.Length / count)]));
            }
        }

        return [.. runs];
    }

    private static int Ceiling(int dividend, int divisor) => (dividend + divisor - 1) / divisor;

    private static int DaysAfterToday(AverageTrade trade, int place) =>
        trade.Exposures.Sum(each => each.Place != place ? 0 : each.Fixings.Count - (each.Fixings[0].Time == 0 ? 1 : 0));
}
