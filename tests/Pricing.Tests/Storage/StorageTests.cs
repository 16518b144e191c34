using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Pricing.Tests;

public partial class StorageTests
{
    private static readonly Dictionary<string, object> Values = Examples.All();
    private static readonly Type[] Kernel = typeof(Smile).Assembly.GetTypes();

    /// <summary>Written by release 0.2.0, and never to be written again.</summary>
    private static readonly JsonObject FirstVersion =
        JsonNode.Parse(File.ReadAllText(Path.Join(AppContext.BaseDirectory, "Data", "stored-version-1.json"))).AsObject();

    public static TheoryData<string> Names => [.. Values.Keys];

    [Fact]
    public void EveryPublicValueHasAnExample()
    {
        Type[] notValues = [typeof(Paths), typeof(PricingJsonConverter), typeof(ControlVariate), typeof(RunOptions), typeof(Result<>)];
        var types = Kernel.Where(type => type is { IsPublic: true, IsEnum: false } and not { IsAbstract: true, IsSealed: true })
            .Where(type => !type.IsSubclassOf(typeof(Delegate)) && !type.IsSubclassOf(typeof(Exception)));
        Assert.All(types.Except(notValues), type => Assert.Contains(Values.Values, type.IsInstanceOfType));
    }

    [Theory, MemberData(nameof(Names))]
    public void AValueReadsBackEqualWithEveryProperty(string name)
    {
        var value = Values[name];
        var type = PublicTypeOf(value);
        var copy = JsonSerializer.Deserialize(JsonSerializer.Serialize(value), type);

        Assert.True(value.Equals(copy));
        Assert.Equal(value.GetHashCode(), copy.GetHashCode());
        Assert.Single(Values.Values, value.Equals);
        foreach (var property in type.GetProperties().Where(property => property.GetGetMethod() is { IsStatic: false } getter
            && getter.GetParameters() is [] && (property.Name, name) != ("Value", "error")))
        {
            Assert.Equal(property.GetValue(value), property.GetValue(copy));
        }
    }

    [Fact]
    public void MarketsThatDifferInAnyPartAreUnequal()
    {
        var market = Examples.Market;
        Market[] all =
        [
            market, market.WithExactExpiries(), market.WithRates(RateCurve.Flat(0)), market.WithoutMark("money"),
            market.WithHolidays([Examples.Today]), market.WithHolidays([Examples.Today], "oil"), market.WithCorrelation("oil", "gas", 0.1),
            market.WithFixing("oil", new(2027, 1, 8), 93), market.WithCurve("gas", [new(new(2027, 8), 96, new(2027, 7, 28))]),
            market.WithSmile("oil", Examples.X), market.WithSmile(new("gas", "Q27"), Examples.X), market.Shifted(Scenario.Vols(0.01)),
        ];

        Assert.All(all, one => Assert.Single(all, Copy(one).Equals));
    }

    [Theory, MemberData(nameof(Names))]
    public void AValuePrintsBrieflyAndWithoutInternalNames(string name)
    {
        var text = Values[name].ToString();
        var hidden = Kernel.Where(type => type is { IsPublic: false, IsNested: false, Namespace: "Pricing" }).Select(type => type.Name);

        Assert.InRange(text.Length, 1, 1200);
        Assert.DoesNotMatch($@"System\.|Pricing\.|`|\b({string.Join('|', hidden)}) \{{", text);
    }

    /// <summary>
    /// Results may differ in their last digits between processors, and more once they are corrected, but nothing is lost.
    /// </summary>
    [Fact]
    public void TheFirstVersionStillOpensWhole() => Assert.All(FirstVersion, example =>
    {
        var value = example.Value.Deserialize(PublicTypeOf(Values[example.Key]));
        AssertHolds(JsonSerializer.SerializeToNode(value), example.Value);
    });

    [Fact]
    public void WhatIsReadBackStillWorks()
    {
        var (market, risk) = ((Market)Values["shifted market"], (PortfolioValue)Values["portfolio value"]);
        var (fit, simulation) = ((JointFit)Values["marked fit"], (Simulation)Values["simulation"]);
        Estimate Half(int first) => simulation.Slice(first, 500).Price(Examples.Option, [100, 95]);

        Assert.Equal(Prices(market), Prices(Copy(market)));
        Assert.Equal(risk.Totals(RiskBy.Contract), Copy(risk).Totals(RiskBy.Contract));
        Assert.Equal(risk.RiskByMark(), Copy(risk).RiskByMark());
        Assert.Equal(fit.Greeks(Examples.Option.WithStrike(9)), Copy(fit).Greeks(Examples.Option.WithStrike(9)));
        Assert.Equal(Half(0).Merge(Half(500)), Copy(Half(0)).Merge(Half(500)));

        IEnumerable<PositionValue> Prices(Market on) => Examples.Book.Price(on).Positions;
    }

