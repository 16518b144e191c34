using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Pricing.MarketData.Tests;

/// <summary>
/// The sample chains were made at a rate of 4%: TECH from a spot of 5012.4 that yields 0.8%, and crude from a future of 72.4.
/// </summary>
public sealed class ChainTests : IDisposable
{
    private static readonly string Tech = File.ReadAllText(Scratch.Sample("tech-chain.csv"));
    private static readonly string Crude = File.ReadAllText(Scratch.Sample("crude-options.csv"));
    private const string CrudeDates = "asOf=2025-03-03 expiry=2025-06-17";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void ChainGivesItsForwardsRatesAndVols()
    {
        var smiles = files.Quotes(Tech).Rows.GroupBy(quote => $"{quote.ExpiryDate:O}").ToList();

        Assert.Equal(["2025-04-17", "2025-06-20", "2025-12-19"], smiles.Select(smile => smile.Key));
        Assert.All(smiles, smile =>
        {
            var money = smile.MinBy(quote => Math.Abs(quote.Strike - quote.Forward));
            var years = money.Expiry;
            Assert.Equal("TECH", money.Asset);
            Assert.Equal(5012.4 * Math.Exp(0.032 * years), money.Forward, 0.5);
            Assert.Equal(Math.Exp(-0.04 * years), money.DiscountFactor.Value, 1e-3);
            Assert.Equal(0.24 + 0.01 * years, money.Vol, 0.004);
        });
        Assert.Equal(45 / 365.0, smiles[0].First().Expiry);
    }

    [Fact]
    public void EveryOptionIsKeptOrCounted()
    {
        var set = QuoteFile.Read(Scratch.Sample("tech-chain.csv"));

        Assert.Equal(
            2 * Regex.Count(Tech, "TECHW?[0-9]{6}C"), set.Smiles.Sum(smile => smile.Quotes.Quotes.Length) + set.Dropped.Values.Sum());
        Assert.Equal(6, set.Dropped["expired"]);
        Assert.Contains("6 expired", files.Quotes(Tech).Notes);
        Assert.Contains("the options are read as European", files.Quotes(Tech).Notes);
    }

    [Fact]
    public void OneDayGivesOneSmileFromItsBetterRoot()
    {
        var weekly = Lines(Tech, "Jun 20").Skip(14).Take(8).Select(line => line.Replace("TECH", "TECHW"));
        var both = Tech + string.Join('\n', weekly);

        Assert.Equal(files.Quotes(Tech).Rows, files.Quotes(both).Rows);
        Assert.Contains("16 of a second root", files.Quotes(both).Notes);
        Assert.Equal(8, files.Quotes(both, "root=techw").Rows.Length);
    }

    [Fact]
    public void ExpiriesWithoutBidsAreCalledUnusable()
    {
        static string Emptied(string months) =>
            Regex.Replace(Tech, $"(TECH25({months})[0-9]{{2}}[CP][0-9]+,0,0),[0-9.]+,[0-9.]+", "$1,0,0");
        var (most, all) = (files.Quotes(Emptied("04|06")), files.Quotes(Emptied("04|06|12")));

        Assert.Contains("most of the chain is unusable: 2 of 3 expiries", most.Notes);
        Assert.All(most.Rows, quote => Assert.Equal("2025-12-19", $"{quote.ExpiryDate:O}"));
        Assert.Contains("the chain is unusable: 3 of 3", all.Notes);
        Assert.Contains("the file is unusable", all.Refusal);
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
        var path = files.Save("saved.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(string.Join("\r\n\r\n", rows))]);

        Assert.Equal(files.Quotes(Tech).Rows, Scratch.QuotesIn(path).Rows);
    }

    [Fact]
    public void WorkbookGivesTheSameSmiles()
    {
        object[][] rows =
        [
            .. Cells(Tech).Select(row => Array.ConvertAll(row, cell => cell is DateOnly day ? day.ToDateTime(default).ToOADate() : cell))
        ];
        var path = files.Save("chain.xlsx", Workbook.Of(("Cover", [["Chains"]]), ("Quotes", rows)));
        Assert.Equal(files.Quotes(Tech).Rows, Scratch.QuotesIn(path).Rows);
    }

    [Fact]
    public void FuturesListTakesItsForwardFromParityOrTheUser()
    {
        Assert.Equal(72.4, files.Quotes(Crude, CrudeDates).Rows[0].Forward, 0.01);

        var given = files.Quotes(Crude, CrudeDates + " forward=73");
        Assert.Equal(73, given.Rows[0].Forward);
        Assert.Contains("forward is 73, but put-call parity gives 72.", given.Notes);
    }

    [Fact]
    public void CallsAloneNeedAForward()
    {
        var calls = string.Join('\n', Crude.Split('\n').Where(line => !line.EndsWith("Put", StringComparison.Ordinal)));
        var reading = files.Quotes(calls, CrudeDates + " forward=72.4");

        Assert.Contains("no forward", files.Quotes(calls, CrudeDates).Refusal);
        Assert.Equal(72.5, reading.Rows[0].Strike);
        Assert.Contains("taken as undiscounted", reading.Notes);
    }

    [Fact]
    public void StrikesCarryTheTypeInAnyNotation()
    {
        var untyped = Regex.Replace(Crude, ",(Type|Call|Put)\n", "\n").Replace(',', ';').Replace('.', ',').Replace("0C;", "0 c;");
        Assert.Equal(files.Quotes(Crude, CrudeDates).Rows, files.Quotes(untyped, CrudeDates).Rows);
    }

    [Fact]
    public void BadPricesAreDroppedByReason()
    {
        var reading = files.Quotes(
            Crude + "30.00P,0,0,0,0,0,31,32,,1,0,,Put\n31.00P,0,0,0,0,0,0.05,0.02,,1,0,,Put\n32.00P,0,0,0,0,0,n/a,0.02,,1,0,,Put\n",
            CrudeDates);

        Assert.Equal(files.Quotes(Crude, CrudeDates).Rows, reading.Rows);
        Assert.Contains("1 outside the no-arbitrage bounds", reading.Notes);
        Assert.Contains("1 with the bid above the ask", reading.Notes);
    }

    private static IEnumerable<string> Lines(string text, string part) =>
        text.Split('\n').Where(line => line.Contains(part, StringComparison.Ordinal));

    /// <summary>The cells as a spreadsheet holds them.</summary>
    private static IEnumerable<object[]> Cells(string chain) =>
        chain.TrimEnd().Split('\n').Select(line => Regex.Matches(line, "\"[^\"]*\"|[^,]+").Select(match =>
        double.TryParse(match.Value, CultureInfo.InvariantCulture, out var number) ? number
        : DateOnly.TryParseExact(match.Value, "ddd MMM dd yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day
        : (object)match.Value.Trim('"')).ToArray());
}
