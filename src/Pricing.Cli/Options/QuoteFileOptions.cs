using System.CommandLine;
using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>The options that say what a file of quotes does not.</summary>
internal sealed class QuoteFileOptions
{
    private readonly Option<string> asset = Declare.Text(
        "--asset", "NAME", "The name to give the asset; in a file of several, the one to read.");
    private readonly Option<DateOnly?> expiry = Declare.Date(
        "--expiry", "The expiry of a file that names none; in a file of several, the one to read.");
    private readonly Option<double?> forward = Declare.Number(
        "--forward", "The forward or futures price, in place of put-call parity's.", double.Epsilon);
    private readonly Option<double?> spot = Declare.Number(
        "--spot", "The spot, for the forwards of a matrix or a delta table, and for American options.", double.Epsilon);
    private readonly Option<double?> rate = Declare.Number("--rate", "The continuously compounded rate, as 0.04 or 4%.", -1, 1);
    private readonly Option<string> rates = Declare.Text("--rates", "FILE", "Zero rates by expiry, in place of --rate.");
    private readonly Option<double?> yield = Declare.Number("--yield", "The dividend yield or foreign rate.", -1, 1);
    private readonly Option<string> root = Declare.Text(
        "--root", "NAME", "The option root to read. By default each expiry takes the unadjusted one with most quotes.");
    private readonly Option<DeltaConvention?> delta = Declare.Choice<DeltaConvention>(
        "--delta", "The kind of delta; adjusted means premium-adjusted.", ConventionWords.Delta);
    private readonly Option<AtmConvention?> atm = Declare.Choice<AtmConvention>(
        "--atm", "The strike of an at-the-money vol.", ConventionWords.Atm);
    private readonly Option<ButterflyConvention?> butterfly = Declare.Choice<ButterflyConvention>(
        "--butterfly", "The kind of butterfly.", ConventionWords.Butterfly);
    private readonly Option<ExpiryUnit?> expiryUnit = Declare.Choice<ExpiryUnit>(
        "--expiry-unit", "What the bare expiries of a matrix or a rates file count.", ["days", "months", "years"]);
    private readonly Option<VolUnit?> volUnit = Declare.Choice<VolUnit>(
        "--vol-unit", "What vols without a % sign mean.", ["decimal", "percent"]);

    private readonly ChainOptions chain = new();

    public Symbol[] Symbols =>
        [asset, expiry, forward, spot, rate, rates, yield, root, delta, atm, butterfly, expiryUnit, volUnit, .. chain.Symbols];

    public QuoteOptions In(Invocation call) => chain.AddTo(Stated(call), call);

    private QuoteOptions Stated(Invocation call) => new(
        call.Get(asset),
        call.Get(expiry),
        call.Get(forward),
        call.Get(spot),
        call.Get(rate),
        call.Get(rates),
        call.Get(yield),
        call.Get(root),
        call.Get(delta),
        call.Get(atm),
        call.Get(butterfly),
        call.Get(expiryUnit),
        call.Get(volUnit));
}
