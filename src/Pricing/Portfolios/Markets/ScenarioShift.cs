namespace Pricing;

/// <summary>One step of a <see cref="Scenario"/>.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record ScenarioShift
{
    internal ScenarioShift(string? asset, double forward = 0, Sticky sticky = Sticky.Moneyness, double vol = 0, double correlation = 0)
    {
        Asset = asset is null ? null : new(asset);
        Forward = Require.Finite(forward, "shift") > -1
            ? forward
            : throw Require.Broken("shift", forward, "must be above -1, since it is a share of the forward");
        Sticky = Require.Defined(sticky);
        Vol = Require.Finite(vol, "shift");
        Correlation = Require.Finite(correlation, "shift");
    }

    /// <summary>The asset that it moves, or null for all.</summary>
    public Underlying? Asset { get; }

    /// <summary>The share of themselves by which forwards move.</summary>
    public double Forward { get; }

    /// <summary>How smiles follow them.</summary>
    public Sticky Sticky { get; }

    /// <summary>What is added to vols.</summary>
    public double Vol { get; }

    /// <summary>What is added to correlations.</summary>
    public double Correlation { get; }

    internal bool Moves(Underlying? leg) => Asset is null || Asset.Key == leg?.Key;
}
