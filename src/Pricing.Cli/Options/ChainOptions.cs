using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The options that give the terms of a chain's options.</summary>
internal sealed class ChainOptions
{
    private readonly Option<Exercise?> exercise = Declare.Choice<Exercise>(
        "--exercise", "With american, the early-exercise premium is taken out. The default is the file's style.", ["european", "american"]);
    private readonly Option<Premium?> premium = Declare.Choice<Premium>(
        "--premium", "How a chain's options are paid for, if it is not detected.", ["upfront", "futures-style", "underlying"], "HOW");
    private readonly Option<double?> strikeScale = Declare.Number(
        "--strike-scale", "What a chain's strikes are written times, such as 1000.", double.Epsilon);

    public Symbol[] Symbols => [exercise, premium, strikeScale];

    public QuoteOptions AddTo(QuoteOptions options, Invocation call) =>
        options with { Exercise = call.Get(exercise), Premium = call.Get(premium), StrikeScale = call.Get(strikeScale) };
}
