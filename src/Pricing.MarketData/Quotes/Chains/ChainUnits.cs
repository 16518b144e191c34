using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Settles how a chain's premiums are paid, and stops when its own numbers contradict the reading.</summary>
internal sealed class ChainUnits(QuoteContext context)
{
    // Premiums are not discounted if parity gives a rate within this of zero, to within twice this, at this expiry or later.
    private const double NoRate = 0.0025, ShortestTelling = 0.1;

    // Our vols may differ from the file's by this factor before a note, and by this one before the file is refused.
    private const double Doubtful = 1.25, Contradictory = 2;

    /// <summary>Some vendors write a tiny vol where they have none.</summary>
    private const double LeastOwnVol = 0.01;

    /// <summary>No market's typical vol is this high as a decimal.</summary>
    private const double SurelyPercent = 4;

    private readonly List<(double Ours, double Theirs)> vols = [];

    /// <summary>How one asset's premiums are paid: by the user's word, the vendor's habit, or else parity. A rate is a word too.</summary>
    /// <exception cref="InputException">Parity shows other units.</exception>
    public Premium PremiumOf(IReadOnlyList<(Expiry Expiry, ListedOption[] Usable)> expiries)
    {
        var parities = expiries.Select(each => (each.Expiry, Parity: new ChainParity(each.Usable, each.Expiry.Years)))
            .Where(each => each.Parity.Free is not null).ToList();

        // Deribit's options that settle in dollars have it in their root.
        var options = expiries.SelectMany(each => each.Usable).ToList();
        var stated = context.Options.Premium ?? (options.Exists(option => option.Root.Contains('_')) ? null : context.Vendor?.Premium);
        var odd = parities.FindAll(each => stated == Premium.Underlying ? !IsInUnderlying(each.Parity) : each.Parity.HasOtherUnits);
        if (2 * odd.Count > parities.Count)
        {
            throw Contradiction(odd[0].Expiry, odd[0].Parity, stated);
        }

        if (stated is not null || parities is not [.., var (expiry, last)] || !ShowsNoDiscounting(expiry, last)
            || options.Exists(option => option.Exercise == Exercise.American))
        {
            return stated ?? Premium.Upfront;
        }

        const string Finding = "put-call parity shows no discounting, as with futures-style margining";
        if (!context.HasRate)
        {
            context.Table.Note($"{Finding}, so the discount factor is 1. If that is wrong, give {context.Names.Rate}.");
            return Premium.FuturesStyle;
        }

        if (Math.Abs(context.Rate(expiry.Years)!.Value) > NoRate)
        {
            context.Table.Note(
                $"warning: {Finding}, but the given rate is applied. For margined premiums give {context.Names.Premium} futures-style.");
        }

        return Premium.Upfront;
    }

    public void Compare(ListedOption option, double vol)
    {
        if (option.OwnVol is >= LeastOwnVol and { } own)
        {
            vols.Add((vol, own));
        }
    }

    /// <exception cref="InputException">The vols that were compared are far from the file's own.</exception>
    public void CheckVols()
    {
        var theirs = vols.Select(pair => pair.Theirs).Median();
        var unit = theirs > SurelyPercent ? 100 : 1;
        var ratio = unit * vols.Select(pair => pair.Ours / pair.Theirs).Median();
        var finding = Invariant($"the prices give vols near {100 * ratio * theirs / unit:G3}%, but the file's own are near ")
            + Invariant($"{100 * theirs / unit:G3}%. Check the day of the quotes, the expiry and the forward");
        if (Math.Max(ratio, 1 / ratio) > Contradictory)
        {
            throw context.Table.Fail(
                null,
                $"{finding}. For premiums in coins give {context.Names.Premium} underlying. "
                    + $"To ignore the file's vols, give {context.Names.Map} vol=");
        }

        if (Math.Max(ratio, 1 / ratio) > Doubtful)
        {
            context.Table.Note($"warning: {finding}.");
        }
    }

    private static bool ShowsNoDiscounting(Expiry expiry, ChainParity parity) => expiry.Years >= ShortestTelling
        && Math.Abs(Math.Log(parity.Free!.DiscountFactor)) < NoRate * expiry.Years
        && parity.SlopeError < 2 * NoRate * expiry.Years;

    /// <summary>In units of the underlying, call − put is 1 − strike/forward.</summary>
    private static bool IsInUnderlying(ChainParity parity) => parity.Free!.DiscountFactor * parity.Free.Forward is > 0.7 and < 1.3;

    private InputException Contradiction(Expiry expiry, ChainParity parity, Premium? stated)
    {
        var slope = parity.Free!.DiscountFactor;
        var scale = Math.Pow(10, Math.Round(Math.Log10(context.StrikeScale / slope)));
        var byScale = Invariant($"If the strikes are written times {scale}, give {context.Names.StrikeScale} {scale}.");
        var cure = stated == Premium.Underlying ? $"If the premiums are in money, give {context.Names.Premium} upfront."
            : IsInUnderlying(parity) ? $"If the premiums are in units of the underlying, give {context.Names.Premium} underlying. {byScale}"
            : byScale;
        return context.Table.Fail(
            null,
            Invariant($"put-call parity contradicts the units: at {expiry}, call less put falls by {slope:G3} a unit of strike. {cure}"));
    }
}
