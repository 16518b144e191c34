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
    /// <summary>The default for more than two legs. As all but two of them fade away, it becomes the default for two.</summary>
    public static SharedVolMethod Usual { get; } = new() { FadesToJoint = true };

    public override string Name => "shared-vol";

    private bool FadesToJoint { get; init; }

    internal override Pricer NewSpreadPricer() => new FadingPricer(new SharedVolPricer(), FadesToJoint ? new(new JointPricer()) : null);
}
