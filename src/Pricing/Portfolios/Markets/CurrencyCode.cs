namespace Pricing.Portfolios;

/// <summary>Matches a currency across files that different people typed.</summary>
internal static class CurrencyCode
{
    /// <summary>The code in capitals. One such as GBp or USc stays, since its small letter makes it pence or cents.</summary>
    /// <exception cref="ArgumentException">The text is blank.</exception>
    public static string Of(string currency) => Require.Given(currency).Trim() switch
    {
        [] => throw Require.Refused(nameof(currency), "is blank, but must be a name, such as USD"),
        [>= 'A' and <= 'Z', >= 'A' and <= 'Z', >= 'a' and <= 'z'] and var minor => minor,
        var code => code.ToUpperInvariant(),
    };

    /// <summary>The one currency of some amounts, or null if they name none.</summary>
    /// <param name="currencies">Each amount's.</param>
    /// <param name="cure">How to take them a currency at a time.</param>
    /// <exception cref="ArgumentException">They are in several.</exception>
    public static string? OfSum(IEnumerable<string?> currencies, string cure)
    {
        string?[] all = [.. currencies.Distinct()];
        return all.Length <= 1
            ? all.FirstOrDefault()
            : throw Require.Refused("the amounts", $"are in {Listed(all)}, which cannot be added: {cure}");
    }

    public static string Listed(IEnumerable<string?> currencies) => string.Join(" and ", currencies.Select(code => code ?? "no currency"));
}
