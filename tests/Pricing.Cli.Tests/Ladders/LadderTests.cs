using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Pricing.Cli.Tests;

public sealed class LadderTests : IDisposable
{
    private const string FlatSmiles = "asset,expiry,forward,strike,vol\nA,0.5,80,80,0.3\nA,1,84,84,0.3\nB,0.5,75,75,0.2\nB,1,75,75,0.2\n";

    private static readonly string[] Chains = [Tool.Sample("tech-chain.csv"), Tool.Sample("small-chain.csv")];
    private static readonly string[] Histories = [Tool.Sample("tech-history.csv"), Tool.Sample("small-history.csv")];
    private static readonly string[] MethodColumns = [.. MethodOptions.All.Select(method => method.Name.Replace('-', '_'))];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void FlatSmilesGiveMargrabeByEveryMethod()
    {
        var records = Flat("--expiry 6M --correlation 0.6 --ratios 0.9:1.1:0.1 --rate 4% --type put").Records;

        Assert.Equal(["0.9", "1", "1.1"], records.Select(record => record["ratio"]));
        Assert.All(records, record =>
        {
            double Exact(double correlation) =>
                Math.Exp(-0.02) * Margrabe.Price(OptionType.Put, 100, 100 * record.Number("ratio"), 0.3, 0.2, correlation, 0.5);
            Assert.All(MethodColumns, method => Assert.Equal(Exact(0.6), record.Number(method), 1e-5));
            Assert.Equal(Exact(0.68), record.Number("price_lower"), 1e-10);
            Assert.Equal(Exact(0.52), record.Number("price_upper"), 1e-10);
        });
    }

    [Fact]
    public void RungsAgreeWithABookOnTheSameSmiles()
    {
        string[] smiles = [.. Chains.Select((chain, i) => tool.Save($"{i}.csv", Tool.Run("smile", chain).Output))];
        var book = tool.Save("book.csv", "expiry,rate,strike,asset_1,asset_2,weight_2,correlation\n2025-06-20,4%,300,TECH,SMALL,-4,0.8\n");
        var rung = Assert.Single(Ladder(smiles, "--expiry 2025-06-20 --correlation 0.8 --strikes 300 --weights 1,4 --rate 4%").Records);
        Record Priced(string method) =>
            Tool.Csv("price", book, "--smiles", smiles[0], "--smiles", smiles[1], "--as-of", "2025-03-03", "--method", method).Records[0];

        Assert.All(MethodColumns, method => Assert.Equal(Priced(method).Number("price"), rung.Number(method), 1e-8));
        Assert.All(
            ["a", "lookup_strike_1", "lookup_strike_2", "vol_1", "vol_2"],
            column => Assert.Equal(Priced("bounded").Number(column), rung.Number(column), 1e-8));
        double[] inGap = [.. MethodColumns.Select(rung.Number)];
        Assert.Equal(inGap.Max() - inGap.Min(), rung.Number("gap"));
        Assert.All(MethodColumns, method => Assert.InRange(rung.Number(method), rung.Number("bound_lower"), rung.Number("bound_upper")));
        Assert.Equal(Math.Abs(rung.Number("shared_vol") - rung.Number("copula")), rung.Number("model_risk"));
    }

    [Fact]
    public void EveryMethodReturnsTheQuoteThatItWasCalibratedTo()
    {
        var rung = Ladder(Chains, "--expiry 2025-06-20 --quote 1.7 --quote-at 1.05 --ratios 1.05").Records[0];
        Assert.All(MethodColumns, method => Assert.Equal(1.7, rung.Number(method), 1e-6));
    }

    [Fact]
    public void HistoriesGiveThePricesAtTheEndsOfTheirInterval()
    {
        var posterior = Tool.Csv(["correlation", .. Histories]).Records[0];
        var rung = Tool.Csv(["ladder", .. Chains, "--expiry", "2025-06-20", "--ratios", "1", "--histories", .. Histories]).Records[0];
        double At(string column) =>
            Ladder(Chains, $"--expiry 2025-06-20 --ratios 1 --correlation {posterior[column]}").Records[0].Number("joint");

        Assert.Equal(At("correlation"), rung.Number("joint"), 1e-9);
        Assert.Equal(At("upper"), rung.Number("price_lower"), 1e-9);
        Assert.Equal(At("lower"), rung.Number("price_upper"), 1e-9);
    }

