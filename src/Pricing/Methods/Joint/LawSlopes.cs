using Pricing.Formulas;
using Pricing.Options;
using Pricing.Smiles;

namespace Pricing.Methods.Joint;

/// <summary>
/// How a joint law moves with its smiles, its correlation and time. They come from the fit's own derivatives, with no further fit, and
/// serve every option on that law.
/// </summary>
internal sealed class LawSlopes
{
    /// <summary>As a share of each input's own scale. A slope errs by about this share of itself, and rounding adds far less.</summary>
    private const double Step = 1e-6;

    private readonly JointLaw law;
    private readonly double[][] perVol, perSkew;
    private readonly double[] perCorrelation, perExpiry;

    /// <param name="law">A law whose correlation is short of ±1.</param>
    /// <param name="smiles">Its legs' smiles, at the expiry that it was fitted at.</param>
    public LawSlopes(JointLaw law, Smile[] smiles)
    {
        this.law = law;
        var inputs = law.Inputs;
        perVol = [.. smiles.Select((smile, leg) => PerBump(leg, smile.Bumps.Vol))];
        perSkew = [.. smiles.Select((smile, leg) => PerBump(leg, smile.Bumps.Skew))];

        var rise = Step * (1 - Math.Abs(inputs.Correlation));
        perCorrelation = Per(inputs with { Correlation = inputs.Correlation + rise }, rise);

        // Under marks the law is fitted at their expiry, whatever the option's.
        var later = inputs with { Expiry = inputs.Expiry * (1 + Step) };
        if (inputs.Held is null)
        {
            var legs = Array.ConvertAll(smiles, smile => new JointLeg(smile.Curve, later.Expiry, LegGuess.None));
            later = later with { X = legs[0], Y = legs[1] };
        }

        perExpiry = Per(later, later.Expiry - inputs.Expiry);
    }

    /// <summary>The Greeks of a trade on the law, with its smiles held by moneyness.</summary>
    public GreeksTable GreeksOf(Trade trade)
    {
        var call = trade.AsCall();
        var slopes = new CallSlopes(law.Scenarios, call, stackalloc double[CallSlopes.Room]);
        var table = new GreeksTable(legs: 2);
        slopes.Fill(table, law, trade.SmileOf(0).Forward, trade.SmileOf(1).Forward);
        table.Price = Math.Max(table.Price, call.Forward);
        table.Theta = -slopes.Along(perExpiry);
        table.Correlation(0, 1) = slopes.Along(perCorrelation);
        for (var leg = 0; leg < table.Legs; leg++)
        {
            table.Vega(leg) = slopes.Along(perVol[leg]);
            table.Skew(leg) = slopes.Along(perSkew[leg]);
        }

        return table;
    }

    private double[] PerBump(int leg, SmileBump bump)
    {
        // Drawing a smile again is too noisy for so small a step, so the leg goes a little of the way between two larger ones.
        const double Share = Step / BumpedSmiles.RelativeStep;
        var inputs = law.Inputs;
        var own = leg == 0 ? inputs.X : inputs.Y;
        var moved = own.Moved(new(bump.Down.Curve, own.Expiry, own.Guess), new(bump.Up.Curve, own.Expiry, own.Guess), Share);
        return Per(leg == 0 ? inputs with { X = moved } : inputs with { Y = moved }, 2 * bump.Step * Share);
    }

    private double[] Per(LawInputs moved, double step) => CallSlopes.Direction(law, law.Nudged(moved), step);
}
