using System.Runtime.InteropServices;
using System.Text.Json;

namespace Pricing.Native;

/// <summary>A JSON object from Python. Numbers come as the base 64 of their bytes, which keeps every bit and is quick.</summary>
internal readonly record struct Request(JsonElement Json)
{
    public static Request Parse(ReadOnlySpan<byte> json) => new(JsonElement.Parse(json));

    public bool Has(string name) => Json.TryGetProperty(name, out var field) && field.ValueKind != JsonValueKind.Null;

    public string Text(string name) => Json.GetProperty(name).GetString()!;

    public string[] Texts(string name) => [.. Json.GetProperty(name).EnumerateArray().Select(text => text.GetString()!)];

    public double[] Numbers(string name) => MemoryMarshal.Cast<byte, double>(Json.GetProperty(name).GetBytesFromBase64()).ToArray();

    public double Number(string name) => Numbers(name)[0];

    /// <summary>The market or smile that an earlier job made.</summary>
    public T Kept<T>(string name) => (T)Job.ValueOf(Json.GetProperty(name).GetInt64())!;

    public Request Part(string name) => new(Json.GetProperty(name));

    public Request[] Parts(string name) => [.. Json.GetProperty(name).EnumerateArray().Select(part => new Request(part))];
}
