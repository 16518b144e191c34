using Pricing.Portfolios;

namespace Pricing;

/// <summary>
/// Many options on the same assets, such as every hour of a power plant's next ten years, with the surfaces that price them.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Strip
{
    /// <summary>A strip on two assets.</summary>
    public Strip(IEnumerable<SpreadOption> options, Surface x, Surface y, double correlation)
        : this(options, [x, y], Correlation.FromPair(correlation))
    {
    }

    /// <summary>A strip on any number of assets: one of each option, at the surfaces' forwards, undiscounted.</summary>
    /// <exception cref="ArgumentException">The correlations are not for as many legs as there are surfaces.</exception>
    public Strip(IEnumerable<SpreadOption> options, IEnumerable<Surface> surfaces, Correlation correlation)
    {
        Options = new ValueList<SpreadOption>([.. options]);
        Surfaces = new ValueList<Surface>([.. surfaces]);
        Correlation = correlation;
        Require.Length(correlation.Size, Surfaces.Count, "a row of correlation");
        Forwards = new(new ValueList<double>?[Surfaces.Count]);
    }

    /// <summary>The options.</summary>
    public IReadOnlyList<SpreadOption> Options { get; }

    /// <summary>Each leg's surface.</summary>
    public IReadOnlyList<Surface> Surfaces { get; }

    /// <summary>The legs' correlations.</summary>
    public Correlation Correlation { get; }

    /// <summary>The continuously compounded rate.</summary>
    public double Rate { get; private init; }

    /// <summary>The position in each option, or null for one of each.</summary>
    public IReadOnlyList<double>? Quantities { get; private init; }

    private ValueList<ValueList<double>?> Forwards { get; init; }

    /// <summary>A leg's forward for each option, or null if they are its surface's.</summary>
    public IReadOnlyList<double>? ForwardsOf(int leg) => Forwards[(int)Require.Within(leg, 0, Surfaces.Count - 1)];

    /// <summary>The strip with each payoff discounted from its expiry at a continuously compounded rate.</summary>
    public Strip WithRate(double rate) => this with { Rate = Require.Finite(rate) };

    /// <summary>The strip with a signed position in each option.</summary>
    public Strip WithQuantities(IEnumerable<double> quantities) => this with { Quantities = PerOption(quantities) };

    /// <summary>The strip with one leg's forward given for each option, as hourly power needs. Smiles move with their forwards.</summary>
    public Strip WithForwards(int leg, IEnumerable<double> forwards)
    {
        Require.Within(leg, 0, Surfaces.Count - 1);
        return this with { Forwards = new([.. Forwards.Select((old, i) => i == leg ? PerOption(forwards) : old)]) };
    }

    internal double QuantityOf(int index) => Require.Finite(Quantities?[index] ?? 1, "quantity");

    /// <summary>One of its options, as a claim for the portfolio's engine.</summary>
    internal Resolution Resolve(int index, ClaimLeg[] legs, FitGrid? grid)
    {
        var option = Require.Given(Options[index]);
        QuantityOf(index);
        var trade = new Trade(option, Array.ConvertAll(legs, leg => SmileOf(leg.Place, index)), Correlation);
        var form = grid?.FormOf(trade, at => TwinOf(trade, at)) ?? new(trade);
        return new([new(form, legs, option.Expiry, Payment: option.Expiry, Rate) { Warnings = WarningsAt(option.Expiry) }], legs.Length);
    }

    private Smile SmileOf(int leg, int index) =>
        Forwards[leg] is { } own ? Surfaces[leg].At(Options[index].Expiry, own[index]) : Surfaces[leg].At(Options[index].Expiry);

    private Trade TwinOf(Trade trade, double expiry) =>
        new(trade.Option.WithExpiry(expiry), Surfaces.Zip(trade.Smiles, (surface, own) => surface.At(expiry, own.Forward)), Correlation);

    private Warning[] WarningsAt(double expiry)
    {
        const string Beyond = "surface is not quoted as far as every expiry, so the nearest vols are used";
        const string Between = "surface is not quoted at every expiry, so its smile is interpolated";
        Warning[] found = [];
        for (var leg = 0; leg < Surfaces.Count; leg++)
        {
            if (!Surfaces[leg].Covers(expiry))
            {
                return [Warning.OnLeg(WarningKind.BeyondExpiries, leg, Beyond)];
            }

            found = found is [] && !Surfaces[leg].IsQuoted(expiry) ? [Warning.OnLeg(WarningKind.BetweenExpiries, leg, Between)] : found;
        }

        return found;
    }

    private ValueList<double> PerOption(IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = [.. values];
        Require.Length(copy.Length, Options.Count, name);
        return new(copy);
    }
}
