namespace Pricing.Portfolios;

/// <summary>A position as a market sees it: claims to be valued and added up, for one unit of its contract.</summary>
/// <param name="Claims">Its options that are not yet paid.</param>
/// <param name="Legs">How many legs its contract has.</param>
internal readonly record struct Resolution(Claim[] Claims, int Legs);

/// <summary>One option with all its market, and how its price becomes a present value.</summary>
/// <param name="Form">What has an undiscounted price.</param>
/// <param name="Legs">Where its legs' prices came from.</param>
/// <param name="Expiry">Years.</param>
/// <param name="Payment">Years.</param>
/// <param name="Rate">The rate to the payment.</param>
internal sealed record Claim(ClaimForm Form, ClaimLeg[] Legs, double Expiry, double Payment, double Rate)
{
    /// <summary>Tells it from its position's other claims, in any market.</summary>
    public (int Period, OptionType Type) Key { get; init; }

    /// <summary>Its day, for messages about a strip.</summary>
    public DateOnly? Day { get; init; }

    /// <summary>Whether it is the whole of its contract, and one trade, so that the method's working is worth showing.</summary>
    public bool ShowsWorking { get; init; }

    /// <summary>What a user should know of how the market was read.</summary>
    public Warning[] Warnings { get; init; } = [];

    /// <summary>How far an average has fixed, or null for any other option.</summary>
    public AverageProgress? Progress { get; init; }

    /// <summary>The marks that set its correlations.</summary>
    public Mark[] Marks { get; init; } = [];

    /// <summary>The pairs of its contract's legs that those are on.</summary>
    public LegPair[] MarkedPairs { get; init; } = [];

    public int[] Places => Array.ConvertAll(Legs, leg => leg.Place);

    public IEnumerable<(ClaimLeg Source, FormLeg Level)> Levels() => Legs.Zip(Form.Legs());

    /// <summary>The pairs of this claim's legs that take the correlation of two of its contract's.</summary>
    public (int First, int Second)[] PairsOf(LegPair pair)
    {
        var shared = new SharedContracts(Legs, Form.Correlation);
        return [.. Correlation.Pairs(Legs.Length).Where(own => shared.JoinedBy(own.First, own.Second) == pair)];
    }

    /// <summary>The values that the correlation of two of its contract's legs may take.</summary>
    public CorrelationRange RangeOf(LegPair pair) => PairsOf(pair) switch
    {
        [] => new(-1, 1),
        [var (first, second)] => Form.Correlation.Range(first, second),
        [var (first, second), ..] and var all => new(Farthest(all, -1)[first, second], Farthest(all, 1)[first, second]),
    };

    /// <summary>For a correlation known to be in range.</summary>
    public Claim WithCorrelation(LegPair pair, double correlation) => this with
    {
        Form = Form.WithCorrelation(
            PairsOf(pair).Aggregate(Form.Correlation, (matrix, own) => matrix.WithUnchecked(own.First, own.Second, correlation))),
    };

    /// <summary>Refuses a leg whose level is unknown, unless it is in one of the places that marks set.</summary>
    public void RequireLevels(ReadOnlySpan<int> marked)
    {
        foreach (var leg in Legs)
        {
            if (leg.UnknownLevel is { } fault && !marked.Contains(leg.Place))
            {
                throw fault.ToException();
            }
        }
    }

    public double PresentValue(double undiscounted) => undiscounted * Carry.DiscountFactor(Rate, Payment);

    /// <summary>The Greeks of the present value: per unit of the forward or spot that was given, and of the vol that was quoted.</summary>
    public Greeks PresentValue(Greeks undiscounted)
    {
        var greeks = SharedContracts.MayBeIn(Legs) ? new SharedContracts(Legs, Form.Correlation).Folded(undiscounted) : undiscounted;
        FormLeg[]? levels = null;
        for (var i = 0; i < Legs.Length; i++)
        {
            var leg = Legs[i];
            greeks = leg.Spot is { } spot ? greeks.PerSpot(i, spot.Level, spot.Rate, spot.Yield, Expiry) : greeks;
            if (leg.VolScale != 1 || leg.VolDrift != 0)
            {
                // Decay scales a whole smile, and so its skew as well as its level.
                levels ??= Form.Legs();
                greeks = greeks.PerQuotedVol(i, leg.VolScale, (leg.VolDrift * levels[i].Vol, leg.VolDrift * levels[i].Skew));
            }
        }

        return greeks.Discounted(Rate, Payment);
    }

    private Correlation Farthest((int, int)[] pairs, double end) =>
        Form.Correlation.Toward((i, j) => pairs.Contains((i, j)) ? end - Form.Correlation[i, j] : 0);
}

/// <summary>Where a claim's leg got its prices.</summary>
/// <param name="Place">The contract's leg that it belongs to. An average has one for each futures contract that it fixes on.</param>
/// <param name="Name">What it is on, as the market spells it.</param>
internal readonly record struct ClaimLeg(int Place, Underlying? Name)
{
    /// <summary>What its forward grew from, if the leg gives a spot.</summary>
    public GrowingSpot? Spot { get; init; }

    /// <inheritdoc cref="FoundSmile.Scale"/>
    public double VolScale { get; init; } = 1;

    /// <inheritdoc cref="FoundSmile.Drift"/>
    public double VolDrift { get; init; }

    /// <inheritdoc cref="FoundSmile.UnknownLevel"/>
    public Fault? UnknownLevel { get; init; }
}

/// <summary>A spot, which grows to a forward at the rate less the yield.</summary>
internal sealed record GrowingSpot(double Level, double Rate, double Yield);
