namespace Comparison;

/// <summary>
/// Simulated paths of two assets, each with a forward of 100. All prices come from the same paths, so their noise cancels.
/// </summary>
internal interface ITruth
{
    double[] Prices(SpreadOption[] options);
}

/// <summary>The legs' smiles in one setting, and the true prices of ten spread options to test a method on.</summary>
internal sealed class Trial
{
    /// <summary>The exchange options at the money and a standard deviation to each side.</summary>
    private static readonly int[] Marked = [0, 2, 4];

    private readonly Trade[] trades;
    private readonly double[] truths;

    public Trial(Setting setting, ITruth truth, double vol)
    {
        var x = SmileOf(truth, [1, 0], setting.Expiry, vol * setting.X.Scale);
        var y = SmileOf(truth, [0, 1], setting.Expiry, vol * setting.Y.Scale);

        // With no strike and with one, from a standard deviation in the money to one out of it.
        SpreadOption[] options =
        [
            .. from strike in (double[])[0, 15]
               from deviations in (double[])[-1, -0.5, 0, 0.5, 1]
               let cost = Setting.Forward * Math.Exp(deviations * setting.SpreadDeviation(vol))
               select SpreadOption.FromWeights(setting.Expiry, strike, [1, (strike - cost) / Setting.Forward]),
        ];
        trades = Array.ConvertAll(options, option => new Trade(option, x, y, setting.Correlation));
        truths = truth.Prices(options);
    }

    public double MeanError(Method method) =>
        method.PriceAll(trades).Zip(truths, (valuation, truth) => Math.Abs(valuation.Value.Price - truth)).Average();

    public double MeanErrorOnMarks(Method method)
    {
        var contracts = Array.ConvertAll(trades, trade =>
            new Contract([new(1, "X"), new(trade.Option.Weights[1], "Y")], trade.Option.Strike, trade.Option.Expiry));
        var market = new Market()
            .WithSmile("X", trades[0].Smiles[0])
            .WithSmile("Y", trades[0].Smiles[1])
            .WithMarks(Marked.Select(i => new Mark(contracts[i], truths[i])));
        var others = Enumerable.Range(0, trades.Length).Except(Marked).ToList();
        var values = new Portfolio(others.Select(i => new Position(contracts[i]))).Price(market, method).Positions;
        return others.Zip(values, (i, value) => Math.Abs(value.Price!.Value - truths[i])).Average();
    }

    /// <summary>Twenty-five quotes within three standard deviations.</summary>
    private static Smile SmileOf(ITruth truth, double[] weights, double expiry, double vol)
    {
        double[] strikes = [.. Enumerable.Range(-12, 25).Select(i => Setting.Forward * Math.Exp(i / 4.0 * vol * Math.Sqrt(expiry)))];
        var options = Array.ConvertAll(
            strikes,
            strike => SpreadOption.FromWeights(expiry, strike, weights, strike < Setting.Forward ? OptionType.Put : OptionType.Call));
        return Smile.FromPrices(Setting.Forward, expiry, options.Select(option => option.Type), strikes, truth.Prices(options));
    }
}
