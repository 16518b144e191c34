namespace Pricing.Cli.Tests;

public sealed class CorrelationCommandTests : IDisposable
{
    private const string First =
        "Date,Price\n2025-01-13,100\n2025-01-14,102\n2025-01-15,99\n2025-01-16,1040.5\n2025-01-17,103\n2025-01-20,105\n";
    private const string Second =
        "Date,Price\n2025-01-13,50\n2025-01-14,52\n2025-01-15,51\n2025-01-16,55\n2025-01-17,50\n2025-01-20,49\n2025-01-21,48\n";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("1")]
    [InlineData("5")]
    public void IntervalHoldsTheCorrelationThatTheSamplesWereMadeWith(string step)
    {
        var record = Assert.Single(
            Tool.Csv("correlation", Tool.Sample("tech-history.csv"), Tool.Sample("small-history.csv"), "--step", step).Records);

        Assert.InRange(0.8, record.Number("lower"), record.Number("upper"));
        Assert.InRange(record.Number("correlation"), record.Number("lower"), record.Number("upper"));
        Assert.Equal(step == "1" ? 250 : 50, record.Number("observations"));
    }

    [Fact]
    public void ClosingHoursAreCorrectedForUnlessAStepIsGiven()
    {
        // Both follow one walk, of which the second sees the last third of each day only on the next.
        var random = new Random(3);
        var walk = new double[1500];
        for (var i = 1; i < walk.Length; i++)
        {
            walk[i] = walk[i - 1] + random.NextDouble() - 0.5;
        }

        string[] command = ["correlation", History("late.csv", 2), History("early.csv", 1)];
        var (corrected, plain) = (Tool.Csv(command).Records[0], Tool.Csv([.. command, "--step", "1"]).Records[0]);

        Assert.InRange(corrected.Number("correlation"), 0.95, 1);
        Assert.Matches("leg 2.*closes hours earlier.*added", corrected["message"]);
        Assert.Equal(2 / 3.0, plain.Number("correlation"), 0.06);
        Assert.Contains("understates", plain["message"]);

        string History(string name, int close) => tool.Save(name, string.Concat(Enumerable.Range(0, walk.Length / 3).Select(
            day => FormattableString.Invariant($"{new DateOnly(2024, 1, 1).AddDays(day):O},{100 + walk[3 * day + close]:F4}\n"))));
    }

    [Fact]
    public void PeriodIncludesBothItsEnds()
    {
        var record = Correlation(First, "--from", "2025-01-14", "--to", "2025-01-20").Records[0];
        Assert.Equal(("4", "2025-01-14", "2025-01-20"), (record["observations"], record["first_date"], record["last_date"]));
    }

    [Fact]
    public void NegativePriceIsLeftOutWithAWarning()
    {
        var outcome = Correlation(First + "2025-01-21,-37\n");

        Assert.Equal((0, "warning"), (outcome.ExitCode, outcome.Records[0]["status"]));
        Assert.Equal(Correlation(First).Records[0]["correlation"], outcome.Records[0]["correlation"]);
        Assert.Contains("left out 1 return across a non-positive price, on 2025-01-21", outcome.Errors);
    }

    [Theory]
    [InlineData("20.01.2025;105\n17.01.2025;103\n16.01.2025;1.040,5\n15.01.2025;99\n14.01.2025;102\n13.01.2025;100\n")]
    [InlineData(
        "Oil\nSource: made up\nDay,DCOIL\n1/13/25,100\n1/14/25,102\n1/15/25,99\n1/16/25,\"$1,040.50\"\n1/17/25,103\n1/20/25,105\n"
            + "1/20/25,105\n1/21/25,.\n")]
    [InlineData(
        "Jour,Cours\n13 janv. 2025,100\n14 janv. 2025,102\n15 janv. 2025,99\n16 janv. 2025,1040.5\n17 janv. 2025,103\n20 janv. 2025,105\n")]
    [InlineData("Open,Close,Adj Close,Date\n1,2,100,45670\n1,2,102,45671\n1,2,99,45672\n1,2,1040.5,45673\n1,2,103,45674\n1,2,105,45677\n")]
    public void HistoryMayBeWrittenOtherwise(string history) => Assert.Equal(Correlation(First).Output, Correlation(history).Output);

    [Fact]
    public void OneFileMayHoldBothAssets()
    {
        var both =
            tool.Save("both.csv", string.Join('\n', First.TrimEnd().Split('\n').Zip(Second.Split('\n'), (x, y) => $"{x},{y.Split(',')[1]}"))
                .Replace("Price,Price", "Brent,WTI"));

        Assert.Equal(Correlation(First).Output, Tool.Csv("correlation", both, both, "--column", "brent", "--column", "WTI").Output);
        Assert.Contains(
            "the price could be in Brent, WTI. Give its column's name or number with --column", Tool.Csv("correlation", both, both).Errors);
    }

    [Theory]
    [InlineData(First + "2025-01-14,101\n", "line 8: 2025-01-14 has the prices 102 and 101")]
    [InlineData("Date,Price\n01/02/2025,100\n01/03/2025,101\n", "Give --date-order")]
    [InlineData("Date,Price\n2020-01-02,100\n", "they share 0 dates")]
    [InlineData("Date,Price\n2025-01-13,7\n2025-01-14,7\n2025-01-15,7\n2025-01-16,7\n2025-01-17,7\n", "the returns must vary")]
    public void RefusalNamesTheCause(string history, string reason)
    {
        var outcome = Correlation(history);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }

    private Outcome Correlation(string first, params string[] options) =>
        Tool.Csv(["correlation", tool.Save("first.csv", first), tool.Save("second.csv", Second), .. options]);
}
