namespace Pricing;

internal sealed partial record JointMethod : Method
{
    public override string Name => "joint";

    internal override Pricer NewSpreadPricer() => new FadingPricer(new JointPricer());
}
