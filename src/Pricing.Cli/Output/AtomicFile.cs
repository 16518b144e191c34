namespace Pricing.Cli;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place, and takes that place in <see cref="Commit"/>.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string target;
    private readonly string? draft;
    private readonly FileStream stream;
    private readonly CancellationTokenRegistration cleanUp;

    /// <exception cref="UsageException">The file cannot be written.</exception>
    public AtomicFile(string path, CancellationToken cancellation)
    {
        try
        {
            target = RealPath.Of(path);
            var existing = Path.Exists(target) || (IsDevice(path) && Path.Exists(path)) ? Open(path, FileMode.Open) : null;

            // Renaming over a pipe or a device would replace it.
            if (existing is not null && (!existing.CanSeek || IsDevice(path) || IsDevice(target)))
            {
                stream = existing;
                if (stream.CanSeek)
                {
                    stream.Seek(0, SeekOrigin.End);
                }

                return;
            }

            existing?.Dispose();
            draft = Path.Join(Path.GetDirectoryName(target), $".pricing-{Path.GetRandomFileName()}.tmp");
            stream = Open(draft, FileMode.CreateNew);
            if (existing is not null && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            cleanUp = cancellation.Register(() => File.Delete(draft));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var reason = Directory.Exists(path) ? "it is a folder"
                : fault is DirectoryNotFoundException or FileNotFoundException ? MissingFolder(path)
                : fault is UnauthorizedAccessException ? "permission is denied"
                : fault.Message.TrimEnd('.');
            throw new UsageException($"{path} cannot be written: {reason}.", fault);
        }
    }

    public Stream Stream => stream;

    public static bool IsDevice(string path) => Path.GetFullPath(path) is var full
        && (full.StartsWith("/dev/", StringComparison.Ordinal) || full.StartsWith("/proc/", StringComparison.Ordinal))
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>Writes UTF-8 text, and commits.</summary>
    public void WriteWhole(string text)
    {
        stream.Write(Terminal.Utf8.GetBytes(text));
        Commit();
    }

    public void Commit()
    {
        stream.Dispose();
        if (draft is not null)
        {
            File.Move(draft, target, overwrite: true);
        }
    }

    public void Dispose()
    {
        cleanUp.Dispose();
        stream.Dispose();
        if (draft is not null)
        {
            File.Delete(draft);
        }
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static string MissingFolder(string path) =>
        new FileInfo(path).LinkTarget is { } link ? $"it is a link to {link}, whose folder does not exist" : "its folder does not exist";
}
