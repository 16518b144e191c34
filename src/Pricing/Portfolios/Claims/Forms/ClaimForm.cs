using Pricing.Formulas;
using Pricing.Options;

namespace Pricing.Portfolios;

/// <summary>One price that a claim depends on.</summary>
/// <param name="Forward">The price.</param>
/// <param name="Vol">Its vol at the money.</param>
/// <param name="Units">What a unit of it adds to the weighted legs.</param>
/// <param name="Skew">The slope of its smile at the money, where decay moves that.</param>
/// <param name="SmileExpiry">The years to its smile's own expiry, by which marks tell two legs of one name apart.</param>
/// <param name="Days">How many days fix on it.</param>
internal readonly record struct FormLeg(double Forward, double Vol, double Units, double Skew = 0, double SmileExpiry = 0, int Days = 1)
{
    /// <summary>Whether its vol is in price units.</summary>
    public bool IsNormal { get; init; }

    public double Amount => Forward * Units;

    /// <summary>The normal vol of its amount.</summary>
    public double Risk => Math.Abs(IsNormal ? Units : Amount) * Vol;
}

/// <summary>What a claim is, once its market is known, and how it is priced. Its prices and Greeks are undiscounted.</summary>
internal abstract record ClaimForm
{
    public abstract FormLeg[] Legs();

    /// <summary>Of those legs.</summary>
    public abstract Correlation Correlation { get; }

    /// <summary>The option that is still open, if it is one.</summary>
    public virtual SpreadOption? Option => null;

    /// <summary>The trade that a method could price in its place, if there is one.</summary>
    public virtual Trade? PlainTrade => null;

    public abstract ClaimForm WithCorrelation(Correlation correlation);

    /// <summary>The form at these forwards and vols. Its smiles keep their shapes.</summary>
    public abstract ClaimForm MovedTo(FormLeg[] legs);

    /// <summary>What results call the way in which it is priced, or null if it needs none.</summary>
    public abstract string? MethodName(ClaimPricer pricer);

    /// <summary>Whether a few prices are worth handing to another core.</summary>
    public virtual bool IsSlow(ClaimPricer pricer) => false;

    public abstract ClaimValue Price(ClaimPricer pricer);

    /// <summary>The price alone, for searches and bumps.</summary>
    public virtual double Value(ClaimPricer pricer) => Price(pricer).Price;

    public abstract Greeks Greeks(ClaimPricer pricer, Sticky sticky);

    /// <summary>Where to look for the correlations, shared by these pairs of its legs, that give a price.</summary>
    public virtual (int Intervals, IEnumerable<double> ExtraPoints) CorrelationScan(ClaimPricer pricer, (int, int)[] pairs) =>
        (CorrelationSolver.SmoothIntervals, []);

    /// <summary>The trade that a mark on it is read as, and what it is worth beyond that trade.</summary>
    public virtual (Trade Trade, double Excess) ForMarks() => throw Require.Unsupported("the option", "cannot be marked");

    /// <summary>The form under a dependence that marks set so many years ago.</summary>
    public virtual ClaimForm WithDependence(Dependence held, double age) => this;
}