    [Theory]
    [InlineData("smile", "\"forward\":100,\"expiry\":0.5,\"curve", "\"forward\":-1,\"expiry\":0.5,\"curve", "In Smile, forward is -1")]
    [InlineData("trade", "0.34", "-0.34", "In Trade.smiles[0].curve, vol is -0.34")]
    [InlineData("option", "\"strike\"", "\"strke\"", "SpreadOption lacks the field strike")]
    [InlineData("option", "\"strike\":4", "\"strike\":4,\"strike\":5", "'strike', which is unknown or repeated")]
    [InlineData("option", "\"put\"", "1", "must be one of call, put")]
    [InlineData("option", "\"strike\":4", "\"strike\":1e999", "must be a number")]
    [InlineData("option", "\"version\":1", "\"version\":2", "is of version 2")]
    [InlineData("leg", "\"vol\"", "\"normalVol\":1,\"vol\"", "'normalVol', which is unknown")]
    [InlineData("future", "volDecay", "decay", "'decay', which is unknown")]
    [InlineData("correlation", "0.2]", "-0.9]", "cannot hold together")]
    [InlineData("greeks", "\"vega\":[", "\"vega\":[1,", "vega has 4 elements, but must have 3")]
    [InlineData("heston", "1.5", "-1.5", "kappa is -1.5")]
    [InlineData("market", "2027-01-18", "18/01/2027", "Market.holidays[0] is")]
    public void ReadingChecksAsTheConstructorsDo(string name, string sound, string unsound, string message)
    {
        var json = JsonSerializer.Serialize(Values[name]).Replace(sound, unsound);
        Assert.Contains(message, Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(json, PublicTypeOf(Values[name]))).Message);
    }

    [Fact]
    public void NoDamageToAnExampleGivesAnyOtherException() => Assert.All(FirstVersion, example =>
    {
        string[] damages = ["null", "-1", "0", "1e300", "\"NaN\"", "[]", "{}", "[null]"];
        var random = new Random(example.Key.Length);
        for (var trial = 0; trial < 12; trial++)
        {
            var damaged = example.Value.DeepClone();
            if (Descendants(damaged).ToList() is [_, ..] parts)
            {
                parts[random.Next(parts.Count)].ReplaceWith(JsonNode.Parse(damages[random.Next(damages.Length)]));
            }

            var thrown = Record.Exception(() => damaged.Deserialize(PublicTypeOf(Values[example.Key])));
            Assert.True(thrown is null or JsonException, $"{damaged.ToJsonString()}: {thrown}");
        }
    });

    [Fact]
    public void AUsersFunctionIsRefusedByName()
    {
        var smile = Smile.FromFunction(100, 1, _ => 0.2);
        object[] values =
        [
            smile, new Market().WithSmile("x", smile.Shifted(0.01)), Method.FromStrikes(Math.Min, Math.Max),
            Method.FromFunction("mine", _ => 1), VarianceProcess.FromStep(0.04, (v, _, _, _) => v), new ControlVariate((_, _) => { }, 0),
        ];
        Assert.All(values, value => Assert.Contains(
            "holds a function of yours", Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(value)).Message));
    }

    [Fact]
    public void AGeneratedContextWritesTheSameInAnyCulture()
    {
        var market = Examples.Market;
        var usual = JsonSerializer.Serialize(market);
        CultureInfo.CurrentCulture = new("de-DE");

        Assert.Equal(usual, JsonSerializer.Serialize(market, Context.Default.Market));
        Assert.Equal(market, JsonSerializer.Deserialize(usual, Context.Default.Market));
    }

    private static T Copy<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value));

    private static Type PublicTypeOf(object value) => value.GetType() is { IsVisible: true } type ? type : value.GetType().BaseType;

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node switch { JsonObject fields => fields.Select(field => field.Value), JsonArray items => items, _ => [] })
        .SelectMany(child => Descendants(child).Prepend(child));

    private static void AssertHolds(JsonNode written, JsonNode stored)
    {
        if (stored is JsonObject fields)
        {
            Assert.All(fields, field => AssertHolds(written[field.Key], field.Value));
        }
        else if (stored is JsonArray items)
        {
            Assert.Equal(items.Count, written.AsArray().Count);
            Assert.All(items.Zip(written.AsArray()), pair => AssertHolds(pair.Second, pair.First));
        }
        else if (stored.GetValueKind() == JsonValueKind.Number)
        {
            Assert.Equal((double)stored, (double)written, 1e-6 * (1 + Math.Abs((double)stored)));
        }
        else
        {
            Assert.Equal(stored.ToJsonString(), written.ToJsonString());
        }
    }

    [JsonSerializable(typeof(Market))]
    private sealed partial class Context : JsonSerializerContext;
}
