namespace Pricing.Cli.Tests;

/// <summary><c>pricing explain</c>'s total.</summary>
public sealed class ExplainTests : IDisposable
{
    private const string Header = "asset_1,contract_1,strike,expiry\n", Row = "CRUDE,M27,70,2027-05-19\n";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void TheTotalSpansEveryBatch()
    {
        var records = Explain(string.Concat(Enumerable.Repeat(Row, 5_000))).Records;

        Assert.Equal(5_001, records.Count);
        Assert.All(["pnl", "delta", "unexplained"], part => Assert.Equal(5_000, records[^1].Number(part) / records[0].Number(part), 1e-6));
    }

    [Fact]
    public void ATotalWithAFailedRowHasNoValue()
    {
        var outcome = Explain(Row + Row.Replace("70", "seventy"));

        Assert.Equal((1, "ok"), (outcome.ExitCode, outcome["1"]["status"]));
        Assert.Equal(("", "error"), (outcome["total"]["pnl"], outcome["total"]["status"]));
    }

    private Outcome Explain(string rows) => Tool.Csv(
        "explain", tool.Save("book.csv", Header + rows), "--from", Tool.Sample("desk/monday"), "--to", Tool.Sample("desk/tuesday"));
}
