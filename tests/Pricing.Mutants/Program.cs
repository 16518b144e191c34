// Scores the properties by the share of a random sample of faults that they notice. Run it from the root of a clone: it works on
// a copy of the last commit. Arguments: the number of mutants, a seed, and optionally how many of the sample to skip.
using System.Diagnostics;
using System.Globalization;
using Pricing.Mutants;

int[] numbers = [.. args.Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
var count = numbers.ElementAtOrDefault(0) is > 0 and var given ? given : 60;
var copy = Directory.CreateTempSubdirectory("pricing-mutants-").FullName;
var output = Path.Join(copy, "properties", "bin", "Release", "net10.0");
try
{
    if (!Run("git", "clone", "--quiet", Directory.GetCurrentDirectory(), ".") || !Build("properties") || !PropertiesHold())
    {
        Console.Error.WriteLine("The properties must build and hold before anything is mutated.");
        return 1;
    }

    var mutants = Directory.GetFiles(Path.Join(copy, "src", "Pricing"), "*.cs", SearchOption.AllDirectories)
        .Where(path => path.Contains("Methods", StringComparison.Ordinal) || Path.GetFileName(path) == "Greeks.cs")
        .Order(StringComparer.Ordinal)
        .SelectMany(Mutant.AllOf)
        .ToArray();
    new Random(numbers.ElementAtOrDefault(1)).Shuffle(mutants);

    var verdicts = mutants.Skip(numbers.ElementAtOrDefault(2)).Select(IsCaught).OfType<bool>().Take(count).ToList();
    Console.WriteLine($"{verdicts.Count(caught => caught)} of {verdicts.Count} caught, sampled from {mutants.Length}");
    return 0;
}
finally
{
    Directory.Delete(copy, recursive: true);
}

// Null if the mutant does not compile.
bool? IsCaught(Mutant mutant)
{
    var original = File.ReadAllText(mutant.Path);
    File.WriteAllText(mutant.Path, mutant.Source);
    var compiles = Build("src/Pricing", "--no-restore");
    File.WriteAllText(mutant.Path, original);
    if (!compiles)
    {
        return null;
    }

    File.Copy(
        Path.Join(copy, "src", "Pricing", "bin", "Release", "net10.0", "Pricing.dll"), Path.Join(output, "Pricing.dll"), overwrite: true);
    var caught = !PropertiesHold();
    Console.WriteLine($"{(caught ? "caught  " : "survived")} {mutant}");
    return caught;
}

bool Build(params string[] arguments) =>
    Run("dotnet", ["build", .. arguments, "-c", "Release", "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false"]);

bool PropertiesHold() => Run("dotnet", Path.Join(output, "Pricing.Properties.dll"), "-stopOnFail");

// A run that never ends counts as failed.
bool Run(string program, params string[] arguments)
{
    using var process = Process.Start(new ProcessStartInfo(program, arguments)
    {
        WorkingDirectory = copy,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;
    process.BeginOutputReadLine();
    process.BeginErrorReadLine();
    if (!process.WaitForExit(TimeSpan.FromMinutes(4)))
    {
        process.Kill(entireProcessTree: true);
        return false;
    }

    return process.ExitCode == 0;
}
