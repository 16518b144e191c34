using System.CommandLine;

namespace Pricing.Cli;

/// <summary>The options <c>--method</c> and <c>--a</c>.</summary>
internal sealed class MethodOptions
{
    private readonly Option<Method?> method = Declare.Parsed(
        "--method",
        "M",
        "atm, lookup, optimal, bounded, two-weight, shared-vol, copula or joint. "
            + "The default is joint for two legs, and shared-vol for more.",
        Named,
        () => "one of " + Names);

    private readonly Option<double?> a = Declare.Number(
        "--a", "A linear strike convention of your own, in place of --method: 0 is atm and 1 is lookup.");

    /// <summary>Every method that has a name.</summary>
    public static Method[] All =>
    [
        Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula, Method.Joint,
    ];

    public Symbol[] Symbols => [method, a];

    private static string Names => string.Join(", ", All.Select(known => known.Name));

    public static Method? Named(string name) =>
        Array.Find(All, known => known.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase));

    /// <summary>The method that the user chose, or null to leave each option its usual one.</summary>
    public Method? Read(Invocation call) => (call.Get(method), call.Get(a)) switch
    {
        (not null, not null) => throw new UsageException("--method and --a each choose a method. Give only one."),
        (_, { } weight) => Method.Linear(weight),
        var (named, _) => named,
    };
}
