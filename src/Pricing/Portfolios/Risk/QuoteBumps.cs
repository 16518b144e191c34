namespace Pricing.Portfolios;

/// <summary>Finds vega by quote: each quote is moved, its smile drawn again, and the claims that this changes are valued again.</summary>
internal sealed class QuoteBumps(Position[] positions, MarketState market, Method? method, Job job)
{
    /// <summary>
    /// Above the noise of drawing a smile and fitting it again, and below a good fit's residual, on which that fit depends.
    /// </summary>
    private const double Step = 1e-5;

    /// <summary>A step could change a strip's grid, and its price would then jump.</summary>
    private readonly ClaimPricer pricer = new(method, usesGrid: false) { Cancellation = job.Cancellation };

    public QuoteVega[] Run()
    {
        var appraisals = Appraisal.All(positions.Length, i => pricer.Resolve(positions[i], market), pricer, null, job.Quietly());
        Held[] held = [.. positions.Zip(appraisals, (position, appraisal) => new Held(position, appraisal))];
        var smiles = Smiles().ToArray();
        var readers = job.Quietly().Map(smiles.Length, chunk: 1, i => ReadersOf(smiles[i], held));
        var quotes = (from i in Enumerable.Range(0, smiles.Length)
                      where readers[i].Length > 0
                      from index in Enumerable.Range(0, Math.Max(smiles[i].Smile.QuotedVols.Count, 1))
                      select (Place: smiles[i], Readers: readers[i], Index: index)).ToArray();
        return
        [
            .. job.Map(quotes.Length, chunk: 1, i => Vega(quotes[i].Place, quotes[i].Index, quotes[i].Readers)), .. OfOwnVols(),
        ];
    }

    private static bool IsOn(Position position, Underlying name) =>
        !position.Contract.IsLinear && position.Contract.Legs.Any(leg => leg.Underlying?.Key == name.Key && !leg.HasOwnVol);

    private IEnumerable<SmilePlace> Smiles() =>
        from key in market.Order
        let asset = market.Assets[key]
        where positions.Any(position => IsOn(position, asset.Name))
        from quoted in asset.Contracts.Values.Select(listing => (Name: asset.Name.At(listing.Month), listing.Smiles))
            .Prepend((asset.Name, asset.Smiles))
        where quoted.Smiles is not null && Result.Of(() => quoted.Smiles.Surface).IsOk
        from index in Enumerable.Range(0, quoted.Smiles!.Surface.Smiles.Count)
        select new SmilePlace(quoted.Name, quoted.Smiles.Surface, index);

    private Held[] ReadersOf(SmilePlace place, Held[] held)
    {
        var moved = With(place, place.Smile.Shifted(Step));
        return Array.FindAll(held, value => IsOn(value.Position, place.Name) && Changed(value, moved).Any());
    }

    private MarketState With(SmilePlace place, Smile smile)
    {
        var surface = Surface.FromSmiles(place.Surface.Smiles.Select((old, i) => i == place.Index ? smile : old));
        return market.With(place.Name, data => data.WithSmiles(place.Name.Contract, new(() => surface)));
    }

    /// <summary>The position's claims that differ in another market, each with the value that it had.</summary>
    private IEnumerable<(Claim Claim, double Before)> Changed(Held value, MarketState moved) =>
        pricer.Resolve(value.Position, moved).Claims
            .Select((claim, i) => (Claim: claim, Old: value.Appraisal.Claims[i], Before: value.Appraisal.Values[i].Price))
            .Where(each => each.Claim.Form != each.Old.Form)
            .Select(each => (each.Claim, each.Before));

    private QuoteVega Vega(SmilePlace place, int index, Held[] readers)
    {
        var smile = place.Smile;
        var hasQuotes = smile.QuotedVols.Count > 0;
        var vol = hasQuotes ? smile.QuotedVols[index] : smile.Vol(0);
        var down = Math.Min(Step, vol);
        return new(place.Name, Result.Of(() => (Gain(Step) - Gain(-down)) / (Step + down)))
        {
            Expiry = smile.Expiry,
            ExpiryDate = Moment.DayAfter(market.AsOf, smile.Expiry),
            Strike = hasQuotes ? smile.QuotedStrikes[index] : null,
            Vol = vol,
        };

        double Gain(double move)
        {
            var moved = With(place, hasQuotes ? smile.WithQuote(index, vol + move) : smile.Shifted(move));
            return readers.Sum(
                value => value.Position.Quantity * Changed(value, moved).Sum(each => pricer.Value(each.Claim) - each.Before));
        }
    }

    /// <summary>The vegas in flat vols that positions give for themselves, so that all the vegas add up to the portfolio's.</summary>
    private IEnumerable<QuoteVega> OfOwnVols()
    {
        Position[] own = [.. positions.Where(position => position.Contract.Legs.Any(leg => leg.HasOwnVol))];
        var appraisals = Appraisal.All(own.Length, i => pricer.Resolve(own[i], market), pricer, Sticky.Moneyness, job.Quietly());
        return from each in own.Zip(appraisals, (position, appraisal) => new Held(position, appraisal))
               from priced in each.Appraisal.Claims.Zip(each.Appraisal.Values, (claim, value) => (Claim: claim, value.Greeks))
               from leg in Enumerable.Range(0, priced.Claim.Legs.Length)
               let place = priced.Claim.Legs[leg].Place
               where each.Position.Contract.Legs[place].HasOwnVol
               let vega = each.Appraisal.Fault is { } fault
                   ? new Result<double>(fault)
                   : new(each.Position.Quantity * priced.Greeks!.Vega(leg))
               group vega by BucketSums.NameOf((place, priced.Claim.Legs[leg].Name), RiskBy.Contract) into same
               select new QuoteVega(same.Key, Result.Of(() => same.Sum(vega => vega.OrThrow())));
    }

    private sealed record Held(Position Position, Appraisal Appraisal);

    private sealed record SmilePlace(Underlying Name, Surface Surface, int Index)
    {
        public Smile Smile => Surface.Smiles[Index];
    }
}
