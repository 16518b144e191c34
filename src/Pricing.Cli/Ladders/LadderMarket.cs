using Pricing.MarketData;

namespace Pricing.Cli;

/// <summary>Takes one asset's smile at the ladder's expiry from a file of quotes.</summary>
/// <param name="expiry">The expiry.</param>
/// <param name="fit">How smiles are drawn through their quotes.</param>
/// <param name="readOptions">How the files were saved; its notes are the ladder's.</param>
/// <param name="withTerms">Adds what the user says of both chains.</param>
internal sealed class LadderMarket(Moment expiry, SmileFit fit, ReadOptions readOptions, Func<QuoteOptions, QuoteOptions> withTerms)
{
    public const double DaysPerYear = 365;

    /// <summary>Takes an asset's or a contract's smile from a whole market.</summary>
    public LadderLeg Read(Market market, Underlying name, double? forward)
    {
        var smile = market.SmileOf(name, expiry, warning => readOptions.OnNote?.Invoke($"{warning.Message}."));
        smile = smile.WithForward(forward ?? smile.Forward);
        var quotes = smile.QuotedStrikes.Zip(smile.QuotedVols).Where(quote => quote.Second > 0).ToList();
        var rates = market.RatesOf(name.Asset);
        var discount = rates is not null ? Carry.DiscountFactor(rates.At(smile.Expiry), smile.Expiry) : (double?)null;
        return new(name, smile, quotes, discount, market.AsOf);
    }

    /// <param name="path">The file.</param>
    /// <param name="leg">1 or 2, as the options name it.</param>
    /// <param name="asset">The asset to read or the name to give it.</param>
    /// <param name="forward">The user's forward.</param>
    /// <param name="rate">The user's rate.</param>
    public LadderLeg Read(string path, int leg, string? asset, double? forward, double? rate)
    {
        var set = QuoteFile.Read(path, withTerms(new(asset, expiry.Date, forward, rate: rate) { TakesNeighbours = true }), readOptions);
        string[] assets = [.. set.Smiles.Select(smile => smile.Asset).Distinct()];
        if (assets is not [var name])
        {
            throw new UsageException($"{path} holds {Wording.Some(assets)}. Choose one with --asset-{leg}.");
        }

        var years = Years(set);
        var quoted = set.Smiles.FirstOrDefault(smile => Math.Abs(smile.Quotes.Expiry - years) <= Surface.SameExpiry);
        var before = set.Smiles.LastOrDefault(smile => smile.Quotes.Expiry < years);
        var after = set.Smiles.FirstOrDefault(smile => smile.Quotes.Expiry > years);
        if (quoted is not null)
        {
            NoteArbitrage(path, [quoted]);
            var quotes = quoted.Quotes.Quotes.Select(quote => (quote.Strike, quote.Vol)).ToList();
            return new(name, quoted.Quotes.ToSmile(fit), quotes, quoted.DiscountFactor, DayOf(set));
        }

        if (before is null || after is null)
        {
            throw new UsageException(
                $"--expiry is {Dates.Describe(expiry)}, but {path} has usable quotes only at {Wording.Some(set.Smiles.Select(ExpiryOf))}.");
        }

        NoteArbitrage(path, [before, after]);
        readOptions.OnNote?.Invoke(
            $"{path}: {name} is not quoted at {Dates.Describe(expiry)}, "
                + $"so its smile and forward are interpolated between {ExpiryOf(before)} and {ExpiryOf(after)}.");
        var share = (years - before.Quotes.Expiry) / (after.Quotes.Expiry - before.Quotes.Expiry);
        var discount = before.DiscountFactor is { } early && after.DiscountFactor is { } late
            ? early * Math.Pow(late / early, share)
            : (double?)null;
        return new(name, Surface.FromSmiles([before.Quotes.ToSmile(fit), after.Quotes.ToSmile(fit)]).At(years), [], discount, DayOf(set));
    }

    private static string ExpiryOf(QuotedSmile smile) => Dates.Describe(smile.ExpiryDate is { } day ? day : smile.Quotes.Expiry);

    /// <summary>A smile that knows both its expiry's day and its years tells the day of the quotes.</summary>
    private static DateOnly? DayOf(QuoteSet set) => set.AsOf
        ?? set.Smiles.Select(smile => smile.ExpiryDate?.AddDays(-(int)Math.Round(smile.Quotes.Expiry * DaysPerYear)))
            .FirstOrDefault(day => day is not null);

    /// <summary>Likewise, it fixes the years to any other day.</summary>
    private double Years(QuoteSet set)
    {
        if (expiry.Date is not { } day)
        {
            return expiry.Years!.Value;
        }

        var dated = set.Smiles.FirstOrDefault(smile => smile.ExpiryDate is not null);
        var known = dated?.ExpiryDate ?? set.AsOf
            ?? throw new UsageException("--expiry is a date, so give --as-of DATE, the day of the quotes.");
        return (dated?.Quotes.Expiry ?? 0) + (day.DayNumber - known.DayNumber) / DaysPerYear;
    }

    private void NoteArbitrage(string path, QuotedSmile[] smiles)
    {
        if (new ArbitrageReport(smiles) is { IsEmpty: false } report)
        {
            readOptions.OnNote?.Invoke($"{path}: {report.Summary}");
        }
    }
}
