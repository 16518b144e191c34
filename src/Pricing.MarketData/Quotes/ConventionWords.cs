namespace Pricing.MarketData;

/// <summary>
/// The words for the quoting conventions, in files and on the command line. The word at index i stands for the member of value i.
/// </summary>
internal static class ConventionWords
{
    public static string[] Delta => ["forward", "spot", "forward-adjusted", "spot-adjusted"];

    public static string[] Atm => ["delta-neutral", "forward"];

    public static string[] Butterfly => ["smile", "broker"];
}
