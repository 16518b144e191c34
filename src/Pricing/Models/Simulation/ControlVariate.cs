namespace Pricing;

/// <summary>A payoff whose mean is known. Its error on some paths corrects the estimates of like payoffs on the same paths.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ControlVariate
{
    /// <summary>Pairs a payoff with its exact, undiscounted mean.</summary>
    public ControlVariate(PathPayoff payoff, double mean)
    {
        Payoff = Require.Given(payoff);
        Mean = Require.Finite(mean);
    }

    /// <summary>The payoff.</summary>
    public PathPayoff Payoff { get; }

    /// <summary>Its mean.</summary>
    public double Mean { get; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Record("ControlVariate", ("Mean", Mean));
}
