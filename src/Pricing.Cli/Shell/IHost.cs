using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A program that runs the commands in its own process, on tables and markets that it holds, as the Python package does.</summary>
internal interface IHost
{
    /// <summary>The rows that a name stands for, or null if it is a file's.</summary>
    IRowSource? TableNamed(string name);

    /// <summary>The market that a name stands for, or null if it is a folder's or a file's.</summary>
    Market? MarketNamed(string name);

    /// <summary>Takes the records, in place of any format.</summary>
    RecordWriter OpenRecords(TextSink sink, string[] columns);
}
