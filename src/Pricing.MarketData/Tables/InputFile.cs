namespace Pricing.MarketData;

/// <summary>Opens a user's file, or says why it cannot be.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            // A spreadsheet program that has the file open lets others read it only if they allow it to write.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                ? new(path, null, "there is no such file.", fault)
                : Directory.Exists(path) ? new(path, null, "this is a folder, not a file.", fault)
                : Unreadable(path, fault);
        }
    }

    public static InputException Unreadable(string file, Exception fault) =>
        new(file, null, $"the file cannot be read. {fault.Message}", fault);
}
