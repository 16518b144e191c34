using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>The payoff of an option that has expired. It has no legs left to move.</summary>
internal sealed record KnownForm(double Amount) : ClaimForm
{
    public override Correlation Correlation => Correlation.OneLeg;

    public override FormLeg[] Legs() => [];

    public override KnownForm WithCorrelation(Correlation correlation) => this;

    public override KnownForm MovedTo(FormLeg[] legs) => this;

    public override string? MethodName(ClaimPricer pricer) => null;

    public override ClaimValue Price(ClaimPricer pricer) => new(Amount, []);

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky) =>
        new(new GreeksTable(legs: 0) { Price = Amount }, ValueList<Warning>.Empty);
}
