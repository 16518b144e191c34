using static System.FormattableString;

namespace Pricing.Cli;

/// <summary>One asset of a ladder, at the ladder's expiry.</summary>
/// <param name="Underlying">The asset or contract.</param>
/// <param name="Smile">Its smile.</param>
/// <param name="Quotes">The quotes behind the smile; none when it lies between quoted expiries.</param>
/// <param name="DiscountFactor">The discount factor that its file gives, if any.</param>
/// <param name="Day">The day of its quotes, if that is known.</param>
internal sealed record LadderLeg(
    Underlying Underlying, Smile Smile, IReadOnlyList<(double Strike, double Vol)> Quotes, double? DiscountFactor, DateOnly? Day)
{
    /// <summary>In price units a year, at the money.</summary>
    public double NormalVol => Smile.IsNormal ? Smile.AtmVol : Smile.AtmVol * Smile.Forward;

    public string Name => $"{Underlying}";
}

/// <summary>
/// The family of options on <c>WeightX·X − ratio·WeightY·Y − strike</c>, of which a ladder varies the ratio or the strike.
/// </summary>
internal sealed record LadderTerms(
    LadderLeg X, LadderLeg Y, OptionType Type, bool IsOverStrikes, double WeightX, double WeightY, double DiscountFactor)
{
    private const int RungsEachSide = 5;

    public double Expiry => X.Smile.Expiry;

    public double Rate => Expiry > 0 ? -Math.Log(DiscountFactor) / Expiry : 0;

    /// <summary>What the rungs are: a column's name and an axis's title.</summary>
    public string Axis => IsOverStrikes ? "strike" : "ratio";

    public double AtTheMoney => IsOverStrikes ? AmountX - AmountY : AmountX / AmountY;

    public string Payoff
    {
        get
        {
            static string Term(double weight, string name) => weight == 1 ? name : Invariant($"{weight:G6} × {name}");
            string first = Term(WeightX, X.Name), second = Term(WeightY, Y.Name);
            string spread = IsOverStrikes ? $"{first} - {second} - strike" : $"{first} - ratio × {second}";
            return Type == OptionType.Call ? $"max({spread}, 0)" : $"max(-({spread}), 0)";
        }
    }

    private double AmountX => WeightX * X.Smile.Forward;

    private double AmountY => WeightY * Y.Smile.Forward;

    public SpreadOption Option(double rung) => IsOverStrikes
        ? SpreadOption.FromWeights(Expiry, rung, [WeightX, -WeightY], Type)
        : SpreadOption.FromWeights(Expiry, 0, [WeightX, -rung * WeightY], Type);

    /// <summary>The two smiles and the rate. The legs are named by their places, since both may be on one asset.</summary>
    public Market Market => field ??= new Market()
        .WithSmile("1", X.Smile)
        .WithSmile("2", Y.Smile)
        .WithRates(RateCurve.Flat(Rate));

    /// <summary>A position for each rung, at a correlation.</summary>
    public Portfolio Portfolio(IEnumerable<(double Rung, double Correlation)> rungs) => new(rungs.Select(each =>
    {
        var option = Option(each.Rung);
        var contract = new Contract([new(option.Weights[0], "1"), new(option.Weights[1], "2")], option.Strike, Expiry, Type);
        return new Position(contract).WithCorrelation(each.Correlation);
    }));

    /// <summary>The least and the greatest present value that the two smiles allow, unless they are beyond the copula's reach.</summary>
    public (double Low, double High)? Bounds(double rung)
    {
        try
        {
            var bounds = PriceBounds.Of(new(Option(rung), X.Smile, Y.Smile, correlation: 0));
            return (DiscountFactor * bounds.Lower, DiscountFactor * bounds.Upper);
        }
        catch (ArgumentException thrown) when (Fault.In(thrown) is not null)
        {
            // The copula's own column then says why.
            return null;
        }
    }

    /// <summary>The spread's normal vol at a present value, if that has one.</summary>
    public double? NormalVol(double rung, double price)
    {
        var option = Option(rung);
        var forward = option.Weights[0] * X.Smile.Forward + option.Weights[1] * Y.Smile.Forward;
        return Bachelier.TryImpliedVol(Type, forward, option.Strike, price / DiscountFactor, Expiry, out var vol) && vol > 0 ? vol : null;
    }

    public PositionCorrelation ImplyCorrelation(Method method, double rung, double price) =>
        Portfolio([(rung, 0)]).ImplyCorrelations(Market, [price], method)[0];

    /// <summary>Round rungs to about one and a half standard deviations on either side of the money.</summary>
    public double[] UsualRungs(double correlation)
    {
        double riskX = WeightX * X.NormalVol;
        double riskY = WeightY * Y.NormalVol * (IsOverStrikes ? 1 : AtTheMoney);
        double risk = Math.Sqrt(Math.Max(0, riskX * riskX + riskY * riskY - 2 * correlation * riskX * riskY) * Expiry);
        double deviation = Math.Max(risk, 1e-3 * Math.Max(AmountX, riskX)) / (IsOverStrikes ? 1 : AmountY);

        double wanted = 1.5 * deviation / RungsEachSide;
        double decade = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        double step = decade * ((double[])[1, 2, 2.5, 5, 10]).MinBy(round => Math.Abs(Math.Log(round * decade / wanted)));
        double centre = Math.Round(AtTheMoney / step);
        return
        [
            .. Enumerable.Range(-RungsEachSide, 2 * RungsEachSide + 1)
            .Select(i => NumberList.Rounded((centre + i) * step, step))
            .Where(rung => IsOverStrikes || rung > 0)
        ];
    }
}
