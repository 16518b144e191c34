namespace Pricing.Cli;

internal static class ExitCode
{
    public const int Ok = 0;

    /// <summary>Some row has an error. The others were answered.</summary>
    public const int RowError = 1;

    /// <summary>The call or a whole file is unusable.</summary>
    public const int Unusable = 2;

    /// <summary>What shells report for a program that Ctrl-C ended.</summary>
    public const int Interrupted = 130;
}
