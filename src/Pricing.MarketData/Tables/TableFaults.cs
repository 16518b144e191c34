namespace Pricing.MarketData;

/// <summary>For readers of files that one bad row spoils.</summary>
internal static class TableFaults
{
    /// <summary>Turns the refusal of a value into the refusal of the file, at a line.</summary>
    public static T AtLine<T>(this TableReader table, int? line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException fault)
        {
            throw table.Fail(line, fault.Message);
        }
    }

    /// <inheritdoc cref="AtLine{T}"/>
    public static void AtLine(this TableReader table, int? line, Action read) => table.AtLine(line, () =>
    {
        read();
        return true;
    });
}
