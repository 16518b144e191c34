namespace Pricing.Cli;

/// <summary>One name for a file, by whatever links and letter case a path reaches it.</summary>
internal static class RealPath
{
    /// <summary>The limit that Linux sets.</summary>
    private const int MostLinks = 40;

    /// <summary>The path need not exist.</summary>
    /// <exception cref="IOException">Its links make a loop.</exception>
    public static string Of(string path)
    {
        var links = 0;
        return Follow(Path.GetFullPath(path));

        // A link's target may climb out of its folder, so each .. is taken only once that folder is real.
        string Follow(string rooted)
        {
            rooted = Path.TrimEndingDirectorySeparator(rooted);
            if (Path.GetDirectoryName(rooted) is not { } parent)
            {
                return rooted;
            }

            var folder = Follow(parent);
            var full = Path.GetFullPath(Path.Join(folder, AsListed(folder, Path.GetFileName(rooted))));
            return new FileInfo(full).LinkTarget is not { } target ? full
                : ++links <= MostLinks ? Follow(Path.Combine(folder, target))
                : throw new IOException("its links make a loop");
        }
    }

    /// <summary>Where the file system ignores letter case, the name as its folder spells it.</summary>
    private static string AsListed(string folder, string name)
    {
        var flipped = string.Concat(name.Select(c => char.IsUpper(c) ? char.ToLowerInvariant(c) : char.ToUpperInvariant(c)));
        if (flipped == name || !Path.Exists(Path.Join(folder, name)) || !Path.Exists(Path.Join(folder, flipped)))
        {
            return name;
        }

        var everything = new EnumerationOptions { AttributesToSkip = 0 };
        var alike = Directory.GetFileSystemEntries(folder, "*", everything).Select(entry => Path.GetFileName(entry))
            .Where(entry => entry.Equals(name, StringComparison.OrdinalIgnoreCase));
        return alike.ToList() is [var only] ? only : name;
    }
}
