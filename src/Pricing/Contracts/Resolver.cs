namespace Pricing;

/// <summary>Puts a position and a market together, into claims.</summary>
internal sealed class Resolver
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
    /// <param name="sought">Two of the counted legs whose correlation is not known, and gets a stand-in.</param>
    /// <exception cref="ArgumentException">The market lacks something that is needed, or nothing is left to be paid.</exception>
    public static Resolution Resolve(Position position, MarketState market, LegPair? sought = null) =>
        new(new Resolver(position, market, sought).Claims(), position.Contract.Legs.Count, position.Contract.Counted);

    private Claim[] Claims()
    {
        var names = new Underlying?[contract.Counted.Count];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = contract.Legs[contract.Counted[i]].Underlying;
        }

        List<Claim> claims = new(capacity: 1);
        var hasPeriods = false;
        foreach (var period in contract.Schedule.PeriodsIn(market, names))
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
        var (field, end) = contract.Schedule.End;
        var day = market.Earlier?.AsOf ?? market.AsOf;
        return Require.Broken(field, $"{end}", hasPeriods
            ? $"must not be before the as-of day, {(Moment?)day}: everything has expired and been paid"
            : "every day of the strip is a weekend or a holiday");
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

    private double RateTo(double years) => position.Rate ?? market.Rates?.At(years) ?? 0;

    private Claim ClaimOf(Period period, double payment, OptionType type)
    {
        var weights = new double[contract.Counted.Count];
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = contract.Legs[contract.Counted[i]].Weight;
        }

        var option = SpreadOption.FromWeights(Math.Max(period.Expiry, 0), contract.Strike, weights, type);
        List<Warning> warnings = [];
        var (form, legs) = period.Expiry < -Surface.SameExpiry
            ? (new KnownForm(contract.Payoff.At(option, new Settlement(market, contract, period, warnings).Levels())), [])
            : Live(option, period with { Expiry = option.Expiry }, warnings);
        return new(form, legs, option.Expiry, payment, payment > 0 || period.Expiry >= 0 ? RateTo(payment) : 0)
        {
            Key = (period.Key, type),
            Day = period.Month is null ? null : Moment.DayAfter(market.AsOf, period.Expiry),
            Warnings = warnings,
        };
    }

    private (ClaimForm Form, ClaimLeg[] Legs) Live(SpreadOption option, Period period, List<Warning> warnings)
    {
        var legs = new LegPrices[contract.Counted.Count];
        for (var i = 0; i < legs.Length; i++)
        {
            var place = contract.Counted[i];
            legs[i] = new LegResolver(market, contract.Legs[place], place, period, warnings).Resolve(RateTo(period.Expiry));
        }

        var names = Array.ConvertAll(legs, leg => leg.Source.Name);
        var correlation = market.Scenario.Moved(new LegCorrelations(position, market, names, period.Expiry).Matrix(sought), names);
        ClaimForm form = contract.Legs[contract.Counted[0]].NormalVol is null
            ? new SmileForm(new Trade(option, Array.ConvertAll(legs, leg => leg.Smile!), correlation).WithPayoff(contract.Payoff))
            : new NormalForm(new(
                option,
                contract.Payoff,
                Array.ConvertAll(legs, leg => leg.Forward),
                Array.ConvertAll(legs, leg => leg.NormalVol),
                correlation));
        return (form, Array.ConvertAll(legs, leg => leg.Source));
    }
}
