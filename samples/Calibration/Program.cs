// Fits Heston to two made-up smiles, and sets each method beside that model's exact price.
using Pricing;

const double Expiry = 0.5, Correlation = 0.6;
double[] strikes = [60, 70, 85, 100, 115, 130, 150];
var x = Smile.FromQuotes(forward: 100, Expiry, strikes, [0.405, 0.372, 0.331, 0.300, 0.280, 0.270, 0.268]);
var y = Smile.FromQuotes(forward: 100, Expiry, strikes, [0.308, 0.287, 0.263, 0.250, 0.248, 0.252, 0.262]);

var fit = HestonFit.FromPair(x, y, Correlation);
Console.WriteLine($"{fit.Model.Variance}\nIt misses the smiles by {100 * fit.RmsError:F2} vol points (rms).");
foreach (var warning in fit.Warnings)
{
    Console.WriteLine($"Warning: {warning}");
}

Method[] methods = [Method.AtTheMoney, Method.Lookup, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula, Method.Joint];
Console.WriteLine($"\nEach method on the quoted smiles, less the exact price:\n{"F_Y",5}{"exact",9}{Row(method => method.Name)}");
var option = SpreadOption.Exchange(Expiry);
foreach (var forward in (double[])[80, 90, 100, 110, 120])
{
    var exact = fit.Model.ExactPrice(option, [x.Forward, forward]);
    var trade = new Trade(option, x, y.WithForward(forward), Correlation);
    Console.WriteLine($"{forward,5}{exact,9:F4}{Row(method => $"{method.Price(trade).Price - exact:+0.0000;-0.0000}")}");
}

string Row(Func<Method, string> cell) => string.Concat(methods.Select(method => $"{cell(method),12}"));
