using Pricing.Methods.Averages;
using static System.FormattableString;

namespace Pricing.Portfolios;

/// <summary>Gives each day of an exposure the forward and the vol that an ordinary option of that expiry would have.</summary>
/// <param name="market">The market.</param>
/// <param name="leg">The leg.</param>
/// <param name="last">Its prices for the last of the days.</param>
/// <param name="times">The years to each day.</param>
internal sealed class DailyPrices(MarketState market, Leg leg, LegPrices last, double[] times)
{
    /// <summary>
    /// One price's total variance cannot fall with time. Quotes' does by a little, as in Haug's example of falling vols by 2%. A fall by
    /// more than this share says that the expiries are on different futures.
    /// </summary>
    private const double MostFall = 0.2;

    /// <summary>A leg with a smile expiry is one later future, whose one smile serves every day.</summary>
    private readonly AssetData? asset = leg.SmileExpiry is null ? market.Find(leg.Underlying) : null;

    private Listing? Listing => last.Source.Name?.Contract is { } month ? asset?.Contracts.GetValueOrDefault(month) : null;

    /// <summary>The exposure's price, and each day's forward over it.</summary>
    /// <param name="rateTo">The rate at which a spot grows up to a time.</param>
    public (double Price, Fixing[] Fixings) Forwards(Func<double, double> rateTo)
    {
        if (last.Source.Spot is { } spot)
        {
            return (spot.Level, Growing(time => Carry.Forward(1, rateTo(time), leg.Yield, time)));
        }

        if (leg.Forward is not null || Listing is not null || asset?.Smiles?.Surface is not { Smiles.Count: > 1 } surface)
        {
            return (last.Forward, Growing(_ => 1));
        }

        // A normal price may be zero, so its days move together by an amount and not by a share.
        var mean = times.Average(surface.ForwardAt);
        var price = market.Scenario.Moved(mean, last.Source.Name);
        return (price, Growing(time => surface.Smiles[0].IsNormal ? 1 : surface.ForwardAt(time) / mean));
    }

    /// <summary>The exposure's vols, with their scale over the quoted ones.</summary>
    /// <param name="start">The years to the first day of any leg, before which no vol is read.</param>
    /// <param name="warnings">Receives the remarks on the smiles.</param>
    /// <exception cref="ArgumentException">The smiles cannot be those of one price.</exception>
    public (VolPath Path, double Scale) Vols(double start, List<Warning> warnings)
    {
        if (last.HasLostItsRisk || Source() is not { } source || Spanning(source.Surface, start) is not { Length: > 1 } smiles)
        {
            return (new(Surface.FromSmiles([last.Smile]), last.VolDecay, last.Source.VolDrift), last.Source.VolScale);
        }

        foreach (var smile in smiles)
        {
            source.AddRemarksAt(smile.Expiry, warnings);
        }

        var path = new VolPath(Surface.FromSmiles(smiles.Select(smile => market.Scenario.Moved(smile, last.Source.Name))), last.VolDecay);
        RequireRising(path);
        return (path, 1);
    }

    private Fixing[] Growing(Func<double, double> growthTo) => Array.ConvertAll(times, time => new Fixing(time, growthTo(time)));

    /// <summary>The smiles by expiry that the leg reads. One that borrows from neighbouring contracts has a single smile.</summary>
    private SmileSource? Source()
    {
        if (leg.HasOwnVol || asset is null)
        {
            return null;
        }

        if (Listing is not { } listing)
        {
            return asset.Smiles;
        }

        var borrowsWhole = asset.NeighboursOf(listing.Month) is (null, null) && !IsDamped(listing);
        return listing.Smiles ?? (borrowsWhole ? asset.Smiles?.LentTo(last.Source.Name!, market) : null);
    }

    /// <summary>An asset's smiles are its front contract's, so a later contract whose vol decays has its own single smile.</summary>
    private bool IsDamped(Listing listing) => last.VolDecay > 0 && asset!.Contracts.Values.Any(
        other => other.Month < listing.Month && market.YearsTo(other.Future!.LastTrade, "last_trade") > times[^1]);

    /// <summary>The smiles from the start to the last day, with the nearest to either side.</summary>
    private Smile[] Spanning(Surface surface, double start)
    {
        Smile[] live = [.. surface.Smiles.Where(smile => smile.Expiry > Surface.SameExpiry)];
        var first = Math.Max(Array.FindLastIndex(live, smile => smile.Expiry <= start + Surface.SameExpiry), 0);
        var covering = Array.FindIndex(live, first, smile => smile.Expiry >= times[^1] - Surface.SameExpiry);
        return covering < 0 ? live[first..] : live[first..(covering + 1)];
    }

    private void RequireRising(VolPath path)
    {
        var totals = path.UpTo(times);
        var peak = 0;
        var worst = (Fall: 0.0, From: 0, To: 0);
        for (var i = 1; i < times.Length; i++)
        {
            peak = totals[i].Value > totals[peak].Value ? i : peak;
            var fall = 1 - Math.Pow(totals[i].Value / totals[peak].Value, 2);
            worst = fall > worst.Fall ? (fall, peak, i) : worst;
        }

        if (worst.Fall > MostFall)
        {
            var span = $"from {market.Describe(times[worst.From])} to {market.Describe(times[worst.To])}";
            throw Require.Refused(
                $"the total variance of {last.Source.Name}",
                Invariant($"falls by {100 * worst.Fall:F0}% {span}, but an average needs it to grow: ")
                    + "if those smiles are of two futures, give each its contract");
        }
    }
}
