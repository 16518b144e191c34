using System.Globalization;
using System.Text;
using Pricing.MarketData;

namespace Pricing.Cli.Tests;

/// <summary>Runs the tool in this process, on files in a scratch folder that is removed afterwards.</summary>
internal sealed class Tool : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("pricing-test-").FullName;

    /// <summary>The path of a file in the repository's samples/data.</summary>
    public static string Sample(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "Pricing.sln")))
        {
            folder = folder.Parent;
        }

        return Path.Join(folder.FullName, "samples", "data", name);
    }

    public static Outcome Run(params string[] args)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var exitCode = Program.Run(args, output, errors, TestContext.Current.CancellationToken);
        return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Runs with <c>--format csv</c>, so that the outcome has records.</summary>
    public static Outcome Csv(params string[] args) => Run([.. args, "--format", "csv"]);

    public string PathOf(string name) => Path.Join(Folder, name);

    /// <summary>Copies a folder of samples/data into the scratch folder, and returns the copy's path.</summary>
    public string CopySamples(string folder, string name)
    {
        foreach (var file in Directory.GetFiles(Sample(folder), "*", SearchOption.AllDirectories))
        {
            var copy = Path.Join(PathOf(name), Path.GetRelativePath(Sample(folder), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        return PathOf(name);
    }

    /// <summary>Saves a file and returns its path.</summary>
    public string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    public string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Saves rows written as <c>expiry=1 strike=90</c> as a CSV file. Of two values for one column, the later holds.</summary>
    public string SaveRows(params string[] rows)
    {
        var cells =
            Array.ConvertAll(
                rows,
                row =>
                    row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(cell => cell.Split('='))
                        .ToLookup(cell => cell[0], cell => cell[1]));
        var columns = cells.SelectMany(row => row.Select(cell => cell.Key)).Distinct().ToList();
        return Save(
            "rows.csv",
            string.Join('\n', cells.Select(row => string.Join(',', columns.Select(column => row[column].LastOrDefault())))
                .Prepend(string.Join(',', columns))));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    /// <summary>The records of CSV output.</summary>
    public IReadOnlyList<Record> Records => field ??= Parse();

    public Record this[string id] => Records.Single(record => record["id"] == id);

    private List<Record> Parse()
    {
        Assert.True(Output.Length > 0, $"Nothing was printed. Exit code {ExitCode}: {Errors}");
        using var table = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(Output)), "output", new(separator: ','), _ => false);
        var names = table.Preview[0].Cells.ToArray();
        return [.. table.Rows().Skip(1).Select(row => new Record(names.Zip(row.Cells.ToArray()).ToDictionary()))];
    }
}

internal sealed record Record(IReadOnlyDictionary<string, string> Cells)
{
    public string this[string column] => Cells[column];

    public double Number(string column)
    {
        Assert.True(Cells[column].Length > 0, $"There is no {column}: {Cells.GetValueOrDefault("message")}");
        return double.Parse(Cells[column], CultureInfo.InvariantCulture);
    }
}
