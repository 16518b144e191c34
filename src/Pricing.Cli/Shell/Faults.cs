using System.Text;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The libraries' faults in the tool's terms.</summary>
internal static class Faults
{
    /// <summary>The fault in a book's words, with the flag that would cure it.</summary>
    public static string Describe(Fault fault) => Book.Describe(fault) + fault.Kind switch
    {
        FaultKind.NoDay => " Give --as-of DATE, or as_of in the curves.",
        FaultKind.NoMarket => " Give --smiles FILE or --market DIR.",
        FaultKind.UnquotedExpiry => " Without --expiries exact, it is interpolated.",
        _ => "",
    };

    /// <summary>The flag that sets one of the readers' parameters: asOf is --as-of.</summary>
    public static string FlagFor(string parameter) => parameter switch
    {
        "decimalMark" => "--decimal",
        "ratesFile" => "--rates",
        "priceColumn" => "--column",
        _ => parameter.Aggregate(
            new StringBuilder("--"), (flag, c) => flag.Append(char.IsUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}")).ToString(),
    };
}
