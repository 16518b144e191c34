namespace Pricing.Portfolios;

/// <summary>A number that is linear in time between some points, and flat beyond them.</summary>
internal sealed record TermStructure(ValueList<double> Times, ValueList<double> Values)
{
    public static TermStructure Empty { get; } = Of([], []);

    /// <summary>Sorts the arrays, which it then owns.</summary>
    public static TermStructure Of(double[] times, double[] values)
    {
        Array.Sort(times, values);
        return new(new(times), new(values));
    }

    public TermStructure With(double time, double value)
    {
        int[] kept = [.. Enumerable.Range(0, Times.Count).Where(i => Times[i] != time)];
        return Of([.. kept.Select(i => Times[i]), time], [.. kept.Select(i => Values[i]), value]);
    }

    public double At(double time)
    {
        var place = Times.Span.BinarySearch(time);
        if (place >= 0)
        {
            return Values[place];
        }

        var later = ~place;
        return later == 0 || later == Times.Count
            ? Values[Math.Min(later, Times.Count - 1)]
            : Values[later - 1] + (Values[later] - Values[later - 1]) * (time - Times[later - 1]) / (Times[later] - Times[later - 1]);
    }
}