    [Fact]
    public void ExpiryBetweenQuotesIsInterpolatedWithANote()
    {
        var outcome = Flat("--expiry 0.75 --correlation 0 --strikes 0");

        Assert.Equal(Margrabe.Price(OptionType.Call, Math.Sqrt(80 * 84), 75, 0.3, 0.2, 0, 0.75), outcome.Records[0].Number("atm"), 1e-10);
        Assert.Contains("interpolated between 0.5 years and 1 years", outcome.Errors);
    }

    [Fact]
    public void TheTableLeadsWithTheAnswerAndHasTheRestOnRequest()
    {
        string[] ladder = ["ladder", .. Chains, "--expiry", "2025-06-20", "--correlation", "0.8"];
        var names = Tool.Run(ladder).Output.Split('\n')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(["ratio", "price", "normal_vol", "delta_1", "delta_2", "price_lower", "price_upper", "a_star", "optimal"], names[..9]);
        Assert.DoesNotContain("copula", names);
        Assert.Contains("copula", Tool.Run([.. ladder, "--all"]).Output);
        Assert.All(Tool.Csv(ladder).Records, record => Assert.Equal(record["joint"], record["price"]));
    }

    [Fact]
    public void ReportIsOnePageThatKeepsNamesAsText()
    {
        var path = tool.PathOf("sheet.html");
        var records = Ladder(
            Chains, $"--expiry 2025-06-20 --correlation 0.8 --asset-1 <script>alert(1)</script> --asset-2 \"&=1+1 --report {path}").Records;
        var html = File.ReadAllText(path);
        var page = XElement.Parse(Regex.Replace(html, "<!DOCTYPE html>|<meta[^>]*>", ""));

        Assert.Equal("<script>alert(1)</script> against \"&=1+1", page.Descendants("h1").Single().Value);
        Assert.DoesNotMatch("<script|<link|<img|href=|src=|url\\((?!#)|NaN", html);
        Assert.DoesNotContain(Path.GetDirectoryName(Chains[0]), html);
        Assert.Equal(6, page.Descendants("figure").Count(figure => figure.Element("svg").Descendants("polyline").Any()));
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));
        Assert.Equal(
            records.Select(record => Math.Round(record.Number("joint"), 3)),
            page.Descendants("tbody").First().Elements()
                .Select(row => double.Parse(row.Element("td").Value, CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("--correlation 0.5", "--expiry is required")]
    [InlineData("--expiry 0.5", "exactly one of --correlation")]
    [InlineData("--expiry 0.5 --correlation 0.5 --quote 3", "exactly one of --correlation")]
    [InlineData("--expiry 0.5 --correlation 0.5 --step 5", "are for --histories")]
    [InlineData("--expiry 2 --correlation 0.5", "only at 0.5 years, 1 years")]
    [InlineData("--expiry 2026-01-01 --correlation 0.5", "give --as-of")]
    [InlineData("--expiry 0.5 --quote 50", "run from 2.82")]
    [InlineData("--expiry 0.5 --correlation 0.5 --ratios 0,1", "a ratio must be positive")]
    [InlineData("--expiry 0.5 --correlation 0.5 --strikes 0:1e9:1", "at most 201")]
    public void RefusalNamesTheCauseAndLeavesNoPage(string options, string reason)
    {
        var outcome = Flat($"{options} --report {tool.PathOf("sheet.html")}");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
        Assert.Equal([tool.PathOf("flat.csv")], Directory.GetFiles(tool.Folder));
    }

    [Fact]
    public void ChainsOfDifferentDaysAreRefused()
    {
        var later = tool.Save("later.csv", File.ReadAllText(Chains[1]).Replace("March 3,", "March 5,"));
        Assert.Contains(
            "109 days away in FILE1 and 107 in FILE2", Ladder([Chains[0], later], "--expiry 2025-06-20 --correlation 0.8").Errors);
    }

    private static Outcome Ladder(string[] files, string options) => Tool.Csv(["ladder", .. files, .. options.Split(' ')]);

    private Outcome Flat(string options) =>
        Ladder([tool.Save("flat.csv", FlatSmiles), tool.PathOf("flat.csv")], $"--asset-1 A --asset-2 B {options}");
}
