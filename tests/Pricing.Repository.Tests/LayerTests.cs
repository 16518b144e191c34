using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Pricing.Repository.Tests;

/// <summary>In each project, a folder uses only those before it.</summary>
public class LayerTests
{
    private const string Usings = """
        global using System; global using System.IO; global using System.Linq; global using System.Collections.Generic;
        global using System.Threading; global using System.Threading.Tasks; global using System.Runtime.CompilerServices;
        global using Pricing.Numerics;
        """;

    private static readonly string Source = Path.GetFullPath(Tool.Sample("../../src"));

    [Theory]
    [InlineData("Pricing", "Core Numerics Formulas Smiles Options Methods Models Portfolios Inference Storage")]
    [InlineData("Pricing.MarketData", "Tables Columns Smiles Quotes Books Markets Histories")]
    [InlineData("Pricing.Cli", "Terminals Output Shell Options Pages Smiles Books Ladders Commands Program.cs")]
    public void AFolderUsesOnlyThoseBeforeIt(string project, string order)
    {
        var folders = order.Split(' ');
        var trees = FilesOf(project).Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)).ToList();
        Assert.Equal(folders.Order(), trees.Select(FolderOf).Distinct().Order());

        var usings = CSharpSyntaxTree.ParseText(Usings, cancellationToken: TestContext.Current.CancellationToken);
        var compilation = CSharpCompilation.Create(project, [.. trees, usings], ReferencesOf(project));
        var uses = trees.AsParallel().SelectMany(tree => UsesIn(compilation, tree)).ToList();
        Assert.Contains(uses, use => Rank(use.User) > Rank(use.Home));
        Assert.Empty(uses.Where(use => Rank(use.User) < Rank(use.Home))
            .Select(use => $"{Path.GetFileName(use.User.FilePath)} uses {use.Name}")
            .Distinct());

        var declared = trees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>());
        Assert.Empty(declared.Where(type => type.Modifiers.Any(SyntaxKind.PartialKeyword))
            .GroupBy(type => type.Identifier.Text, type => FolderOf(type.SyntaxTree))
            .Where(parts => parts.Distinct().Count() > 1)
            .Select(parts => $"{parts.Key} is reopened from a later folder"));

        string FolderOf(SyntaxTree tree) =>
            Path.GetRelativePath(Path.Join(Source, project), tree.FilePath).Split(Path.DirectorySeparatorChar)[0];

        int Rank(SyntaxTree tree) => Array.IndexOf(folders, FolderOf(tree));
    }

    [Fact]
    public void PublicTypesShareOneNamespaceAndInternalOnesHaveTheirFolders()
    {
        Assert.All(typeof(Black).Assembly.ExportedTypes, type => Assert.Equal("Pricing", type.Namespace));
        Assert.All(FilesOf("Pricing"), path =>
        {
            var folder = Path.GetRelativePath(Path.Join(Source, "Pricing"), path).Split(Path.DirectorySeparatorChar)[0];
            var text = File.ReadAllText(path);
            if (folder != "Core" && text.Contains("\ninternal "))
            {
                Assert.Contains($"\nnamespace Pricing.{folder}", "\n" + text);
            }
        });
    }

    [Fact]
    public void TheToolSeesNothingInternalToTheKernel() => Assert.DoesNotContain(
        typeof(Black).Assembly.CustomAttributes, attribute => attribute.ConstructorArguments is [{ Value: "Pricing.Cli" }]);

    [Theory]
    [InlineData("Pricing")]
    [InlineData("Pricing.MarketData")]
    public void ALibraryNamesNoFlagOfTheTool(string project) =>
        Assert.All(FilesOf(project), path => Assert.DoesNotMatch(@"[ ""(]--[a-z]{3}", File.ReadAllText(path)));

    [Theory]
    [InlineData("Pricing")]
    [InlineData("Pricing.MarketData")]
    [InlineData("Pricing.Cli")]
    public void EveryLineFitsAScreen(string project) =>
        Assert.DoesNotContain(FilesOf(project).SelectMany(File.ReadLines), line => line.Length > 140);

    private static IEnumerable<string> FilesOf(string project) =>
        Directory.GetFiles(Path.Join(Source, project), "*.cs", SearchOption.AllDirectories)
            .Where(path =>
                Path.GetRelativePath(Path.Join(Source, project), path).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"));

    private static IEnumerable<MetadataReference> ReferencesOf(string project) =>
        from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
        where Path.GetFileNameWithoutExtension(path) != project
        select MetadataReference.CreateFromFile(path);

    /// <summary>A type must name its own converter for the serializer's default options to find it.</summary>
    private static bool NamesAConverter(SimpleNameSyntax name) =>
        name.FirstAncestorOrSelf<AttributeSyntax>()?.Name.ToString() == "JsonConverter";

    /// <summary>Each name in the code, with the file that declares it. Of a type in several files, the one named for it counts.</summary>
    private static IEnumerable<(SyntaxTree User, SyntaxTree Home, string Name)> UsesIn(Compilation compilation, SyntaxTree tree)
    {
        var model = compilation.GetSemanticModel(tree);
        return from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               let symbol = model.GetSymbolInfo(name).Symbol
               where symbol is not (null or INamespaceSymbol) && !NamesAConverter(name)
               let homes = symbol.Locations.Select(location => location.SourceTree).OfType<SyntaxTree>().ToList()
               where homes.Count > 0
               let named = homes.Find(home => Path.GetFileNameWithoutExtension(home.FilePath) == symbol.Name)
               select (tree, named ?? homes[0], symbol.Name);
    }
}
