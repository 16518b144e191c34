using MathNet.Numerics.RootFinding;

namespace Pricing.Methods.Exercise;

/// <summary>One leg of an American call. The default is no leg.</summary>
/// <param name="Amount">Its weight times its forward, after any shift.</param>
/// <param name="Shift">The part of that amount which is only there to make a normal leg lognormal.</param>
/// <param name="Vol">Its Black vol.</param>
/// <param name="Growth">The rate at which its spot grows to its forward. A future's is 0.</param>
internal readonly record struct FlatLeg(double Amount, double Shift, double Vol, double Growth)
{
    /// <summary>What exercise delivers, over the forward to a time so many years later.</summary>
    public double SpotShare(double years) => Math.Exp(-Growth * years);
}

/// <summary>An American call on X + Y − strike, with signed legs, flat vols and a flat rate.</summary>
internal readonly record struct FlatAmerican(FlatLeg X, FlatLeg Y, double Strike, double Correlation, double Rate, double Expiry)
{
    /// <summary>
    /// A time value below this share of the payoff's standard deviation says little of the vols, since a method's own error may be as
    /// large. They then stay as they are.
    /// </summary>
    public const double Faint = 1e-6;

    /// <summary>No smile's wing is this many times its vol at the money.</summary>
    private const double MostScale = 16;

    /// <summary>What exercise pays today.</summary>
    public double ExerciseValue => X.Amount * X.SpotShare(Expiry) + Y.Amount * Y.SpotShare(Expiry) - StrikeWith(Expiry);

    /// <summary>The payoff's standard deviation, were the legs to move in straight lines.</summary>
    public double Deviation => European.NormalVol() * Math.Sqrt(Expiry);

    private double DiscountFactor => Carry.DiscountFactor(Rate, Expiry);

    private FlatSpread European => Y.Amount == 0
        ? new([X.Amount], StrikeWith(0), [X.Vol], Pricing.Correlation.OneLeg, Expiry)
        : new([X.Amount, Y.Amount], StrikeWith(0), [X.Vol, Y.Vol], Pricing.Correlation.FromPair(Correlation), Expiry);

    /// <summary>The strike, with the legs' shifts as they stand so many years before the expiry.</summary>
    public double StrikeWith(double timeLeft) => Strike + X.Shift * X.SpotShare(timeLeft) + Y.Shift * Y.SpotShare(timeLeft);

    /// <summary>
    /// The American price that goes with a method's European one, both undiscounted. The premium is that of the flat vols which reproduce
    /// the European price: these at another correlation, or where none will do, these scaled too.
    /// </summary>
    public double PriceGiven(double european)
    {
        var premium = Reproducing(european).Premium() / DiscountFactor;
        return Math.Max(european + premium, ExerciseValue / DiscountFactor);
    }

    /// <summary>The root of a rising function, or else the end that comes nearest.</summary>
    private static double RootOrEnd(Func<double, double> excess, double lower, double upper)
    {
        const double Accuracy = 1e-13;
        const int MostSteps = 200;
        if (excess(lower) >= 0 || excess(upper) <= 0)
        {
            return excess(lower) >= 0 ? lower : upper;
        }

        Brent.TryFindRoot(excess, lower, upper, Accuracy, MostSteps, out var root);
        return root;
    }

    private FlatAmerican Reproducing(double european)
    {
        var given = this;
        var (deviation, size) = (Deviation, Math.Abs(X.Amount) + Math.Abs(Y.Amount));
        var turned = given;
        if (X.Amount * X.Vol * Y.Amount * Y.Vol != 0)
        {
            turned = Turned(RootOrEnd(opposition => Excess(Turned(opposition)), -1, 1));
        }

        return Scaled(RootOrEnd(scale => Excess(Scaled(scale)), 0, MostScale));

        FlatAmerican Turned(double opposition) => given with { Correlation = -opposition };

        FlatAmerican Scaled(double scale) =>
            turned with { X = given.X with { Vol = scale * given.X.Vol }, Y = given.Y with { Vol = scale * given.Y.Vol } };

        double Excess(FlatAmerican trial) => (trial.European.Price() - european + Faint * (trial.Deviation - deviation)) / size;
    }

    /// <summary>The present value beyond the European option's.</summary>
    private double Premium() => AsVanilla() ?? OnLattice();

    /// <summary>
    /// One leg, or the exchange of two, is a call on what it gains, struck at what it pays, with that side's yield for the rate. This is
    /// null for any other option, and where the quick formula for those does not hold.
    /// </summary>
    private double? AsVanilla()
    {
        var other = Y.Amount == 0 ? new FlatLeg(-Strike, Shift: 0, Vol: 0, Growth: 0) : Y;
        if (X.Shift != 0 || Y.Shift != 0 || (Y.Amount != 0 && Strike != 0) || X.Amount * other.Amount >= 0)
        {
            return null;
        }

        var (gained, paid) = X.Amount > 0 ? (X, other) : (other, X);
        var (spot, strike) = (gained.Amount * gained.SpotShare(Expiry), -paid.Amount * paid.SpotShare(Expiry));
        var (rate, yield) = (Rate - paid.Growth, Rate - gained.Growth);
        var vol = Margrabe.SpreadVol(X.Vol, other.Vol, Correlation);
        return vol > 0 && (yield >= 0 || yield <= rate) ? American.Premium(OptionType.Call, spot, strike, rate, yield, vol, Expiry) : null;
    }

    /// <summary>
    /// The lattice's two values share most of their error, so their difference is the premium. But an option that is best exercised now
    /// has no error, so the European value's is added back as the option nears that.
    /// </summary>
    private double OnLattice()
    {
        var (american, european) = ExerciseLattice.Values(this);
        var premium = american - european;
        if (premium <= 0)
        {
            return 0;
        }

        var nearness = premium / (premium + Math.Max(american - ExerciseValue, 0));
        var error = european - DiscountFactor * European.Price();
        return Math.Max(premium + nearness * error, 0);
    }
}
