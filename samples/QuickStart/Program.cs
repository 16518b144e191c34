using Pricing;

// Two made-up six-month smiles.
const double Expiry = 0.5;
var x = Smile.FromQuotes(forward: 100, Expiry, strikes: [70, 85, 100, 115, 130], vols: [0.385, 0.335, 0.30, 0.28, 0.272]);
var y = Smile.FromQuotes(forward: 92, Expiry, strikes: [65, 80, 92, 105, 120], vols: [0.275, 0.252, 0.245, 0.247, 0.258]);

// The option to exchange Y for X, with each smile read where a* says.
var option = SpreadOption.Exchange(Expiry);
var valuation = Method.Bounded.Price(option, x, y, correlation: 0.5);
Console.WriteLine($"price {valuation.Price:F4} with a* = {valuation.A:F3}");
Console.WriteLine(
    $"X read at {valuation.LookupStrikes[0]:F2} ({valuation.LegVols[0]:P2}), "
        + $"Y at {valuation.LookupStrikes[1]:F2} ({valuation.LegVols[1]:P2})");

// The other methods, on the same trade.
var trade = new Trade(option, x, y, correlation: 0.5);
foreach (var method in new[] { Method.AtTheMoney, Method.Lookup, Method.SharedVol, Method.Copula })
{
    Console.WriteLine($"{method.Name,-10} {method.Price(trade).Price:F4}");
}

var greeks = Method.Bounded.Greeks(trade).Discounted(rate: 0.04, payment: Expiry);
Console.WriteLine($"present value {greeks.Price:F4}, deltas {greeks.Delta(0):F3} and {greeks.Delta(1):F3}");

var implied = Method.Bounded.ImplyCorrelation(option, x, y, price: 11);
Console.WriteLine($"a price of 11 implies a correlation of {implied.Correlation:F3}");
