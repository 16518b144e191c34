using Pricing.Formulas;
using Pricing.Options;

namespace Pricing;

/// <summary>
/// An option with the market that prices it: a smile for each leg, and the legs' correlations. Each smile's vols are
/// applied over the option's expiry, so a leg that is a later future may bring its own, later smile.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Trade
{
    private readonly ValueList<Smile> smiles;

    /// <summary>Found once, like <see cref="HasOddSmile"/>, since a book asks each trade several times.</summary>
    private readonly bool hasCurvedSmile;

    /// <summary>An option on one asset.</summary>
    public Trade(SpreadOption option, Smile smile)
        : this(option, [smile], Correlation.OneLeg)
    {
    }

    /// <summary>An option on two assets.</summary>
    public Trade(SpreadOption option, Smile x, Smile y, double correlation)
        : this(option, [x, y], Correlation.FromPair(correlation))
    {
    }

    /// <summary>An option on any number of assets.</summary>
    /// <exception cref="ArgumentException">The smiles or the correlations are not for as many legs as the option has.</exception>
    public Trade(SpreadOption option, IEnumerable<Smile> smiles, Correlation correlation)
        : this(Dated(Require.Given(option), smiles, Require.Given(correlation)), option, correlation)
    {
    }

    private Trade(ValueList<Smile> smiles, SpreadOption option, Correlation correlation)
    {
        Option = option;
        this.smiles = smiles;
        Correlation = correlation;
        Legs = smiles.Count;
        foreach (var smile in smiles.Span)
        {
            hasCurvedSmile |= !smile.Curve.IsFlat;
            HasNormalSmile |= smile.IsNormal;
            HasOddSmile |= InputWarnings.AreDue(smile);
        }
    }

    /// <summary>The contract.</summary>
    public SpreadOption Option { get; private init; }

    /// <summary>The legs' smiles, at the option's expiry.</summary>
    public IReadOnlyList<Smile> Smiles => smiles;

    /// <summary>The legs' correlations.</summary>
    public Correlation Correlation { get; }

    /// <summary>What marks add to the correlation of two legs, under the joint law.</summary>
    internal Dependence? Dependence { get; init; }

    internal int Legs { get; }

    /// <summary>Whether any of the <see cref="InputWarnings"/> is due.</summary>
    internal bool HasOddSmile { get; }

    /// <summary>Whether it needs a leg shifted before a pricer can take it.</summary>
    internal bool HasNormalSmile { get; }

    /// <summary>Whether a leg's smile is for a later expiry. Its law at the option's is then a guess, which sets no bound.</summary>
    internal bool HasLaterSmile => smiles.Any(smile => smile.ShareAfterExpiry > 0);

    /// <summary>The strike of the option written as a call.</summary>
    internal double CallStrike
    {
        [MethodImpl(AggressiveInlining)]
        get => Option.Sign * Option.Strike;
    }

    /// <summary>Whether every method gives it the flat-vol price.</summary>
    internal bool IsLognormal => !hasCurvedSmile && Dependence is null;

    /// <summary>The same trade at other correlations.</summary>
    public Trade WithCorrelation(Correlation correlation) => new(Option, smiles, correlation) { Dependence = Dependence };

    /// <summary>The same trade with another smile for one leg.</summary>
    public Trade WithSmile(int leg, Smile smile)
    {
        Require.Within(leg, 0, Legs - 1);
        Smile[] others = [.. smiles.Span];
        others[leg] = Require.Given(smile).WithExpiry(Option.Expiry);
        return WithSmiles(others);
    }

    /// <inheritdoc cref="SpreadOption.WithPayoff"/>
    public Trade WithPayoff(Payoff payoff) => this with { Option = Option.WithPayoff(payoff) };

    internal CallForm AsCall()
    {
        Span<double> forwards = stackalloc double[Legs];
        for (var leg = 0; leg < forwards.Length; leg++)
        {
            forwards[leg] = smiles[leg].Forward;
        }

        return CallForm.Of(Option, forwards);
    }

    internal double[] CallAmounts() => AsCall().Amounts;

    /// <summary>A leg's normal vol at the money, times the size of its weight.</summary>
    internal double Risk(int leg) => Math.Abs(Option.WeightSpan[leg]) * smiles[leg].Forward * smiles[leg].AtmVol;

    internal int RiskiestLeg()
    {
        var riskiest = 0;
        for (var leg = 1; leg < Legs; leg++)
        {
            riskiest = Risk(leg) > Risk(riskiest) ? leg : riskiest;
        }

        return riskiest;
    }

    /// <summary>The standard deviation of the legs' weighted sum, were they normal at their at-the-money vols.</summary>
    internal double SpreadDeviation()
    {
        Span<double> normalVols = stackalloc double[Legs];
        for (var leg = 0; leg < Legs; leg++)
        {
            normalVols[leg] = smiles[leg].Forward * smiles[leg].AtmVol;
        }

        return Correlation.VolOfSum(Option.WeightSpan, normalVols) * Math.Sqrt(Option.Expiry);
    }

    /// <exception cref="ArgumentException">The option has another expiry or number of legs.</exception>
    internal Trade WithOption(SpreadOption option)
    {
        var expiry = Option.Expiry;
        Require.Within(Require.Given(option).Expiry, expiry - Surface.SameExpiry, expiry + Surface.SameExpiry, "the option's expiry");
        Require.Length(Legs, option.Weights.Count, nameof(smiles));
        return this with { Option = option.WithExpiry(expiry) };
    }

    internal Trade WithCallStrike(double strike) => this with { Option = Option.WithStrike(Option.Sign * strike) };

    /// <summary>Whether the two have the very same curves and correlations, at one expiry.</summary>
    internal bool SharesFitWith(Trade other)
    {
        var shares = Option.Expiry == other.Option.Expiry && ReferenceEquals(Correlation, other.Correlation);
        for (var leg = 0; shares && leg < Legs; leg++)
        {
            shares = ReferenceEquals(smiles[leg].Curve, other.smiles[leg].Curve);
        }

        return shares;
    }

    /// <summary>For one smile a leg, all at one expiry, which the option takes too. The array is kept.</summary>
    internal Trade WithSmiles(Smile[] others) =>
        new(new ValueList<Smile>(others), Option.WithExpiry(others[0].Expiry), Correlation) { Dependence = Dependence };

    /// <summary>For one smile a leg, at the option's expiry. The array is kept.</summary>
    internal static Trade OfDatedSmiles(SpreadOption option, Smile[] smiles, Correlation correlation) =>
        new(new ValueList<Smile>(smiles), option, correlation);

    internal Smile SmileOf(int leg) => smiles[leg];

    /// <summary>The trade on some of its legs, with the others fixed at their forwards.</summary>
    internal Trade Among(int[] legs)
    {
        var strike = Option.Strike - Enumerable.Range(0, Legs).Except(legs).Sum(leg => Option.Weights[leg] * smiles[leg].Forward);
        var option = Option.WithWeights(legs.Select(leg => Option.Weights[leg]), strike);
        return new(option, legs.Select(leg => smiles[leg]), Correlation.Among(legs));
    }

    private static ValueList<Smile> Dated(SpreadOption option, IEnumerable<Smile> smiles, Correlation correlation)
    {
        var dated = smiles is ValueList<Smile> list ? list.Span.ToArray() : smiles.ToArray();
        Require.Length(dated.Length, option.Weights.Count, nameof(smiles));
        Require.Length(correlation.Size, option.Weights.Count, "a row of correlation");
        for (var i = 0; i < dated.Length; i++)
        {
            dated[i] = Require.Given(dated[i], nameof(smiles)).WithExpiry(option.Expiry);
        }

        return new(dated);
    }
}
