using System.Diagnostics;
using Pricing;

// A made-up 400 MW gas plant: each hour it may burn 2 MWh of gas and pay 3 in costs for 1 MWh of power.
const int Hours = 87_600;
var method = args is ["shared-vol"] ? Method.SharedVol : Method.Bounded;
var power = MonthlySurface(forward: 82, shortVol: 0.65, longVol: 0.28, skew: 0.05);
var gas = MonthlySurface(forward: 36, shortVol: 0.5, longVol: 0.24, skew: 0.03);

var clock = Stopwatch.StartNew();
var hours = Enumerable.Range(1, Hours).Select(hour => SpreadOption.FromWeights(expiry: hour / 8760.0, strike: 3, weights: [1, -2]));
var hourlyPower = Enumerable.Range(1, Hours)
    .Select(hour => power.At(hour / 8760.0).Forward * (1 - 0.25 * Math.Cos(2 * Math.PI * (hour - 3) / 24)));
var strip = new Strip(hours, power, gas, correlation: 0.8)
    .WithForwards(leg: 0, hourlyPower)
    .WithQuantities(Enumerable.Repeat(400.0, Hours))
    .WithRate(0.03);
var valuation = method.PriceStrip(strip);
Console.WriteLine($"{Hours:N0} hourly options valued by {method.Name} in {clock.Elapsed.TotalSeconds:F2} s: {valuation.Value:N0}");
foreach (var warning in valuation.Warnings)
{
    Console.WriteLine($"in some hours: {warning}");
}

clock.Restart();
var total = method.GreeksStrip(strip).Total;
Console.WriteLine($"and again with all their Greeks in {clock.Elapsed.TotalSeconds:F2} s:");
Console.WriteLine($"power delta {total.Delta(0),14:N0} MWh");
Console.WriteLine($"gas delta   {total.Delta(1),14:N0} MWh");
Console.WriteLine($"power vega  {total.Vega(0) / 100,14:N0} per vol point");
Console.WriteLine($"correlation {total.CorrelationSensitivity(0, 1) / 100,14:N0} per point");
return valuation.Errors == 0 ? 0 : 1;

// Forwards peak in winter, vols fall with the expiry, and smiles lean upward as energy's do.
static Surface MonthlySurface(double forward, double shortVol, double longVol, double skew) =>
    Surface.FromSmiles(Enumerable.Range(0, 121).Select(month =>
{
    var expiry = Math.Max(month / 12.0, 1 / 8760.0);
    var level = forward * (1 + 0.12 * Math.Cos(2 * Math.PI * expiry));
    var vol = Math.Sqrt(longVol * longVol + (shortVol * shortVol - longVol * longVol) * (1 - Math.Exp(-2 * expiry)) / (2 * expiry));
    double[] distances = [-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3];
    var strikes = distances.Select(z => level * Math.Exp(z * vol * Math.Sqrt(expiry)));
    return Smile.FromQuotes(level, expiry, strikes, distances.Select(z => vol * (1 + skew * z + 0.008 * z * z)));
}));
