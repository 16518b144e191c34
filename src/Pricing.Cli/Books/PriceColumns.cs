namespace Pricing.Cli;

/// <summary>
/// The result columns of <c>pricing price</c>, each with the way to its value. They depend only on the book's header, so rows can stream.
/// </summary>
internal sealed class PriceColumns
{
    private static readonly string[] AverageNames = ["fixed_share", "effective_strike"];

    private readonly int legs;
    private readonly bool repeatsPairs;

    /// <summary>Each writes one cell or several.</summary>
    private readonly List<Action<RecordWriter, PositionValue>> writers = [];

    /// <param name="legs">How many legs the book has columns for.</param>
    /// <param name="hasGreeks">Whether the Greeks are wanted.</param>
    /// <param name="hasAverages">Whether the book has columns for averages.</param>
    /// <param name="isForPrograms">
    /// Whether programs may read the output. A two-leg row then fills <c>cross_gamma_12</c> as well as <c>cross_gamma</c>, and an
    /// average's working comes last, so that no other column moves.
    /// </param>
    public PriceColumns(int legs, bool hasGreeks, bool hasAverages, bool isForPrograms)
    {
        this.legs = legs;
        repeatsPairs = isForPrograms;
        Trailing = hasAverages && isForPrograms ? AverageNames : [];
        Add("price", answer => answer.Price);
        Add("value", answer => answer.Value);
        Add("a", answer => answer.Working?.A);
        AddWorking("lookup_strike", working => working.LookupStrikes);
        AddWorking("vol", working => working.LegVols);
        Add("spread_vol", answer => answer.Working?.SpreadVol);
        if (hasAverages && !isForPrograms)
        {
            Add(AverageNames[0], answer => answer.Average?.FixedShare);
            Add(AverageNames[1], answer => answer.Average?.EffectiveStrike);
        }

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

    /// <summary>The columns after <c>message</c>.</summary>
    public string[] Trailing { get; }

    public void Write(RowReport report, RowAnswer<PositionValue> row)
    {
        var record = BookOptions.Write(report.Start(row.Id), row.Kept);
        if (row.Result is { } answer)
        {
            record.Text(answer.MethodName);
            foreach (var write in writers)
            {
                write(record, answer);
            }
        }

        var isFinite = row.Result?.Greeks?.IsFinite ?? true;
        var average = row.Result?.Average;
        report.Trail(isFinite ? row.Warnings : [.. row.Warnings, "some Greeks are not finite here, and are left empty"], row.Error);
        (Trailing.Length == 0 ? record : record.Number(average?.FixedShare).Number(average?.EffectiveStrike)).EndRecord();
    }

    private static IReadOnlyList<Leg> LegsOf(PositionValue answer) => answer.Position.Contract.Legs;

    /// <summary>A method's working lists only the legs of non-zero weight, unless it lists all.</summary>
    private void WriteWorking(RecordWriter record, IReadOnlyList<double> list, PositionValue answer)
    {
        var count = list.Count;
        var listsAll = count == legs || count == LegsOf(answer).Count;
        for (int leg = 0, place = 0; place < count && (listsAll || leg < LegsOf(answer).Count); leg++)
        {
            record.Number(listsAll || LegsOf(answer)[leg].Weight != 0 ? list[place++] : null);
        }
    }

    /// <summary>The two legs of a row that has just two, or just two that count.</summary>
    private static int[] PairOf(PositionValue answer) => LegsOf(answer) is { Count: 2 }
        ? [0, 1]
        : [.. Enumerable.Range(0, LegsOf(answer).Count).Where(leg => LegsOf(answer)[leg].Weight != 0)];

    private void Add(string name, Func<PositionValue, double?> value)
    {
        Names.Add(name);
        writers.Add((record, answer) => record.Number(value(answer)));
    }

    private void AddWorking(string name, Func<Valuation, IReadOnlyList<double>> list)
    {
        Names.AddRange(Enumerable.Range(1, legs).Select(leg => $"{name}_{leg}"));
        writers.Add((record, answer) =>
        {
            var end = record.Position + legs;
            WriteWorking(record, answer.Working is { } working ? list(working) : [], answer);
            record.SkipTo(end);
        });
    }

    private void AddByLeg(string name, Func<PositionValue, int, double?> value)
    {
        for (var i = 0; i < legs; i++)
        {
            var leg = i;
            Add($"{name}_{leg + 1}", answer => leg < LegsOf(answer).Count ? value(answer, leg) : null);
        }
    }

    private void AddGreek(string name, Func<Greeks, int, double> greek, bool needsSmile = false) => AddByLeg(name, (answer, leg) =>
        answer.Greeks is not { } greeks || (needsSmile && LegsOf(answer).Any(each => each.NormalVol is not null))
            ? null
            : greek(greeks, leg));

    private void AddPairGreek(string name, Func<Greeks, int, int, double> greek)
    {
        double? OfPair(PositionValue answer, int first, int second) =>
            answer.Greeks is { } greeks && second < greeks.Legs ? greek(greeks, first, second) : null;

        Add(name, answer => PairOf(answer) is [var x, var y] ? OfPair(answer, x, y) : null);
        for (var i = 0; i < legs && legs > 2; i++)
        {
            for (var j = i + 1; j < legs; j++)
            {
                var (first, second) = (i, j);
                Add(
                    Wording.OfPair(name, i + 1, j + 1),
                    answer => repeatsPairs || LegsOf(answer).Count > 2 ? OfPair(answer, first, second) : null);
            }
        }
    }
}
