namespace Pricing.Cli.Tests;

public sealed class StressTests : IDisposable
{
    private static readonly string[] Market = ["--market", Tool.Sample("desk/monday"), "--method", "lookup"];

    private readonly Tool tool = new();

    private string Futures => tool.SaveRows(
        "desk=near type=future asset_1=CRUDE contract_1=M27 strike=72 quantity=1000",
        "desk=<b>far type=future asset_1=CRUDE contract_1=Z27 strike=70 quantity=-1000");

    public void Dispose() => tool.Dispose();

    [Fact]
    public void RowsOfOneNameActTogetherAndResultsSplitByAColumn()
    {
        var shocks = tool.Save(
            "shocks.csv", "scenario,asset,contract,forward,forward_change\na twist,CRUDE,M27,,3\nflat,,,0,\nA\u00a0twist,CRUDE,Z27,-10%,");
        var records = Tool.Csv(["scenario", Futures, .. Market, "--shocks", shocks, "--by", "desk"]).Records;

        Assert.Equal(
            [("a twist", "near", 3000), ("a twist", "<b>far", 7042), ("flat", "near", 0), ("flat", "<b>far", 0)],
            records.Select(record => (record["scenario"], record["desk"], Math.Round(record.Number("pnl"), 6))));
    }

    [Theory]
    [InlineData("scenario,asset,forward\na,CRUD,-0.1", "'CRUD'")]
    [InlineData("scenario,asset,contract,forward\na,CRUDE,F30,-0.1", "2030-01")]
    [InlineData("scenario,asset,forward\na,CRUDE,-10", "Write a per cent as -10%")]
    [InlineData("scenario,asset,forward,vols\na,CRUDE,-0.1,0.1", "did you mean vol")]
    [InlineData("scenario,asset,forward\na,CRUDE,n/a", "must also say how it moves")]
    [InlineData("scenario,asset,rate\na,CRUDE,0.01", "rates belong to no asset")]
    public void AShockThatCannotBeMeantIsRefused(string shocks, string message)
    {
        var outcome = Tool.Csv(["scenario", Futures, .. Market, "--shocks", tool.Save("shocks.csv", shocks)]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void TheFiguresAreThoseOfTheDailyProfitsAndThePageShowsThem()
    {
        string[] run = ["var", Futures, .. Market, "--history", Tool.Sample("desk/history.csv"), "--confidence", "95%"];
        var losses = Tool.Csv([.. run, "--daily"]).Records.Select(day => -day.Number("pnl")).OrderDescending().Take(5).ToList();
        var whole = Tool.Csv(run).Records[0];
        var desks = Tool.Csv([.. run, "--by", "desk", "--report", tool.PathOf("var.html")]).Records;
        var page = File.ReadAllText(tool.PathOf("var.html"));

        Assert.Equal((losses[^1], 100), (whole.Number("var"), whole.Number("observations")));
        Assert.Equal(losses.Average(), whole.Number("expected_shortfall"), 1e-9);
        Assert.Equal(losses.Average(), desks.Sum(desk => desk.Number("contribution")), 1e-6);
        Assert.All(["Histogram of profits", whole["worst_date"], "&lt;b&gt;far"], text => Assert.Contains(text, page));
    }

    [Fact]
    public void AFailedRowLeavesNoValueAtRiskInTheRecordsOrOnThePage()
    {
        var book =
            tool.SaveRows("type=future asset_1=CRUDE contract_1=M27 strike=72", "type=future asset_1=CRUDE contract_1=M35 strike=72");
        var outcome = Tool.Csv(["var", book, .. Market, "--history", Tool.Sample("desk/history.csv"), "--report", tool.PathOf("var.html")]);

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Records[0]["var"]));
        Assert.DoesNotContain("Histogram", File.ReadAllText(tool.PathOf("var.html")));
    }
}
