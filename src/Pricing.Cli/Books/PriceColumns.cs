namespace Pricing.Cli;

/// <summary>
/// The result columns of <c>pricing price</c>, each with the way to its value. They depend only on the book's header, so rows can stream.
/// </summary>
internal sealed class PriceColumns
{
    private readonly int legs;
    private readonly bool hasMarks;
    private readonly List<Action<RecordWriter, PositionValue>> writers = [];

    /// <param name="legs">How many legs the book has columns for.</param>
    /// <param name="hasGreeks">Whether the Greeks are wanted.</param>
    /// <param name="hasAverages">Whether the book has columns for averages.</param>
    /// <param name="hasMarks">Whether the market has marks.</param>
    public PriceColumns(int legs, bool hasGreeks, bool hasAverages, bool hasMarks)
    {
        this.legs = legs;
        this.hasMarks = hasMarks;
        Add("price", answer => answer.Price);
        Add("value", answer => answer.Value);
        Add("a", answer => answer.Working?.A);
        AddWorking("lookup_strike", working => working.LookupStrikes);
        AddWorking("vol", working => working.LegVols);
        Add("spread_vol", answer => answer.Working?.SpreadVol);
        if (hasAverages)
        {
            Add("fixed_share", answer => answer.Average?.FixedShare);
            Add("effective_strike", answer => answer.Average?.EffectiveStrike);
        }

        if (hasGreeks)
        {
            AddByLeg("delta", (answer, leg) => GreeksWith(answer, leg)?.Delta(leg));
            AddByLeg("gamma", (answer, leg) => GreeksWith(answer, leg)?.Gamma(leg));
            AddByPair("cross_gamma", (greeks, first, second) => greeks.CrossGamma(first, second));
            AddByLeg("vega", (answer, leg) => GreeksWith(answer, leg)?.Vega(leg));
            AddByLeg("skew_sensitivity", (answer, leg) => HasNormalVols(answer) ? null : GreeksWith(answer, leg)?.SkewSensitivity(leg));
            AddByPair("correlation_sensitivity", (greeks, first, second) => greeks.CorrelationSensitivity(first, second));
            Add("theta", answer => answer.Greeks?.Theta);
        }

        Names.AddRange(hasMarks ? ["marks"] : []);
    }

    public List<string> Names { get; } = ["method"];

    public void Write(RecordWriter records, RowAnswer<PositionValue> row)
    {
        row.Start(records);
        if (row.Result is { } answer)
        {
            records.Currency(answer.Currency).Text(answer.MethodName);
            foreach (var write in writers)
            {
                write(records, answer);
            }

            if (hasMarks)
            {
                records.Text(string.Join(", ", answer.MarkIds));
            }
        }

        var isFinite = row.Result?.Greeks?.IsFinite ?? true;
        records.End(isFinite ? row.Warnings : [.. row.Warnings, "some Greeks are not finite here, and are left empty"], row.Error);
    }

    private static IReadOnlyList<Leg> LegsOf(PositionValue answer) => answer.Position.Contract.Legs;

    private static bool HasNormalVols(PositionValue answer) => LegsOf(answer).All(leg => leg.NormalVol is not null || leg.Weight == 0);

    private static Greeks? GreeksWith(PositionValue answer, int leg) => leg < answer.Greeks?.Legs ? answer.Greeks : null;

    private static int[] Counting(IReadOnlyList<Leg> legs) => [.. Enumerable.Range(0, legs.Count).Where(leg => legs[leg].Weight != 0)];

    /// <summary>A method's working lists only the legs of non-zero weight, unless it lists all.</summary>
    private double? OfLeg(IReadOnlyList<double>? working, PositionValue answer, int leg)
    {
        var count = working?.Count ?? 0;
        var listsAll = count == legs || count == 0 || count == LegsOf(answer).Count;
        var place = listsAll ? leg : Array.IndexOf(Counting(LegsOf(answer)), leg);
        return place >= 0 && place < count ? working![place] : null;
    }

    /// <summary>The two legs of a row that has just two, or just two that count.</summary>
    private static int[] PairOf(PositionValue answer) => LegsOf(answer).Count == 2 ? [0, 1] : Counting(LegsOf(answer));

    private void Add(string name, Func<PositionValue, double?> value)
    {
        Names.Add(name);
        writers.Add((records, answer) => records.Number(value(answer)));
    }

    private void AddWorking(string name, Func<Valuation, IReadOnlyList<double>> listOf)
    {
        Names.AddRange(Enumerable.Range(1, legs).Select(leg => $"{name}_{leg}"));
        writers.Add((records, answer) =>
        {
            var listed = answer.Working is { } working ? listOf(working) : null;
            for (var leg = 0; leg < legs; leg++)
            {
                records.Number(OfLeg(listed, answer, leg));
            }
        });
    }

    private void AddByLeg(string name, Func<PositionValue, int, double?> value)
    {
        foreach (var leg in Enumerable.Range(0, legs))
        {
            Add($"{name}_{leg + 1}", answer => value(answer, leg));
        }
    }

    private void AddByPair(string name, Func<Greeks, int, int, double> greek)
    {
        double? OfPair(PositionValue answer, int first, int second) =>
            GreeksWith(answer, second) is { } greeks ? greek(greeks, first, second) : null;

        Add(name, answer => PairOf(answer) is [var x, var y] ? OfPair(answer, x, y) : null);
        for (var i = 0; i < legs && legs > 2; i++)
        {
            for (var j = i + 1; j < legs; j++)
            {
                var (first, second) = (i, j);
                Add(Wording.OfPair(name, i + 1, j + 1), answer => OfPair(answer, first, second));
            }
        }
    }
}
