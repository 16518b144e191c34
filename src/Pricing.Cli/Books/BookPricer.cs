using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A row's present value, with the working and the Greeks where there are any.</summary>
internal sealed class PricedRow(BookRow row, Method method) : RowAnswer(row, method)
{
    public double? Price { get; set; }

    public double? Value => Price * Row.Contract.Quantity;

    public Valuation? Working { get; set; }

    /// <summary>Of the present value of one option, per unit of the row's own inputs.</summary>
    public Greeks? Greeks { get; set; }
}

/// <summary>Sends a batch of rows through the kernel, each method's rows in one call.</summary>
/// <param name="methodFor">The method for a number of legs.</param>
/// <param name="sticky">How smiles move with their forwards, or null when no Greeks are wanted.</param>
internal sealed class BookPricer(Func<int, Method> methodFor, Sticky? sticky)
{
    public PricedRow[] Price(BookRow[] rows)
    {
        var answers = Array.ConvertAll(rows, row => new PricedRow(row, methodFor(row.Legs.Length)));
        var waiting = Array.FindAll(answers, answer => answer.Row.Trade is not null);
        while (waiting.Length > 0)
        {
            var method = waiting[0].Method;
            PriceLognormal(method, Array.FindAll(waiting, answer => ReferenceEquals(answer.Method, method)));
            waiting = Array.FindAll(waiting, answer => !ReferenceEquals(answer.Method, method));
        }

        foreach (var answer in answers)
        {
            if (answer.Row is { Error: null, Trade: null })
            {
                PriceNormal(answer);
            }
        }

        return answers;
    }

    private static void SetPrice(PricedRow answer, double undiscounted)
    {
        var price = undiscounted * answer.Row.DiscountFactor;
        if (double.IsFinite(price * answer.Row.Quantity))
        {
            answer.Price = price;
        }
        else
        {
            answer.Error = $"quantity is {answer.Row.Quantity} and the price is {price}, but the value must be finite.";
        }
    }

    private static void SetGreeks(PricedRow answer, Greeks greeks)
    {
        answer.Add(greeks.Warnings);
        try
        {
            answer.Greeks = answer.Row.AsGiven(greeks);
        }
        catch (ArgumentException fault)
        {
            answer.Error = fault.Message;
            return;
        }

        if (!IsFinite(answer.Greeks))
        {
            answer.Warn("some Greeks are not finite here, and are left empty");
        }
    }

    private static bool IsFinite(Greeks greeks)
    {
        var sum = greeks.Theta;
        for (var i = 0; i < greeks.Legs; i++)
        {
            sum += greeks.Delta(i) + greeks.Gamma(i) + greeks.Vega(i) + greeks.SkewSensitivity(i);
            for (var j = 0; j < i; j++)
            {
                sum += greeks.CrossGamma(i, j) + greeks.CorrelationSensitivity(i, j);
            }
        }

        return double.IsFinite(sum);
    }

    private void PriceLognormal(Method method, PricedRow[] answers)
    {
        var trades = Array.ConvertAll(answers, answer => answer.Row.Trade!);
        var valuations = method.PriceAll(trades);
        var greeks = sticky is { } rule ? method.GreeksAll(trades, rule) : null;
        for (var i = 0; i < answers.Length; i++)
        {
            var answer = answers[i];
            answer.Error = valuations[i].Error ?? greeks?[i].Error;
            if (valuations[i].IsOk)
            {
                answer.Working = valuations[i].Value;
                answer.Add(answer.Working.Warnings);
                SetPrice(answer, answer.Working.Price);
            }

            if (answer.Error is null && greeks is not null)
            {
                SetGreeks(answer, greeks[i].Value);
            }
        }
    }

    private void PriceNormal(PricedRow answer)
    {
        var row = answer.Row;
        try
        {
            SetPrice(answer, NormalSpread.Price(row.Option, row.Forwards, row.NormalVols, row.Correlation));
            if (answer.Error is null && sticky is not null)
            {
                SetGreeks(answer, NormalSpread.Greeks(row.Option, row.Forwards, row.NormalVols, row.Correlation));
            }
        }
        catch (ArgumentException fault)
        {
            answer.Error = fault.Message;
        }
    }
}
