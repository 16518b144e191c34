using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Pricing.Mutants;

/// <summary>A source file with one operator turned into its opposite.</summary>
internal sealed record Mutant(string Path, SyntaxToken Token, string Replacement)
{
    private static readonly Dictionary<string, string> Opposites = new()
    {
        ["+"] = "-",
        ["-"] = "+",
        ["*"] = "/",
        ["/"] = "*",
        ["+="] = "-=",
        ["-="] = "+=",
        ["*="] = "/=",
        ["<"] = ">=",
        [">"] = "<=",
        ["<="] = ">",
        [">="] = "<",
        ["=="] = "!=",
        ["!="] = "==",
        ["&&"] = "||",
        ["||"] = "&&",
    };

    public string Source => Token.SyntaxTree!.GetText().Replace(Token.Span, Replacement).ToString();

    public static IEnumerable<Mutant> AllOf(string path)
    {
        var operators = CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot().DescendantNodes().Select(node => node switch
        {
            // A loop that never runs is too easy to catch, and would flatter the score.
            { Parent: ForStatementSyntax } => default,
            BinaryExpressionSyntax binary => binary.OperatorToken,
            AssignmentExpressionSyntax assignment => assignment.OperatorToken,
            PrefixUnaryExpressionSyntax prefix => prefix.OperatorToken,
            _ => default,
        });
        return operators.Where(token => Opposites.ContainsKey(token.Text)).Select(token => new Mutant(path, token, Opposites[token.Text]));
    }

    public override string ToString()
    {
        var place = Token.GetLocation().GetLineSpan().StartLinePosition;
        return $"{System.IO.Path.GetFileName(Path)}:{place.Line + 1}:{place.Character + 1} {Token.Text} to {Replacement}";
    }
}
