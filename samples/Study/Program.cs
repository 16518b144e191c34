// Repeats the numerical section of Alòs and Coulon, "On the optimal choice of strike conventions in exchange option pricing".
using Study;

var simulate = args.Contains("--simulate");
if (args.Where(arg => arg != "--simulate").ToArray() is not ["--out", { Length: > 0 } folder])
{
    Console.Error.WriteLine("""
        Usage: Study --out DIR [--simulate]
          --out DIR    where to write the paper's tables (CSV) and figures (SVG)
          --simulate   also price the test cases as the paper does, with 1,000,000 paths
        """);
    return args is ["--help" or "-h"] ? 0 : 2;
}

try
{
    Report.Write(folder, simulate, Console.Out);
    return 0;
}
catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"Cannot write to {folder}: {fault.Message}");
    return 2;
}
