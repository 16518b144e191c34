using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Pricing.MarketData;

namespace Pricing.Cli.Tests;

/// <summary>
/// The sample chains were made at a rate of 4%: TECH from a spot of 5012.4 that yields 0.8%, and crude from a future of 72.4.
/// </summary>
public sealed class ChainTests : IDisposable
{
    private static readonly string Tech = File.ReadAllText(Tool.Sample("tech-chain.csv"));
    private static readonly string Crude = File.ReadAllText(Tool.Sample("crude-options.csv"));
    private static readonly string[] CrudeDates = ["--as-of", "2025-03-03", "--expiry", "2025-06-17"];

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void ChainGivesItsForwardsRatesAndVols()
    {
        var smiles = Smile(Tech).Records.GroupBy(record => record["expiry_date"]).ToList();

        Assert.Equal(["2025-04-17", "2025-06-20", "2025-12-19"], smiles.Select(smile => smile.Key));
        Assert.All(smiles, smile =>
        {
            var money = smile.MinBy(record => Math.Abs(record.Number("strike") - record.Number("forward")));
            var years = money.Number("expiry");
            Assert.Equal("TECH", money["asset"]);
            Assert.Equal(5012.4 * Math.Exp(0.032 * years), money.Number("forward"), 0.5);
            Assert.Equal(Math.Exp(-0.04 * years), money.Number("discount_factor"), 1e-3);
            Assert.Equal(0.24 + 0.01 * years, money.Number("vol"), 0.004);
        });
        Assert.Equal(45 / 365.0, smiles[0].First().Number("expiry"));
    }

    [Fact]
    public void EveryOptionIsKeptOrCounted()
    {
        var set = QuoteFile.Read(Tool.Sample("tech-chain.csv"));

        Assert.Equal(
            2 * Regex.Count(Tech, "TECHW?[0-9]{6}C"), set.Smiles.Sum(smile => smile.Quotes.Quotes.Length) + set.Dropped.Values.Sum());
        Assert.Equal(6, set.Dropped["expired"]);
        Assert.Contains("6 expired", Smile(Tech).Errors);
        Assert.Contains("the options are read as European", Smile(Tech).Errors);
    }

    [Fact]
    public void OneDayGivesOneSmileFromItsBetterRoot()
    {
        var weekly = Lines(Tech, "Jun 20").Skip(14).Take(8).Select(line => line.Replace("TECH", "TECHW"));
        var both = Tech + string.Join('\n', weekly);

        Assert.Equal(Smile(Tech).Output, Smile(both).Output);
        Assert.Contains("16 of a second root", Smile(both).Errors);
        Assert.Equal(8, Smile(both, "--root", "techw").Records.Count);
    }

    [Fact]
    public void ExpiriesWithoutBidsAreCalledUnusable()
    {
        static string Emptied(string months) =>
            Regex.Replace(Tech, $"(TECH25({months})[0-9]{{2}}[CP][0-9]+,0,0),[0-9.]+,[0-9.]+", "$1,0,0");
        var (most, all) = (Smile(Emptied("04|06")), Smile(Emptied("04|06|12")));

        Assert.Contains("most of the chain is unusable: 2 of 3 expiries", most.Errors);
        Assert.All(most.Records, record => Assert.Equal("2025-12-19", record["expiry_date"]));
        Assert.Equal((2, ""), (all.ExitCode, all.Output));
        Assert.Contains("the chain is unusable: 3 of 3", all.Errors);
    }

