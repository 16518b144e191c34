using System.Diagnostics;
using static System.FormattableString;

namespace Pricing.Benchmarks;

/// <summary>
/// Times the tool as a user runs it, from CSV to CSV in a process of its own. Run it from the repository's root:
/// <c>host [ROWS] [COMMAND]</c>, where COMMAND is an installed <c>pricing</c>. Without one it builds the project.
/// </summary>
internal static class HostFigures
{
    private const string Smiles = "samples/data/smiles.csv";

    public static void Print(string[] args)
    {
        var rows = args.Length > 0 ? int.Parse(args[0], provider: null) : 1_000_000;
        string[] tool = args.Length > 1 ? args[1..] : ["dotnet", Build()];
        var folder = Directory.CreateTempSubdirectory("pricing-host-").FullName;
        string book = Path.Join(folder, "book.csv"), output = Path.Join(folder, "prices.csv");
        try
        {
            Console.WriteLine("name,rows,seconds,cpu_seconds,peak_mb");
            foreach (var sample in new[] { "samples/data/book.csv", "samples/data/three-legs.csv" })
            {
                var runs = Enumerable.Range(0, 9)
                    .Select(_ => Measure([.. tool, "price", sample, "--smiles", Smiles, "--out", Path.Join(folder, "table.txt")]));
                Report(Path.GetFileName(sample), File.ReadLines(sample).Count() - 1, runs.OrderBy(run => run.Seconds).ElementAt(4));
            }

            foreach (var (name, count, isVaried) in new[] { ("exchange", rows, false), ("own-expiry-and-forward", rows, true) })
            {
                WriteBook(book, count, isVaried);

                // Each row has its own correlation, so the default method would fit a law for each.
                string[] price = ["price", book, "--smiles", Smiles, "--method", "bounded", "--format", "csv", "--out", output];
                Report(name, count, Measure([.. tool, .. price]));
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Build()
    {
        using var build = Process.Start(
            new ProcessStartInfo(
                "dotnet", "build src/Pricing.Cli -c Release -t:Build -getProperty:TargetPath")
            { RedirectStandardOutput = true })!;
        return build.StandardOutput.ReadToEnd().Trim();
    }

    /// <summary>Exchange options on quoted smiles or, when varied, each on an interpolated smile moved to forwards of its own.</summary>
    private static void WriteBook(string path, int rows, bool isVaried)
    {
        var random = new Random(1);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());

        using var writer = new StreamWriter(path);
        writer.WriteLine("id,type,quantity,expiry,rate,asset_1,forward_1,asset_2,weight_2,forward_2,correlation");
        for (var i = 0; i < rows; i++)
        {
            var expiry = isVaried ? Between(0.25, 1) : 0.25 * (1 << (i % 3));
            var (first, second) = isVaried ? (Between(75, 85), Between(70, 80)) : ((double?)null, (double?)null);
            writer.Write(Invariant($"t{i},{(i % 2 == 0 ? "call" : "put")},{random.Next(1, 500)},{expiry:0.########},0.03,"));
            writer.WriteLine(Invariant($"CRUDE,{first:F4},SOUR,{-Between(0.95, 1.2):F4},{second:F4},{Between(0, 0.7):F4}"));
        }
    }

    private static Run Measure(string[] command)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(command[0], command[1..]);
        var (cpu, peak) = (0.0, 0L);

        // The system forgets a process's figures when it ends, so they are read while it runs.
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
        {
            try
            {
                process.Refresh();
                (cpu, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64));
            }
            catch (Exception ended) when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                process.WaitForExit();
            }
        }

        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, cpu, peak / 1e6)
            : throw new InvalidOperationException($"The tool exited with {process.ExitCode}.");
    }

    private static void Report(string name, int rows, Run run) =>
        Console.WriteLine(Invariant($"{name},{rows},{run.Seconds:F2},{run.CpuSeconds:F2},{run.PeakMegabytes:F0}"));

    private sealed record Run(double Seconds, double CpuSeconds, double PeakMegabytes);
}
