using Pricing.Methods.Joint;

namespace Pricing.Methods.SharedVol;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record SharedVolMethod : Method
{
    /// <summary>The default for more than two legs. As all but two of them fade away, it becomes the default for two.</summary>
    public static SharedVolMethod ForManyLegs { get; } = new() { FadesToJoint = true };

    public override string Name => "shared-vol";

    private bool FadesToJoint { get; init; }

    internal override Pricer NewSpreadPricer() => new FadingPricer(new SharedVolPricer(), FadesToJoint ? new(new JointPricer()) : null);
}
