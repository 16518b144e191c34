using System.Text.Json;

namespace Pricing.Tests;

public class DictionaryKeyTests
{
    [Fact]
    public void UnderlyingsKeyADictionary()
    {
        var deltas = new Dictionary<Underlying, int> { ["Henry Hub"] = 1, [new("CL", "M27")] = 2, ["CL 2027-06"] = 3 };
        var json = JsonSerializer.Serialize(deltas);

        Assert.Equal("""{"Henry Hub":1,"CL 2027-06":2,"CL 2027-06 ":3}""", json);
        Assert.Equal(deltas, JsonSerializer.Deserialize<Dictionary<Underlying, int>>(json));
    }

    [Fact]
    public void MonthsKeyADictionaryInAnySpelling()
    {
        var forwards = JsonSerializer.Deserialize<Dictionary<ContractMonth, double>>("""{"M27":70.5}""");
        Assert.Equal("""{"2027-06":70.5}""", JsonSerializer.Serialize(forwards));
    }

    [Fact]
    public void ABadKeyIsNamed()
    {
        var thrown = Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Dictionary<ContractMonth, int>>("""{"June":1}"""));
        Assert.Contains("'June'", thrown.Message);
    }

    [Fact]
    public void UnderlyingsSortByNameAndThenByMonth()
    {
        Underlying[] sorted = ["brent", "CL", new("cl", "Z26"), new("CL", "F27"), "gas"];

        Assert.Equal(sorted, Enumerable.Reverse(sorted).Order());
        Assert.Equal(0, ((IComparable)sorted[1]).CompareTo(new Underlying("cl")));
        Assert.True(((IComparable)new ContractMonth(2026, 12)).CompareTo(new ContractMonth(2027, 1)) < 0);
    }
}
