using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The result columns of <c>pricing price</c>, each with the way to its value. They depend only on the book's header, so rows can stream.</summary>
internal sealed class PriceColumns
{
    private readonly int legs;
    private readonly bool repeatsPairs;
    private readonly List<Func<PricedRow, double?>> values = [];

    /// <param name="legs">How many legs the book has columns for.</param>
    /// <param name="hasGreeks">Whether the Greeks are wanted.</param>
    /// <param name="repeatsPairs">Whether a two-leg row fills <c>cross_gamma_12</c> as well as <c>cross_gamma</c>, for programs that read either.</param>
    public PriceColumns(int legs, bool hasGreeks, bool repeatsPairs)
    {
        (this.legs, this.repeatsPairs) = (legs, repeatsPairs);
        Add("price", answer => answer.Price);
        Add("value", answer => answer.Value);
        Add("a", answer => answer.Working?.A);
        AddByLeg("lookup_strike", (answer, leg) => ItemOf(answer.Working?.LookupStrikes, leg));
        AddByLeg("vol", (answer, leg) => ItemOf(answer.Working?.LegVols, leg));
        Add("spread_vol", answer => answer.Working?.SpreadVol);
        if (hasGreeks)
        {
            AddGreek("delta", (greeks, leg) => greeks.Delta(leg));
            AddGreek("gamma", (greeks, leg) => greeks.Gamma(leg));
            AddPairGreek("cross_gamma", (greeks, first, second) => greeks.CrossGamma(first, second));
            AddGreek("vega", (greeks, leg) => greeks.Vega(leg));
            AddGreek("skew_sensitivity", (greeks, leg) => greeks.SkewSensitivity(leg), needsSmile: true);
            AddPairGreek("correlation_sensitivity", (greeks, first, second) => greeks.CorrelationSensitivity(first, second));
            Add("theta", answer => answer.Greeks?.Theta);
        }
    }

    public List<string> Names { get; } = ["method"];

    public void Write(RowReport report, PricedRow answer)
    {
        var record = report.Start(answer.Row.Id).Text(answer.MethodName);
        foreach (var value in values)
        {
            record.Number(value(answer));
        }

        report.End(answer.Warnings, answer.Error);
    }

    private static double? ItemOf(IReadOnlyList<double>? list, int leg) => leg >= 0 && leg < list?.Count ? list[leg] : null;

    /// <summary>The place of the book's leg among those that the kernel saw, or -1.</summary>
    private static int PlaceOf(BookRow row, int leg)
    {
        var place = row.Legs.Length - 1;
        while (place >= 0 && row.Legs[place].Index != leg)
        {
            place--;
        }

        return place;
    }

    private void Add(string name, Func<PricedRow, double?> value)
    {
        Names.Add(name);
        values.Add(value);
    }

    private void AddByLeg(string name, Func<PricedRow, int, double?> value)
    {
        for (var i = 0; i < legs; i++)
        {
            var leg = i;
            Add($"{name}_{leg + 1}", answer => leg < answer.Row.LegCount ? value(answer, PlaceOf(answer.Row, leg)) : null);
        }
    }

    /// <summary>The price does not depend on a leg of zero weight, so that leg's Greeks are truly 0.</summary>
    private void AddGreek(string name, Func<Greeks, int, double> greek, bool needsSmile = false) =>
        AddByLeg(name, (answer, place) => answer.Greeks is not { } greeks || (needsSmile && answer.Row.Trade is null) ? null : place < 0 ? 0 : greek(greeks, place));

    private void AddPairGreek(string name, Func<Greeks, int, int, double> greek)
    {
        double? OfPair(PricedRow answer, int first, int second) => answer.Greeks is not { } greeks || second >= answer.Row.LegCount ? null
            : (PlaceOf(answer.Row, first), PlaceOf(answer.Row, second)) is ( >= 0 and var i, >= 0 and var j) ? greek(greeks, i, j)
            : 0;

        Add(name, answer => answer.Row.Legs is [var x, var y] ? OfPair(answer, x.Index, y.Index) : answer.Row.LegCount == 2 ? OfPair(answer, 0, 1) : null);
        for (var i = 0; i < legs && legs > 2; i++)
        {
            for (var j = i + 1; j < legs; j++)
            {
                var (first, second) = (i, j);
                Add($"{name}_{i + 1}{j + 1}", answer => repeatsPairs || answer.Row.LegCount > 2 ? OfPair(answer, first, second) : null);
            }
        }
    }
}
