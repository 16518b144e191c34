using System.CommandLine;

namespace Pricing.Cli;

/// <summary><c>pricing calibrate</c>: a Heston model of two legs' smiles, as a cases file.</summary>
internal sealed class CalibrateCommand : Subcommand
{
    private static readonly string[] Columns =
    [
        "model", "expiry", "strike", "rate", "forward_1", "forward_2", "correlation", "v0", "kappa", "theta", "nu",
        "scale_1", "scale_2", "vol_correlation_1", "vol_correlation_2", "rms_error", "max_error",
    ];

    private readonly MarketOptions market = new();
    private readonly LegName[] legs = [new(1, "The first leg's asset."), new(2, "The second leg's.")];
    private readonly Option<double?> correlation = Declare.Number("--correlation", "The legs'. The default is the market's.", -1, 1);
    private readonly Option<Moment?> expiry = Declare.Time("--expiry", "Fit the smiles of this expiry alone. The default is all.");
    private readonly Option<NumberList?> strikes = NumberList.Option("--strikes", "The strikes of the cases. The default is 0.");

    public CalibrateCommand()
        : base("calibrate", "Fit Heston with one shared variance to two legs' smiles.", OutputFormat.Csv) =>
        Takes([.. market.Symbols, .. legs[0].Symbols, .. legs[1].Symbols, correlation, expiry, strikes]);

    public override string Details => """
        It prints a case for 'pricing model' at each strike, and at each quoted expiry that both legs reach.
        rms_error and max_error are the model's vols less the smiles', over all that were fitted.

        Example:
          pricing calibrate --smiles smiles.csv --asset-1 CRUDE --asset-2 SOUR --correlation 0.7 --out heston.csv
          pricing model heston.csv
        """;

    public override int Run(Invocation call)
    {
        var prices = market.Read(call);
        var names = Array.ConvertAll(legs, leg => leg.Required(call));
        var surfaces = Array.ConvertAll(names, name => SurfaceOf(call, prices, name));
        double[] expiries =
        [
            .. surfaces.SelectMany(surface => surface.Smiles).Select(smile => smile.Expiry)
                .Where(years => Array.TrueForAll(surfaces, surface => surface.Covers(years))).Distinct().Order(),
        ];
        if (expiries.Length == 0)
        {
            throw new UsageException($"{names[0]} and {names[1]} are not quoted over the same expiries. Choose one with {expiry.Name}.");
        }

        var rho = call.Get(correlation) ?? prices.CorrelationOf(names[0], names[1], expiries.Average())
            ?? throw new UsageException($"{correlation.Name} is required, since the market has none for {names[0]} and {names[1]}.");
        var fit = HestonFit.FromSurfaces(surfaces, Correlation.FromPair(rho), call.Cancellation);
        call.Note($"the model is {100 * fit.RmsError:F2} vol points from the smiles (rms), and {100 * fit.MaxError:F2} at worst.");

        using var records = call.OpenRows(Columns);
        foreach (var years in expiries)
        {
            foreach (var strike in call.Get(strikes)?.Levels is [_, ..] given ? given : [0])
            {
                records.Text($"{years:0.####}y {strike}").Text(fit.Model.Variance.Name);
                records.Number(years).Number(strike).Number(prices.Rates?.At(years));
                Array.ForEach(surfaces, surface => records.Number(surface.At(years).Forward));
                Write(records, fit);
                records.End([.. fit.Warnings.Select(warning => warning.Message)]);
            }
        }

        return records.Complete();
    }

    private static void Write(RecordWriter records, HestonFit fit)
    {
        var (variance, x, y) = (fit.Model.Variance, fit.Model.Legs[0], fit.Model.Legs[1]);
        records.Number(fit.Model.Correlation[0, 1]).Number(variance.V0).Number(variance.Kappa).Number(variance.Theta).Number(variance.Nu);
        records.Number(x.Scale).Number(y.Scale).Number(x.VolCorrelation).Number(y.VolCorrelation);
        records.Number(fit.RmsError).Number(fit.MaxError);
    }

    private Surface SurfaceOf(Invocation call, Market prices, Underlying name) => call.Get(expiry) is { } time
        ? Surface.FromSmiles([prices.SmileOf(name, time, warning => call.Note($"warning: {warning}."))])
        : prices.SurfaceOf(name) ?? throw new UsageException(
            $"the market has no smiles of {name} itself. Name a contract that has options, or give {expiry.Name}.");
}
