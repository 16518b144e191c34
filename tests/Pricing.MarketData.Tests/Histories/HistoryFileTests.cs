namespace Pricing.MarketData.Tests;

/// <summary>Finding a history's dates and prices.</summary>
public sealed class HistoryFileTests : IDisposable
{
    private const string Rows = "2027-03-01,900,10.5\n2027-03-02,800,10.75\n";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("", "3", "")]
    [InlineData("", null, "price=3")]
    [InlineData("", null, "date=1 price=3")]
    [InlineData("Acme's closes\n", "3", "")]
    [InlineData("Acme's closes\n", null, "price=3")]
    [InlineData("Tag,Umsatz,Kurs\n", null, "date=Tag price=Kurs")]
    [InlineData("date,adj close,mine\n", null, "price=mine")]
    public void PriceIsChosenByItsNameOrNumber(string top, string? column, string? map)
    {
        List<string> notes = [];
        var names = map.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('='));
        var options = new ReadOptions(onNote: notes.Add).WithMap(names.ToDictionary(entry => entry[0], entry => entry[1]));

        Assert.Equal([10.5, 10.75], HistoryFile.Read(files.Save("acme.csv", top + Rows), column, options).Prices);
        Assert.DoesNotContain(notes, note => note.Contains("warning"));
    }

    [Fact]
    public void PriceIsNotGuessedAmongUnnamedColumns() =>
        Assert.Contains("column 2, column 3", Assert.Throws<InputException>(() => HistoryFile.Read(files.Save("acme.csv", Rows))).Message);
}