    [Theory]
    [InlineData("de-DE", ';', "dd.MM.yyyy")]
    [InlineData("en-US", '\t', "M/d/yy")]
    [InlineData("fr-FR", ';', "d MMMM yyyy")]
    public void ChainSavedInAnotherLocaleGivesTheSameSmiles(string locale, char separator, string dateFormat)
    {
        var culture = CultureInfo.GetCultureInfo(locale);
        var rows = Cells(Tech).Select(row => string.Join(separator, row.Select(cell => cell switch
        {
            double number => number.ToString("#,0.####", culture),
            DateOnly day => day.ToString(dateFormat, culture),
            _ => ((string)cell).ToUpperInvariant(),
        })));
        var path = tool.Save("saved.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(string.Join("\r\n\r\n", rows))]);

        Assert.Equal(Smile(Tech).Output, Tool.Run("smile", path).Output);
    }

    [Fact]
    public void WorkbookGivesTheSameSmiles()
    {
        object[][] rows =
        [
            .. Cells(Tech).Select(row => Array.ConvertAll(row, cell => cell is DateOnly day ? day.ToDateTime(default).ToOADate() : cell))
        ];
        Assert.Equal(
            Smile(Tech).Output, Tool.Run("smile", tool.Save("chain.xlsx", Workbook.Of(("Cover", [["Chains"]]), ("Quotes", rows)))).Output);
    }

    [Fact]
    public void FuturesListTakesItsForwardFromParityOrTheUser()
    {
        Assert.Equal(72.4, Smile(Crude, CrudeDates).Records[0].Number("forward"), 0.01);

        var given = Smile(Crude, [.. CrudeDates, "--forward", "73"]);
        Assert.Equal(73, given.Records[0].Number("forward"));
        Assert.Contains("--forward is 73, but put-call parity gives 72.", given.Errors);
    }

    [Fact]
    public void CallsAloneNeedAForward()
    {
        var calls = string.Join('\n', Crude.Split('\n').Where(line => !line.EndsWith("Put", StringComparison.Ordinal)));
        var outcome = Smile(calls, [.. CrudeDates, "--forward", "72.4"]);

        Assert.Equal(2, Smile(calls, CrudeDates).ExitCode);
        Assert.Equal(72.5, outcome.Records[0].Number("strike"));
        Assert.Contains("taken as undiscounted", outcome.Errors);
    }

    [Fact]
    public void StrikesCarryTheTypeInAnyNotation()
    {
        var untyped = Regex.Replace(Crude, ",(Type|Call|Put)\n", "\n").Replace(',', ';').Replace('.', ',').Replace("0C;", "0 c;");
        Assert.Equal(Smile(Crude, CrudeDates).Output, Smile(untyped, CrudeDates).Output);
    }

    [Fact]
    public void BadPricesAreDroppedByReason()
    {
        var outcome = Smile(
            Crude + "30.00P,0,0,0,0,0,31,32,,1,0,,Put\n31.00P,0,0,0,0,0,0.05,0.02,,1,0,,Put\n32.00P,0,0,0,0,0,n/a,0.02,,1,0,,Put\n",
            CrudeDates);

        Assert.Equal(Smile(Crude, CrudeDates).Output, outcome.Output);
        Assert.Contains("1 outside the no-arbitrage bounds", outcome.Errors);
        Assert.Contains("1 with the bid above the ask", outcome.Errors);
    }

    [Theory]
    [InlineData("crude-options.csv", "", "Give --expiry DATE and --as-of DATE")]
    [InlineData("tech-chain.csv", "--expiry 2025-06-21", "expiries are 2025-03-03, 2025-04-17, 2025-06-20, 2025-12-19")]
    [InlineData("tech-chain.csv", "--forward 5000", "--forward is for one smile")]
    [InlineData("tech-chain.csv", "--root SPX", "roots are TECHW, TECH")]
    [InlineData("tech-chain.csv", "--as-of 2026-01-05", "expired")]
    [InlineData("tech-history.csv", "", "the layout is not known")]
    public void RefusalNamesTheCure(string sample, string options, string reason)
    {
        var outcome = Tool.Run(["smile", Tool.Sample(sample), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
    }

    [Fact]
    public void BookIsPricedOnThePrintedSmilesWithoutARemark()
    {
        var tech = tool.Save("tech.csv", Smile(Tech, "--smile-fit", "svi").Output);
        var small = tool.Save("small.csv", Tool.Run("smile", Tool.Sample("small-chain.csv")).Output);
        var outcome = Tool.Csv("price", Tool.Sample("index-trades.csv"), "--smiles", tech, "--smiles", small, "--as-of", "2025-03-03");

        Assert.Equal("", outcome.Errors);
        Assert.All(outcome.Records, record => Assert.Equal("ok", record["status"]));
    }

    private static IEnumerable<string> Lines(string text, string part) =>
        text.Split('\n').Where(line => line.Contains(part, StringComparison.Ordinal));

    /// <summary>The cells as a spreadsheet holds them.</summary>
    private static IEnumerable<object[]> Cells(string chain) =>
        chain.TrimEnd().Split('\n').Select(line => Regex.Matches(line, "\"[^\"]*\"|[^,]+").Select(match =>
        double.TryParse(match.Value, CultureInfo.InvariantCulture, out var number) ? number
        : DateOnly.TryParseExact(match.Value, "ddd MMM dd yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day
        : (object)match.Value.Trim('"')).ToArray());

    private Outcome Smile(string text, params string[] options) => Tool.Run(["smile", tool.Save("quotes.csv", text), .. options]);
}
