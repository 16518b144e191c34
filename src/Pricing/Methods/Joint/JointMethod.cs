namespace Pricing.Methods.Joint;

[JsonConverter(typeof(PricingJsonConverter))]
internal sealed record JointMethod : Method
{
    public override string Name => "joint";

    internal override Pricer NewSpreadPricer() => new FadingPricer(new JointPricer());
}
