namespace Pricing;

public abstract partial record Method
{
    /// <summary>
    /// A mixture of lognormals under one shared stochastic vol, fitted to all the smiles at once. Unlike a convention, it
    /// corrects the at-the-money price too. <see cref="SharedVolFit"/> shows the fit, and keeps it for many options.
    /// </summary>
    public static Method SharedVol { get; } = new SharedVolMethod();
}

internal sealed partial record SharedVolMethod : Method
{
    public override string Name => "shared-vol";

    internal override Pricer NewSpreadPricer() => new SharedVolPricer();
}
