using System.Text.Json;
using System.Text.RegularExpressions;

namespace Pricing.Storage;

/// <summary>The values that can key a dictionary in JSON, where a key is one text.</summary>
internal static partial class DictionaryKeys
{
    public static string Write(object value) => value switch
    {
        // A name ignores a closing space, so one tells an asset that is named like a contract from that contract.
        Underlying { Contract: null, Asset: var asset } when AssetAndMonth().IsMatch(asset) => asset + " ",
        Underlying or ContractMonth => value.ToString()!,
        _ => throw NoKey(value.GetType()),
    };

    public static object Read(string key, Type type)
    {
        try
        {
            return type == typeof(Underlying) ? ReadUnderlying(key)
                : type == typeof(ContractMonth) ? ContractMonth.Parse(key)
                : throw NoKey(type);
        }
        catch (FaultException thrown)
        {
            throw new JsonException($"In a dictionary's key, {thrown.Message}", thrown);
        }
    }

    private static Underlying ReadUnderlying(string key) =>
        AssetAndMonth().Match(key) is { Success: true, Groups: var parts } ? new(parts["asset"].Value, parts["month"].Value) : new(key);

    private static NotSupportedException NoKey(Type type) =>
        new($"{type.Name} cannot be a dictionary's key in JSON. Underlying and ContractMonth can.");

    [GeneratedRegex(@"^(?<asset>.+) (?<month>[0-9]{4}-[0-9]{2})\z", RegexOptions.Singleline)]
    private static partial Regex AssetAndMonth();
}
