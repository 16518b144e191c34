using System.Numerics.Tensors;
using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// A price and its derivatives: per unit of forward, per 1.00 of vol, skew or correlation, and per year. Legs count from 0.
/// They are undiscounted and on forwards until <see cref="PerSpot"/> and <see cref="Discounted"/> say otherwise.
/// </summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Greeks
{
    private readonly ValueList<double> values;

    internal Greeks(GreeksTable table, ValueList<Warning> warnings)
    {
        Legs = table.Legs;
        values = new(table.Values);
        Warnings = warnings;
    }

    /// <summary>The number of legs.</summary>
    public int Legs { get; }

    /// <summary>The price that these are the derivatives of.</summary>
    public double Price => values[GreeksTable.PriceIndex];

    /// <summary>Minus the derivative in the expiry, holding the smiles' vols and the forwards.</summary>
    public double Theta => values[GreeksTable.ThetaIndex];

    /// <summary>The warnings of the price, and of its derivatives.</summary>
    public IReadOnlyList<Warning> Warnings { get; private init; }

    /// <summary>Whether every number is finite, as it is except at a kink.</summary>
    public bool IsFinite => TensorPrimitives.IsFiniteAll(Values);

    internal ReadOnlySpan<double> Values => values.Span;

    /// <summary>The derivative in the leg's forward.</summary>
    public double Delta(int leg) => values[GreeksTable.DeltaIndex(Leg(leg))];

    /// <summary>The second derivative in the leg's forward.</summary>
    public double Gamma(int leg) => CrossGamma(leg, leg);

    /// <summary>The second derivative in two legs' forwards.</summary>
    public double CrossGamma(int first, int second) => values[GreeksTable.GammaIndex(Legs, Leg(first), Leg(second))];

    /// <summary>The derivative in a parallel shift of the leg's smile.</summary>
    public double Vega(int leg) => values[GreeksTable.VegaIndex(Legs, Leg(leg))];

    /// <summary>The derivative in a tilt of the leg's quotes, which adds that much vol per unit of log-moneyness.</summary>
    public double SkewSensitivity(int leg) => values[GreeksTable.SkewIndex(Legs, Leg(leg))];

    /// <summary>The derivative in two legs' correlation.</summary>
    public double CorrelationSensitivity(int first, int second) => values[GreeksTable.CorrelationIndex(Legs, Leg(first), Leg(second))];

    /// <summary>
    /// The Greeks when the leg's forward comes from a spot: its delta and gammas are per unit of spot, and theta holds the
    /// spot. Apply it once to each such leg.
    /// </summary>
    public Greeks PerSpot(int leg, double spot, double rate, double yield, double expiry)
    {
        var growth = Carry.Forward(1, rate, yield, expiry);
        var table = ToTable();
        table.Delta(Leg(leg)) *= growth;
        table.Theta -= table.Delta(leg) * Require.Finite(spot) * (rate - yield);
        for (var other = 0; other < Legs; other++)
        {
            table.Gamma(leg, other) *= other == leg ? growth * growth : growth;
        }

        return new(table, (ValueList<Warning>)Warnings);
    }

    /// <summary>
    /// The Greeks of the present value, when the payoff is paid at <paramref name="payment"/>. Theta holds the gap from expiry to payment.
    /// </summary>
    public Greeks Discounted(double rate, double payment)
    {
        var table = ToTable();
        TensorPrimitives.Multiply(table.Values, Carry.DiscountFactor(rate, payment), table.Values);
        table.Theta += rate * table.Price;
        return new(table, (ValueList<Warning>)Warnings);
    }

    /// <summary>The Greeks of a signed number of these options. Those of none are 0, even where one option's gamma is infinite.</summary>
    public Greeks Times(double quantity)
    {
        var table = new GreeksTable(Legs);
        if (Require.Finite(quantity) != 0)
        {
            TensorPrimitives.Multiply(Values, quantity, table.Values);
        }

        return new(table, (ValueList<Warning>)Warnings);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"Greeks {{ Price = {Price}, Delta = {EachLeg(Delta)}, Gamma = {EachLeg(Gamma)}, Vega = {EachLeg(Vega)}, Theta = {Theta} }}");

    internal Greeks WithWarnings(ValueList<Warning> warnings) =>
        ReferenceEquals(warnings, Warnings) ? this : this with { Warnings = warnings };

    /// <summary>The Greeks when a leg's vols are its quoted ones times a scale, and its level and skew grow by so much a year.</summary>
    internal Greeks PerQuotedVol(int leg, double scale, (double Vol, double Skew) growth)
    {
        var table = ToTable();
        table.Theta += table.Vega(leg) * growth.Vol + table.Skew(leg) * growth.Skew;
        table.Vega(leg) *= scale;
        table.Skew(leg) *= scale;
        return new(table, (ValueList<Warning>)Warnings);
    }

    /// <summary>
    /// These Greeks, which are for some of an option's legs, as those of all its legs. Several with one place move together.
    /// </summary>
    internal Greeks SpreadOver(int legs, int[] places)
    {
        var table = new GreeksTable(legs);
        table.Price = Price;
        table.Theta = Theta;
        for (var i = 0; i < places.Length; i++)
        {
            table.Delta(places[i]) += Delta(i);
            table.Vega(places[i]) += Vega(i);
            table.Skew(places[i]) += SkewSensitivity(i);
            for (var j = 0; j <= i; j++)
            {
                var isWithinALeg = j != i && places[j] == places[i];
                table.Gamma(places[i], places[j]) += (isWithinALeg ? 2 : 1) * CrossGamma(i, j);
                table.Correlation(places[i], places[j]) += isWithinALeg ? 0 : CorrelationSensitivity(i, j);
            }
        }

        return new(table, new([.. Warnings.Select(warning => warning.Renumbered(places))]));
    }

    internal GreeksTable ToTable()
    {
        var table = new GreeksTable(Legs);
        values.Span.CopyTo(table.Values);
        return table;
    }

    private ValueList<double> EachLeg(Func<int, double> greek) => new([.. Enumerable.Range(0, Legs).Select(greek)]);

    private int Leg(int leg) => leg >= 0 && leg < Legs ? leg : throw Require.Broken("leg", leg, $"must lie in [0, {Legs - 1}]");
}
