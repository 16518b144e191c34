using MathNet.Numerics.Statistics;

namespace Pricing.MarketData;

/// <summary>Finds the out-of-the-money quotes that belong to another market, such as those left over from before a split.</summary>
internal static class StaleQuotes
{
    /// <summary>The vol at the money is the median of this many.</summary>
    private const int Central = 5;

    // A vol is absurd at this multiple of its inner neighbour's. A lower multiple will do if the option is also the dearer of the two.
    private const double Absurd = 3, AbsurdIfDearer = 1.5;

    /// <summary>The sound quotes, found by walking outward from the money on each side.</summary>
    public static List<(ListedOption Option, double Vol)> Without(List<(ListedOption Option, double Vol)> quotes, double forward)
    {
        var outward = quotes.OrderBy(quote => Math.Abs(Math.Log(quote.Option.Strike / forward))).ToList();
        var atm = outward.Take(Central).Select(quote => quote.Vol).Median();
        List<(ListedOption, double)> sound = [];
        foreach (var side in outward.GroupBy(quote => quote.Option.Type))
        {
            var (innerVol, innerAsk) = (atm, double.PositiveInfinity);
            foreach (var (option, vol) in side)
            {
                if (vol <= (option.Bid > innerAsk ? AbsurdIfDearer : Absurd) * Math.Max(innerVol, atm))
                {
                    sound.Add((option, vol));
                    (innerVol, innerAsk) = (vol, option.Ask);
                }
            }
        }

        return sound;
    }
}
