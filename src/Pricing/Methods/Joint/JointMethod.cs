namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// One distribution of two legs that reprices both smiles, and any marks that the market has on the pair. It is the
    /// default for two legs. <c>JointFit</c> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method Joint { get; } = new JointMethod();
}

internal sealed partial record JointMethod : Method
{
    public override string Name => "joint";

    internal override Pricer NewSpreadPricer() => new FadingPricer(new JointPricer());
}
