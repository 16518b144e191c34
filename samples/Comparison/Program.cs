// Gives every method only two smiles and a correlation, or three marks, and prints how far it lands from the true price.
using Comparison;

var (paths, seed) = (40_000, 1L);
for (var i = 0; i < args.Length; i += 2)
{
    var isValid = args[i..] switch
    {
        ["--paths", var text, ..] => int.TryParse(text, out paths) && paths is >= 1000 and <= 1_000_000,
        ["--seed", var text, ..] => long.TryParse(text, out seed),
        _ => false,
    };
    if (!isValid)
    {
        Console.Error.WriteLine("Usage: Comparison [--paths N] [--seed S], with 1000 to 1000000 paths. The defaults are 40000 and 1.");
        return args is ["--help" or "-h"] ? 0 : 2;
    }
}

const double Vol = 0.3, LognormalNu = 0.7;
(string Name, Func<Setting, ITruth> Simulate)[] worlds =
[
    ("Heston", setting => new OneDriver(VarianceProcess.Heston(Vol * Vol, kappa: 2, theta: 0.12, nu: 0.7), setting, paths, seed)),
    ("lognormal", setting => new OneDriver(VarianceProcess.Lognormal(Vol * Vol, LognormalNu), setting, paths, seed)),
    ("rough", setting => new OneDriver(VarianceProcess.RoughBergomi(Vol * Vol, nu: 1.3, hurst: 0.15), setting, paths, seed)),
    ("two drivers", setting => TwoDrivers.Simulate(Vol, LognormalNu, driverCorrelation: 0.5, setting, paths, seed)),
    ("three factors", setting => ApartModels.Factors(Vol, nu: 1, setting, paths, seed)),
    ("jumps", setting => ApartModels.Jumps(Vol, setting, paths, seed)),
];
Method[] methods =
    [Method.AtTheMoney, Method.Lookup, Method.Optimal, Method.Bounded, Method.TwoWeight, Method.SharedVol, Method.Copula, Method.Joint];
var rows = (from world in worlds
            from expiry in (double[])[0.1, 0.5, 1]
            let trials = Array.ConvertAll(Setting.All(expiry), setting => new Trial(setting, world.Simulate(setting), Vol))
            select (world.Name, Expiry: expiry, Trials: trials)).ToList();

Console.WriteLine("Mean absolute error at the true correlation, on a first leg worth 100\n");
Print(methods, (trial, method) => trial.MeanError(method));
Console.WriteLine("\nThe same on the other options, given three of them as marks\n");
Print([Method.Lookup, Method.Bounded, Method.SharedVol, Method.Copula, Method.Joint], (trial, method) => trial.MeanErrorOnMarks(method));
return 0;

void Print(Method[] columns, Func<Trial, Method, double> errorOf)
{
    Console.WriteLine($"| model | expiry | {string.Join(" | ", columns.Select(method => $"`{method.Name}`"))} |");
    Console.WriteLine($"|---|---|{string.Concat(columns.Select(_ => "--:|"))}");
    foreach (var (name, expiry, trials) in rows)
    {
        var errors = Array.ConvertAll(columns, method => trials.Average(trial => errorOf(trial, method)));
        var cells = errors.Select(error => error == errors.Min() ? $"**{error:F4}**" : $"{error:F4}");
        Console.WriteLine($"| {name} | {expiry} | {string.Join(" | ", cells)} |");
    }
}
