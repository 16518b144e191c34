using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Pricing.Cli;

namespace Pricing.Native;

/// <summary>What goes back to Python, and the market or smile that stays here for later calls.</summary>
internal sealed record Reply(JsonObject Fields, object? Value = null)
{
    public static Reply Of(Market market) =>
        new(new() { ["as_of"] = Dates.Iso(market.AsOf), ["assets"] = Texts(market.Assets) }, market);

    public static Reply Of(Smile smile) => new(
        new()
        {
            ["forward"] = smile.Forward,
            ["expiry"] = smile.Expiry,
            ["atm_vol"] = smile.AtmVol,
            ["atm_skew"] = smile.AtmSkew,
            ["strikes"] = Numbers([.. smile.QuotedStrikes]),
            ["vols"] = Numbers([.. smile.QuotedVols]),
        },
        smile);

    public static Reply Failure(Exception thrown) => new(new JsonObject { ["error"] = Describe(thrown) });

    /// <summary>The kernel's words, with an argument's name as Python spells it: forwardX is forward_x.</summary>
    public static string Describe(Exception thrown)
    {
        if (Fault.In(thrown) is { } fault && fault.Field.All(char.IsAsciiLetter) && fault.Leg is null)
        {
            return JsonNamingPolicy.SnakeCaseLower.ConvertName(fault.Field) + fault.Message[fault.Field.Length..];
        }

        return thrown is ArgumentException or UsageException or JsonException
            ? thrown.Message
            : $"an internal error stopped the call, which is a bug in the library ({thrown.GetType().Name}: {thrown.Message})";
    }

    public static JsonArray Texts(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    public static string Numbers(ReadOnlySpan<double> numbers) => Convert.ToBase64String(MemoryMarshal.AsBytes(numbers));

    /// <summary>The reply with remarks that the caller should see.</summary>
    public Reply Noting(IEnumerable<string> notes)
    {
        Fields["notes"] = Texts(notes);
        return this;
    }
}
