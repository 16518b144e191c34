using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>A ladder's expiry as the user typed it: a day, or else years.</summary>
internal sealed record WantedExpiry(DateOnly? Date, double Years = 0)
{
    public static WantedExpiry? Parse(string text) =>
        Declare.ToDate(text) is { } date ? new(date) : (Declare.ToNumber(text) ?? TableRow.Tenor(text)) is > 0 and <= 100 and { } years ? new(null, years) : null;

    public override string ToString() => new Expiry(Years, Date).ToString();
}

/// <summary>Takes one asset's smile at the ladder's expiry from a file of quotes.</summary>
/// <param name="expiry">The expiry.</param>
/// <param name="fit">How smiles are drawn through their quotes.</param>
/// <param name="readOptions">How the files were saved; its notes are the ladder's.</param>
internal sealed class LadderMarket(WantedExpiry expiry, SmileFit fit, ReadOptions readOptions)
{
    /// <param name="path">The file.</param>
    /// <param name="leg">1 or 2, as the options name it.</param>
    /// <param name="asset">The asset to read or the name to give it.</param>
    /// <param name="forward">The user's forward.</param>
    /// <param name="rate">The user's rate.</param>
    public LadderLeg Read(string path, int leg, string? asset, double? forward, double? rate)
    {
        var set = QuoteFile.Read(path, new(asset, expiry.Date, forward, rate: rate) { TakesNeighbours = true }, readOptions);
        string[] assets = [.. set.Smiles.Select(smile => smile.Asset).Distinct()];
        if (assets is not [var name])
        {
            throw new UsageException($"{path} holds {Wording.Some(assets)}. Choose one with --asset-{leg}.");
        }

        var years = Years(set);
        var quoted = set.Smiles.FirstOrDefault(smile => Math.Abs(smile.Quotes.Expiry - years) <= Surface.SameExpiry);
        var (before, after) = (set.Smiles.LastOrDefault(smile => smile.Quotes.Expiry < years), set.Smiles.FirstOrDefault(smile => smile.Quotes.Expiry > years));
        if (quoted is not null)
        {
            NoteArbitrage(path, [quoted]);
            return new(name, quoted.Quotes.ToSmile(fit), quoted.Quotes.Quotes, quoted.DiscountFactor);
        }

        if (before is null || after is null)
        {
            throw new UsageException($"--expiry is {expiry}, but {path} has usable quotes only at {Wording.Some(set.Smiles.Select(smile => smile.ExpiryName))}.");
        }

        NoteArbitrage(path, [before, after]);
        readOptions.OnNote?.Invoke($"{path}: {name} is not quoted at {expiry}, so its smile and forward are interpolated between {before.ExpiryName} and {after.ExpiryName}.");
        var share = (years - before.Quotes.Expiry) / (after.Quotes.Expiry - before.Quotes.Expiry);
        var discount = before.DiscountFactor is { } early && after.DiscountFactor is { } late ? early * Math.Pow(late / early, share) : (double?)null;
        return new(name, Surface.FromSmiles([before.Quotes.ToSmile(fit), after.Quotes.ToSmile(fit)]).At(years), [], discount);
    }

    /// <summary>A smile that knows both its day and its years fixes the years to any other day.</summary>
    private double Years(QuoteSet set) => expiry.Date is not { } day ? expiry.Years
        : set.Smiles.FirstOrDefault(smile => smile.ExpiryDate is not null) is { ExpiryDate: { } known } dated ? dated.Quotes.Expiry + Expiry.FromDate(day, known).Years
        : Expiry.FromDate(day, set.AsOf ?? throw new UsageException("--expiry is a date, so give --as-of DATE, the day of the quotes.")).Years;

    private void NoteArbitrage(string path, QuotedSmile[] smiles)
    {
        if (new ArbitrageReport(smiles) is { IsEmpty: false } report)
        {
            readOptions.OnNote?.Invoke($"{path}: {report.Summary}");
        }
    }
}
