using static Pricing.Laws.Must;

namespace Pricing.Laws;

/// <summary>The laws of one smile.</summary>
internal sealed class LawsOfSmiles
{
    /// <summary>In standard deviations.</summary>
    private const double Reach = 5;

    /// <summary>As a share of the forward. Prices are good to far better than this.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Neighbouring strikes lie from this share of the range apart to ten times that.</summary>
    private const double LeastGap = 0.005;

    private readonly Smile smile;
    private readonly double lowest, highest;

    public LawsOfSmiles(Smile smile)
    {
        ArgumentNullException.ThrowIfNull(smile);
        this.smile = smile;
        var reach = Reach * smile.AtmVol * Math.Sqrt(smile.Expiry);
        lowest = Math.Clamp(-reach, smile.MinLogMoneyness, smile.MaxLogMoneyness);
        highest = Math.Clamp(reach, smile.MinLogMoneyness, smile.MaxLogMoneyness);
    }

    public Law[] All() =>
    [
        Of("positive", "Every vol is positive and finite.", strikes => AtMost(double.Epsilon, smile.VolAtStrike(strikes[1]))),
        Of("pure", "Reading a strike again gives the same vol.", Purity),
        Of("continuous", "The vol has no jump.", Continuity),
        Of("call-spread", "A call falls with the strike, by no more than the strike rises.", CallSpread),
        Of("butterfly", "A call is convex in the strike, so the density is not negative.", Butterfly),
    ];

    /// <summary>A law on three evenly spaced strikes.</summary>
    private Law Of(string name, string statement, Action<double[]> check) => Law.Of<Tuple<Share, Share>>(name, statement, dials =>
    {
        var gap = LeastGap * Math.Pow(10, dials.Item2.Value) * (highest - lowest);
        var start = double.Lerp(lowest, highest - 2 * gap, dials.Item1.Value);
        var (first, last) = (smile.Forward * Math.Exp(start), smile.Forward * Math.Exp(start + 2 * gap));
        try
        {
            check([first, (first + last) / 2, last]);
            return true;
        }
        catch (LawException failure)
        {
            throw new LawException(FormattableString.Invariant($"from strike {first:G8} to {last:G8}, {failure.Message}."));
        }
    });

    private double Call(double strike) => Black.Price(OptionType.Call, smile.Forward, strike, smile.VolAtStrike(strike), smile.Expiry);

    private void Purity(double[] strikes)
    {
        var before = Array.ConvertAll(strikes, smile.VolAtStrike);
        Near(before[0], smile.VolAtStrike(strikes[0]), 0);
    }

    private void Continuity(double[] strikes) =>
        NotJump(share => smile.VolAtStrike(double.Lerp(strikes[0], strikes[2], share + 0.5)), 1e-4 * smile.AtmVol);

    private void CallSpread(double[] strikes)
    {
        var fall = Call(strikes[0]) - Call(strikes[1]);
        Near(Math.Clamp(fall, 0, strikes[1] - strikes[0]), fall, Rounding * smile.Forward);
    }

    private void Butterfly(double[] strikes) => AtMost(2 * Call(strikes[1]), Call(strikes[0]) + Call(strikes[2]), Rounding * smile.Forward);
}
