using Pricing.Formulas;
using Pricing.Methods.Averages;

namespace Pricing.Portfolios;

/// <summary>A future or a swap: so many units of each price that is still to fix, less the strike. No method is needed.</summary>
/// <param name="Terms">The prices, which have no vols.</param>
/// <param name="Strike">What is left of the strike after past fixings.</param>
/// <param name="Theta">The yearly change that comes of spots' growth.</param>
internal sealed record LinearForm(ValueList<FormLeg> Terms, double Strike, double Theta) : ClaimForm
{
    public override Correlation Correlation => Terms.Count == 1
        ? Correlation.OneLeg
        : Correlation.FromUpperTriangle(new double[Terms.Count * (Terms.Count - 1) / 2]);

    private double Amount => Require.Finite(Terms.Sum(term => term.Amount) - Strike, "the sum of the weighted legs");

    public static LinearForm Of(List<Exposure> exposures, double strike)
    {
        var terms = exposures.Select(each => new FormLeg(each.Price, Vol: 0, each.Units, Days: each.Fixings.Count));
        return new(terms.ToValueList(), strike, exposures.Sum(ThetaOf));

        static double ThetaOf(Exposure each) =>
            -each.Carry * each.Weight * each.Price * each.Fixings.Where(day => day.Time > 0).Sum(day => day.Growth);
    }

    public override FormLeg[] Legs() => [.. Terms];

    public override LinearForm WithCorrelation(Correlation correlation) => this;

    public override LinearForm MovedTo(FormLeg[] legs) =>
        this with { Terms = Terms.Zip(legs, (term, to) => term with { Forward = to.Forward }).ToValueList() };

    public override string? MethodName(ClaimPricer pricer) => null;

    public override ClaimValue Price(ClaimPricer pricer) => new(Amount, []);

    public override Greeks Greeks(ClaimPricer pricer, Sticky sticky)
    {
        var table = new GreeksTable(Terms.Count) { Price = Amount, Theta = Theta };
        for (var i = 0; i < Terms.Count; i++)
        {
            table.Delta(i) = Terms[i].Units;
        }

        return new(table, ValueList<Warning>.Empty);
    }
}
