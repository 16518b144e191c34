namespace Pricing;

/// <summary>Puts a position and a market together, into claims.</summary>
internal readonly struct Resolver
{
    private readonly Position position;
    private readonly Contract contract;
    private readonly MarketState market;
    private readonly LegPair? sought;

    private Resolver(Position position, MarketState market, LegPair? sought)
    {
        this.position = position;
        contract = position.Contract;
        this.market = market;
        this.sought = sought;
    }

    /// <param name="position">The position.</param>
    /// <param name="market">The market.</param>
    /// <param name="sought">Two legs whose correlation is not known, and gets a stand-in.</param>
    /// <exception cref="ArgumentException">The market lacks something that is needed, or nothing is left to be paid.</exception>
    public static Resolution Resolve(Position position, MarketState market, LegPair? sought = null)
    {
        var resolution = ForMarks(position, market, sought);
        foreach (var claim in resolution.Claims)
        {
            claim.RequireLevels(marked: []);
        }

        return resolution;
    }

    /// <summary>As <see cref="Resolve"/>, for a mark or a position that may have some. A leg's level may then be unknown.</summary>
    public static Resolution ForMarks(Position position, MarketState market, LegPair? sought = null) =>
        new(new Resolver(position, market, sought).Claims(), position.Contract.LegCount);

    private Claim[] Claims()
    {
        // Most contracts are one option that is still to be paid.
        if (contract is { Schedule: SingleExpiry once, IsStraddle: false }
            && once.PeriodIn(market) is var only && PaymentOf(only) is >= 0 and var years)
        {
            return [ClaimOf(only, years, contract.Type)];
        }

        List<Claim> claims = [];
        var hasPeriods = false;
        foreach (var period in contract.Schedule.PeriodsIn(market, [.. contract.CountedLegs.Span]))
        {
            hasPeriods = true;
            var payment = PaymentOf(period);
            if (payment >= -market.Age - Surface.SameExpiry)
            {
                claims.Add(ClaimOf(period, Math.Max(payment, 0), contract.Type));
                if (contract.IsStraddle)
                {
                    claims.Add(ClaimOf(period, Math.Max(payment, 0), contract.Type == OptionType.Call ? OptionType.Put : OptionType.Call));
                }
            }
        }

        return claims.Count > 0 ? [.. claims] : throw NothingLeft(hasPeriods);
    }

    private ArgumentException NothingLeft(bool hasPeriods)
    {
        var (field, end) = contract.Schedule.EndFor([.. contract.CountedLegs]);
        var day = market.Earlier?.AsOf ?? market.AsOf;
        return Require.Broken(field, $"{end}", hasPeriods
            ? $"must not be before the as-of day, {(Moment?)day}: everything has expired and been paid"
            : "every day up to it is a weekend or a holiday");
    }

    private double PaymentOf(Period period)
    {
        if (contract.Payment is not { } payment)
        {
            return period.Expiry;
        }

        var years = market.YearsTo(payment, "payment");
        return years >= period.Expiry - Surface.SameExpiry
            ? years
            : throw Require.Broken("payment", $"{payment}", "must not be before the expiry");
    }

    private double RateTo(double years) => position.Rate ?? market.Rates?.At(years) ?? QuotedRateTo(years);

    /// <summary>The mean of the rates that came with the legs' smiles, or 0 if none did.</summary>
    private double QuotedRateTo(double years)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var leg in contract.CountedLegs.Span)
        {
            if (market.Find(leg.Underlying)?.Rates is { } quoted)
            {
                sum += quoted.At(years);
                count++;
            }
        }

        return count == 0 ? 0 : sum / count;
    }

    private Claim ClaimOf(Period period, double payment, OptionType type)
    {
        var option = contract.OptionOf(type, Math.Max(period.Expiry, 0));
        List<Warning> warnings = [];
        var (form, legs, progress) = period.Window is not null || contract.HasWindows ? Averaged(option, period, warnings)
            : period.Expiry < -Surface.SameExpiry ? Settled(option, period, warnings)
            : Live(option, period with { Expiry = option.Expiry }, warnings);
        return new(form, legs, option.Expiry, payment, payment > 0 || period.Expiry >= 0 ? RateTo(payment) : 0)
        {
            Key = (period.Key, type),
            Day = period.IsOfStrip ? Moment.DayAfter(market.AsOf, period.Expiry) : null,
            Warnings = warnings.Count == 0 ? [] : [.. warnings],
            Progress = progress,
        };
    }

    private Resolved Settled(SpreadOption option, Period period, List<Warning> warnings)
    {
        var settlement = new Settlement(market, contract, period, warnings);
        return new(new KnownForm(contract.Payoff.At(option, [.. contract.Counted.Select(settlement.LevelOf)])), []);
    }

    private Resolved Averaged(SpreadOption option, Period period, List<Warning> warnings)
    {
        var legs = new AverageResolver(market, contract, period, RateTo, warnings);
        if (legs.Exposures.Count == 0)
        {
            return new(new KnownForm(contract.Payoff.At(option, legs.FixedParts)), [], legs.Progress);
        }

        if (contract.Payoff.PicksALeg())
        {
            throw Require.Unsupported("a best-of or worst-of option", "cannot be priced on averages that are still to fix");
        }

        ClaimLeg[] sources = [.. legs.Sources];
        var correlation = new LegCorrelations(position, market, sources, option.Expiry).Matrix(sought);
        var isNormal = contract.CountedLegs[0].NormalVol is not null;
        var average = new AverageTrade(
            option.Type, legs.Progress.EffectiveStrike, contract.Payoff, new([.. legs.Exposures]), correlation, isNormal);
        return new(new AverageForm(average), sources, legs.Progress);
    }

    private Resolved Live(SpreadOption option, Period period, List<Warning> warnings)
    {
        var count = contract.Counted.Count;
        var sources = new ClaimLeg[count];
        var smiles = new Smile[count];
        var isNormal = contract.CountedLegs[0].NormalVol is not null;
        var (forwards, normalVols) = isNormal ? (new double[count], new double[count]) : ([], []);
        var rate = RateTo(period.Expiry);
        for (var i = 0; i < count; i++)
        {
            var leg = new LegResolver(market, contract.CountedLegs[i], contract.Counted[i], period, warnings).Resolve(rate);
            sources[i] = leg.Source;
            if (isNormal)
            {
                (forwards[i], normalVols[i]) = (leg.Forward, leg.NormalVol);
            }
            else
            {
                smiles[i] = leg.Smile!.WithExpiry(option.Expiry);
            }
        }

        DistinctLegs.Check(contract.CountedLegs.Span, sources, market);
        var correlation = new LegCorrelations(position, market, sources, period.Expiry).Matrix(sought);
        ClaimForm form = isNormal
            ? new NormalForm(new(option, contract.Payoff, forwards, normalVols, correlation))
            : new SmileForm(Trade.OfDatedSmiles(option, smiles, correlation).WithPayoff(contract.Payoff));
        return new(form, sources);
    }

    private readonly record struct Resolved(ClaimForm Form, ClaimLeg[] Legs, AverageProgress? Progress = null);
}
