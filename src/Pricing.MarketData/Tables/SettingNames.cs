namespace Pricing.MarketData;

/// <summary>What messages call each of the readers' parameters.</summary>
internal sealed class SettingNames(Func<string, string> nameOf)
{
    /// <summary>The names that a program in C# or F# knows.</summary>
    public static SettingNames Parameters { get; } = new(parameter => parameter);

    public string AsOf => nameOf("asOf");

    public string DecimalMark => nameOf("decimalMark");

    public string DateOrder => nameOf("dateOrder");

    public string Separator => nameOf("separator");

    public string Encoding => nameOf("encoding");

    public string Sheet => nameOf("sheet");

    public string Asset => nameOf("asset");

    public string ExpiryUnit => nameOf("expiryUnit");

    public string Expiry => nameOf("expiry");

    public string Forward => nameOf("forward");

    public string Spot => nameOf("spot");

    public string RatesFile => nameOf("ratesFile");

    public string Rate => nameOf("rate");

    public string Yield => nameOf("yield");

    public string Root => nameOf("root");

    public string VolUnit => nameOf("volUnit");

    public string PriceColumn => nameOf("priceColumn");

    public string Map => nameOf("map");

    public string Premium => nameOf("premium");

    public string StrikeScale => nameOf("strikeScale");

    public string Exercise => nameOf("exercise");

    /// <summary>How to give a column one of our names, as a shell would take it.</summary>
    public string Mapping(string ours, string theirs) =>
        $"{ours}{theirs}".All(c => char.IsLetterOrDigit(c) || c == '_') ? $"{Map} {ours}={theirs}" : $"{Map} \"{ours}={theirs}\"";

    /// <summary>How to set a column aside.</summary>
    public string Hiding(string name) => Mapping(name, "");

    public string Of(string parameter) => nameOf(parameter);
}
