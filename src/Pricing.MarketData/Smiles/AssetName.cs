using System.Text;

namespace Pricing.MarketData;

/// <summary>Matches an asset's name across files that different people typed.</summary>
internal static class AssetName
{
    /// <summary>The name without its letter case, its kind of space or dash, its way of storing accents, and a closing full stop.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var c in Composed(name).AsSpan().Trim().TrimEnd('.'))
        {
            key.Append(char.IsWhiteSpace(c) ? ' ' : c is '\u2013' or '\u2212' ? '-' : c is '\u2019' ? '\'' : char.ToUpperInvariant(ColumnName.Narrow(c)));
        }

        return key.ToString();
    }

    private static string Composed(string name)
    {
        try
        {
            return name.Normalize();
        }
        catch (ArgumentException)
        {
            // Text that is not valid Unicode can still equal itself.
            return name;
        }
    }
}
