// Checks the prices of average spreads from smiles against a simulation of the Heston model that made the smiles.
using Pricing;

const double Rho = 0.6, ForwardX = 100, ForwardY = 90;
const double DaysPerYear = 365;
var paths = args is [var count] ? long.Parse(count, provider: null) : 50_000;
var today = new DateOnly(2027, 1, 4);
var variance = VarianceProcess.Heston(v0: 0.09, kappa: 1.5, theta: 0.09, nu: 0.6);
Method[] methods = [Method.Joint, Method.SharedVol, Method.Bounded, Method.Lookup, Method.Copula];

// Each window is its first and last day from today. Each pair is the legs' correlations with the variance.
(int First, int Last)[] windows = [(1, 30), (61, 90), (1, 90), (151, 180), (1, 360)];
(double X, double Y)[] leans = [(-0.6, -0.2), (0.4, -0.1)];
int[] quotedDays = [7, 30, 60, 90, 120, 150, 180, 270, 360];
double[] deviationsOut = [-1, 0, 1];

Console.WriteLine("Errors as shares of the at-the-money price: the mean, and the worst");
Console.WriteLine($"{"days",-10}{"at-the-money",16}{string.Concat(methods.Select(method => $"{method.Name,16}"))}{"sampling",10}");
foreach (var window in windows)
{
    var trials = leans.SelectMany(lean => Trials(window, lean)).ToList();
    var columns = Enumerable.Range(0, methods.Length + 1).Select(i => trials.ConvertAll(trial => trial.Errors[i]));
    var cells = columns.Select(errors => $"{errors.Average(),9:0.0%}{errors.Max(),7:0.0%}");
    Console.WriteLine($"{$"{window.First}-{window.Last}",-10}{string.Concat(cells)}{trials.Max(trial => trial.Noise),10:0.00%}");
}

IEnumerable<(double[] Errors, double Noise)> Trials((int First, int Last) window, (double X, double Y) lean)
{
    var model = new Model(variance, new ModelLeg(1.2, lean.X), new ModelLeg(1, lean.Y), Rho);
    var x = SurfaceOf(leg: 0, ForwardX);
    var y = SurfaceOf(leg: 1, ForwardY);
    var smiles = MarketOf(x, y);
    var flat = MarketOf(Flattened(x), Flattened(y));

    Leg[] legs = [new(1, "X"), new(-1, "Y")];
    legs = [.. legs.Select(leg => leg.WithAverage(today.AddDays(window.First), today.AddDays(window.Last), Days.All))];
    var atTheMoney = new Portfolio([Call(0)]).Value(flat);
    foreach (var deviations in deviationsOut)
    {
        // An at-the-money option is worth its spread's standard deviation over √(2π).
        var position = Call(deviations * atTheMoney * Math.Sqrt(2 * Math.PI));
        var truth = model.SimulateAverage(position, smiles, paths);
        var book = new Portfolio([position]);
        double[] prices = [book.Value(flat), .. methods.Select(method => book.Value(smiles, method))];
        yield return ([.. prices.Select(price => Math.Abs(price - truth.Price) / atTheMoney)], truth.StandardError / atTheMoney);
    }

    Surface SurfaceOf(int leg, double forward) =>
        Surface.FromSmiles(quotedDays.Select(day => model.SmileOf(leg, forward, day / DaysPerYear)));

    Position Call(double outOfTheMoney) => new(new(legs, ForwardX - ForwardY + outOfTheMoney, Schedule.AtLastFixing));
}

static Surface Flattened(Surface surface) =>
    Surface.FromSmiles(surface.Smiles.Select(smile => Smile.Flat(smile.Forward, smile.Expiry, smile.Vol(0))));

Market MarketOf(Surface x, Surface y) => new Market(today).WithSurface("X", x).WithSurface("Y", y).WithCorrelation("X", "Y", Rho);
