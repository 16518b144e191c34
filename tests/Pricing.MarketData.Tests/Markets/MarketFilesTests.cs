namespace Pricing.MarketData.Tests;

public sealed class MarketFilesTests : IDisposable
{
    /// <summary>Of a Friday.</summary>
    private const string Curves = """
        as_of,asset,contract,forward,last_trade
        2029-10-19,CRUDE,F30,72,2029-12-19
        2029-10-19,GASOIL,F30,80,2030-01-10
        """;

    private static readonly DateOnly Monday = new(2029, 10, 22);

    private readonly Scratch files = new();
    private readonly List<string> notes = [];

    public MarketFilesTests() => files.Save("curves.csv", Curves);

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("expiry,rate\n0.5,0.04\n1,0.05")]
    [InlineData("tenor,df,currency\n0,1,USD\n6M,0.9801986733067553,USD\n1Y,0.951229424500714,USD")]
    [InlineData("6M,1Y\n4%,5%")]
    [InlineData("Years,0.5,1\nZero rate,4%,5%")]
    public void RatesAreReadInEachKnownLayout(string text) =>
        Assert.Equal([0.04, 0.05], With("rates.csv", text).Rates.Rates.Select(rate => Math.Round(rate, 12)));

    [Theory]
    [InlineData("rates.csv", "expiry,rates\n0.25,0.038\n0.5,0.036", "did you mean rate?")]
    [InlineData("rates.csv", "point,level\n0.25,0.038\n0.5,0.036", "no row names the columns")]
    [InlineData("rates.csv", "3M,0.038\n6M,0.036", "no row names the columns")]
    [InlineData("rates.csv", "Date,6M,1Y\n2029-10-18,4%,5%\n2029-10-19,4%,6%", "there is no column rate")]
    [InlineData("rates.csv", "expiry,rate\n0.25,0.95", "write 0.95% or 0.0095")]
    [InlineData("rates.csv", "expiry,rate,curve\n0.25,0.04,SOFR\n0.5,0.02,OIS", "both 'SOFR' and 'OIS'")]
    [InlineData("rates.csv", "expiry,rate,df\n1,0.04,0.9", "Keep only one of the two")]
    [InlineData("rates.csv", "expiry,rate,compounding\n1,0.04,annual", "must be continuous")]
    [InlineData("InterestRates.csv", "expiry,rate\n1,0.04", "the market has no rates")]
    [InlineData("rates.ods", "", "Save it as rates.csv")]
    [InlineData("marks - Copy.csv", "", "the market has no marks")]
    [InlineData("holdays 2029.txt", "", "the market has no holidays")]
    [InlineData("holidays.csv", "asset,date\nCRUD,2029-12-25", "line 2: 'CRUD' has no prices in the market: did you mean CRUDE?")]
    [InlineData("holidays.csv", "2029-13-25\n2029-12-26", "line 1: date is '2029-13-25'")]
    [InlineData("holidays.csv", "date,exchange\n2029-12-25,ICE\n2029-11-22,NYMEX", "Keep one calendar")]
    [InlineData("fixings.csv", "date,price\n2029-10-18,71", "there is no column asset")]
    [InlineData("correlations.csv", "asset_1,asset_2,correlation\nCRUDE,GAS OIL,0.5", "did you mean GASOIL?")]
    [InlineData("correlations.csv", ",CRUDE,GASOIL\nCRUDE,1,0.8\nGASOIL,0.7,1", "must be 0.8")]
    [InlineData("correlations.csv", ",CRUDE,GASOIL\nCRUDE,0.09,0.05\nGASOIL,0.05,0.06", "must be 1")]
    [InlineData("curves.csv", "asset,contract,forward,last_trade\nCRUDE,M1,72,2029-12-19", "that would be 2031-06")]
    [InlineData(
        "curves.csv",
        Curves + "\n2029-10-19,CRUDE,G30,72,2030-01-18\n2029-10-19,CRUD,Z29,73,2029-11-19",
        "line 5: 'CRUD' has only this contract: did you mean CRUDE?")]
    public void WhatWouldBeMisreadIsRefusedWithItsCause(string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => With(name, text)).Message);

    [Fact]
    public void SpareFilesAreHarmless()
    {
        files.Save("rates - Copy.csv", "expiry,rate\n1,0.1");
        Array.ForEach(["notes.txt", "benchmarks.csv", "mark to market.csv", "dates.csv"], name => files.Save(name, "x"));

        Assert.Equal([0.04], With("rates.csv", "expiry,rate\n1,0.04").Rates.Rates);
    }

    [Theory]
    [InlineData("correlations.csv", "asset_1,asset_2,correlation\nCRUDE,CRUDEX,0.5")]
    [InlineData("holidays.csv", "asset,date\nCRUDE,2029-12-25\nCRUDEX,2029-12-25")]
    [InlineData("holidays.csv", "asset,date\nCRUDE2,2029-12-25\nCOAL,2029-12-25")]
    public void TickersMayBeALetterApart(string name, string text) => Assert.NotEqual(Read(), With(name, text));

    [Theory]
    [InlineData(",CRUDE,GASOIL\nCRUDE,1,0.8\nGASOIL,0.8,1")]
    [InlineData("Correlations\nasset,CRUDE,GASOIL\nCRUDE,100%\nGASOIL,80%,100%")]
    public void AMatrixGivesEachPairAndNotItsDiagonal(string text) =>
        Assert.Equal(Read().WithCorrelation("CRUDE", "GASOIL", 0.8), With("correlations.csv", text));

    [Theory]
    [InlineData("2029-10-22\n2029-12-25")]
    [InlineData("Holidays 2029\n22 Oct 2029\n25 Dec 2029")]
    public void ABareListIsOfHolidays(string text) =>
        Assert.Equal(Read().WithHolidays([Monday, new(2029, 12, 25)]), With("holidays.txt", text));

    [Theory]
    [InlineData("past.csv", "date,CRUDE,GASOIL\n2029-10-18,71,")]
    [InlineData("crude.csv", "Date,Open,Close\n2029-10-18,70,71")]
    [InlineData("crude.csv", "2029-10-18,71")]
    public void ASeriesIsTheFixingsOfTheAssetThatItNames(string name, string text) => Assert.Equal(
        Read().WithFixing("CRUDE", new(2029, 10, 18), 71),
        MarketFiles.Read(files.Folder, files: [new(MarketTable.Fixings, files.Save(name, text))]));

    [Fact]
    public void ATablesOwnOptionTakesTheSheetOfItsName()
    {
        var sheets = Workbook.Of(("fixings", Workbook.Rows("asset,date,price\nA,2029-10-18,7")), ("Holidays", [["date"], [Monday]]));
        var market = MarketFiles.Read(files.Folder, files: [new(MarketTable.Holidays, files.Save("desk.xlsx", sheets))]);

        Assert.Equal(Read().WithHolidays([Monday]), market);
    }

    [Fact]
    public void CurvesServeOnlyTheirDayAndTheClosedOnesAfterIt()
    {
        Assert.Equal(Monday.AddDays(-1), Read(new(Monday.AddDays(-1))).AsOf);
        Assert.Contains("as_of is 2029-10-19", Assert.Throws<InputException>(() => Read(new(Monday))).Message);
        Assert.Throws<InputException>(() => Read(new(Monday.AddDays(-4))));

        files.Save("holidays.csv", "2029-10-22");
        Assert.Equal(Monday, Read(new(Monday)).AsOf);
    }

    [Theory]
    [InlineData("CLF30", "2030-01")]
    [InlineData("F0", "2030-01")]
    [InlineData("clz9", "2029-12")]
    [InlineData("C H0 Comdty", "2030-03")]
    [InlineData("6EM2031", "2031-06")]
    [InlineData("SUM30", null)]
    [InlineData("Agu30", null)]
    [InlineData("Q3", null)]
    [InlineData("1H30", null)]
    public void AContractMayBeAnExchangesCode(string code, string? month)
    {
        var book = files.Save("book.csv", $"asset_1,contract_1,vol_1,strike,expiry\nCRUDE,{code},0.3,70,0.1");
        var row = Book.Open(book, Read()).Single().Content;

        Assert.Equal(month, row.IsOk ? $"{row.Value.Contract.Legs[0].Underlying.Contract}" : null);
    }

    [Fact]
    public void EachFileTakesItsOwnEntriesOfTheMap()
    {
        var expected = Read();
        files.Save("curves.csv", Curves.Replace("forward", "Mark"));
        var book = files.Save("book.csv", "asset,contract,Mark,vol_1,K,expiry\nCRUDE,ISDA,3,0.3,70,0.1");
        var options = new ReadOptions(onNote: notes.Add)
            .WithMap([new("forward", "Mark"), new("asset_1", "asset"), new("contract", ""), new("strike", "5")]);

        Assert.Equal(expected, Read(options));
        Assert.Equal(70, Book.ReadPortfolio(book, expected, options).Positions[0].Contract.Strike);
        Assert.DoesNotContain(notes, note => note.Contains("warning"));
    }

    private Market Read(ReadOptions options = null) => MarketFiles.Read(files.Folder, options: options);

    private Market With(string name, string text)
    {
        files.Save(name, text);
        return Read();
    }
}
