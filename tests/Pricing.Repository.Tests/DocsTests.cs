using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;
using Pricing.MarketData;

namespace Pricing.Repository.Tests;

/// <summary>Runs each page's C# blocks as one script, and its <c>pricing</c> commands, in a folder that holds the sample data.</summary>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(DocsTests))]
public sealed partial class DocsTests : IDisposable
{
    private static readonly string Root = Path.GetFullPath(Tool.Sample("../.."));

    private readonly Tool tool = new();
    private readonly string previousFolder = Environment.CurrentDirectory;

    public DocsTests()
    {
        // Some pages are written from the repository's root, and some from the data's own folder.
        tool.CopySamples("", "samples/data");
        tool.CopySamples("", "");
        Environment.CurrentDirectory = tool.Folder;
    }

    public static TheoryData<string> PagesWith(string language) => [.. Pages().Where(page => Blocks(page, language).Any())];

    [Theory, MemberData(nameof(PagesWith), "csharp")]
    public async Task TheCodeCompilesAndRuns(string page)
    {
        var options = ScriptOptions.Default
            .AddReferences(typeof(Black).Assembly, typeof(TableReader).Assembly, typeof(Enumerable).Assembly, typeof(Console).Assembly)
            .AddReferences(typeof(Laws.Law).Assembly, typeof(System.Text.Json.JsonSerializer).Assembly)
            .AddImports("System.Text.Json", "Pricing.Laws")
            .AddImports(
                "System", "System.IO", "System.Linq", "System.Collections.Generic", "System.Threading", "Pricing", "Pricing.MarketData");

        // A script keeps its variables in fields, which spans cannot be, so the blocks run as a method's body.
        var code = UsingDirective().Replace(string.Join('\n', Blocks(page, "csharp")), "");
        var script = CSharpScript.Create($"void Page()\n{{\n{code}\n}}\nPage();", options);
        Assert.Empty(script.Compile(TestContext.Current.CancellationToken)
            .Where(diagnostic => diagnostic.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error));
        await script.RunAsync(cancellationToken: TestContext.Current.CancellationToken);
    }

    [Fact]
    public void TheCommandsSucceed()
    {
        var lines = Pages().SelectMany(page => Blocks(page, "sh")).SelectMany(block => block.Replace("\\\n", " ").Split('\n'));
        string[] commands =
        [
            .. lines.Select(line => ToolCall().Match(line)).Where(match => match.Success).Select(match => match.Groups[1].Value)
        ];
        Assert.NotEmpty(commands);
        Assert.All(commands, command =>
        {
            var outcome = Tool.Run([.. CommandLineParser.SplitCommandLine(command)]);
            Assert.True(outcome.ExitCode == 0, outcome.Errors + outcome.Output);
        });
    }

    [Fact]
    public void TheFSharpBlocksComeFromTheSampleThatIsRun()
    {
        var sample = File.ReadAllText(Path.Join(Root, "samples/FSharp/Program.fs"));
        string[] blocks = [.. Pages().SelectMany(page => Blocks(page, "fsharp"))];
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(block, sample));
    }

    [Fact]
    public void LinksLeadToFiles() => Assert.All(Pages(), page => Assert.All(
        LocalLink().Matches(File.ReadAllText(Path.Join(Root, page))),
        link => Assert.True(Path.Exists(Path.Join(Root, Path.GetDirectoryName(page), link.Groups[1].Value)), link.Value)));

    public void Dispose()
    {
        Environment.CurrentDirectory = previousFolder;
        tool.Dispose();
    }

    private static IEnumerable<string> Pages() =>
        Directory.GetFiles(Path.Join(Root, "docs"), "*.md").Select(path => Path.GetRelativePath(Root, path))
            .Concat(["README.md", "src/README.md"]);

    private static IEnumerable<string> Blocks(string page, string language) =>
        FencedBlock()
            .Matches(File.ReadAllText(Path.Join(Root, page)))
            .Where(block => block.Groups[1].Value == language)
            .Select(block => block.Groups[2].Value);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"^using [\w.]+;$", RegexOptions.Multiline)]
    private static partial Regex UsingDirective();

    [GeneratedRegex(@"^(?:pricing|dotnet run --project src/Pricing\.Cli -c Release --) (.+)$")]
    private static partial Regex ToolCall();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex LocalLink();
}
