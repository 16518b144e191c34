using System.Diagnostics;

namespace Pricing.Cli.Tests;

/// <summary>The tool as a process, under a POSIX shell that links, closes and signals things.</summary>
public sealed class ShellTests : IDisposable
{
    private const string Book = "id,expiry,strike,forward_1,vol_1\na,1,90,100,0.2\n";

    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Theory]
    [InlineData("ln -s . link; pricing price book.csv --out link/book.csv", 2, "would destroy an input")]
    [InlineData("pricing price - --out book.csv < book.csv", 2, "would destroy an input")]
    [InlineData("ln -s nowhere/out.csv link; pricing price book.csv --out link", 2, "it is a link to")]
    [InlineData("pricing --help > /dev/full", 2, "No space left")]
    [InlineData("pricing price missing.csv 2>&-", 2, "")]
    [InlineData("pricing price - <&-", 2, "that is closed")]
    [InlineData("pricing price book.csv >&-", 2, "standard output is closed")]
    [InlineData(
        "yes b,1,90,100,0.2 | head -n 900000 | cat book.csv - | DOTNET_GCHeapHardLimit=6000000 pricing scenario -", 2, "more memory")]
    public async Task NothingIsLostAndTheCauseIsNamed(string script, int exitCode, string reason)
    {
        var outcome = await Run(script);

        Assert.Contains(reason, outcome.Errors);
        Assert.Equal((exitCode, Book), (outcome.ExitCode, File.ReadAllText(tool.PathOf("book.csv"))));
    }

    [Fact]
    public async Task AHangUpLeavesNoFile()
    {
        var outcome = await Run("""
            { cat book.csv; yes b,1,90,100,0.2; } | env --default-signal dotnet "$0" price - --format csv --out out.csv &
            until ls -A | grep -q tmp; do sleep 0.05; done
            kill -HUP $!; wait $!; ls -A
            """);

        Assert.Equal("book.csv\n", outcome.Output);
    }

    [Fact]
    public async Task APipeThatDoesNotBlockGetsEveryRow()
    {
        var outcome = await Run("""
            yes b,1,90,100,0.2 | head -n 20000 | cat book.csv - > long.csv
            { dd oflag=nonblock count=0 status=none; pricing price long.csv --format csv; } | { sleep 1; wc -l; }
            """);

        Assert.Equal("20002\n", outcome.Output);
    }

    private async Task<Outcome> Run(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The scripts use Linux's devices and tools.");
        tool.Save("book.csv", Book);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        patience.CancelAfter(TimeSpan.FromMinutes(1));
        string[] arguments = ["-c", $"pricing() {{ dotnet \"$0\" \"$@\"; }}\n{script}", typeof(Program).Assembly.Location];
        using var shell = Process.Start(
            new ProcessStartInfo("sh", arguments)
            {
                WorkingDirectory = tool.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
        using var stop = patience.Token.Register(() => shell.Kill(entireProcessTree: true));
        var (output, errors) = (shell.StandardOutput.ReadToEndAsync(patience.Token), shell.StandardError.ReadToEndAsync(patience.Token));
        await shell.WaitForExitAsync(patience.Token);
        return new(shell.ExitCode, await output, await errors);
    }
}
