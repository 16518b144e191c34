using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>One option's form, with where its legs' prices came from.</summary>
internal readonly record struct Resolved(ClaimForm Form, ClaimLeg[] Legs, AverageProgress? Progress = null);

/// <summary>Puts a position and a market together, into claims.</summary>
/// <param name="position">The position.</param>
/// <param name="market">The market.</param>
/// <param name="sought">Two legs whose correlation is not known, and gets a stand-in.</param>
/// <param name="usesGrid">Whether a long daily strip goes on a <see cref="FitGrid"/>.</param>
internal sealed class Resolver(Position position, MarketState market, LegPair? sought = null, bool usesGrid = false)
{
    private readonly Contract contract = position.Contract;
    private readonly Money money = new(position, market);

    /// <summary>What every claim says of its legs' currencies.</summary>
    private Warning? ofCurrencies;

    /// <exception cref="ArgumentException">The market lacks something that is needed, or nothing is left to be paid.</exception>
    public Resolution Resolve()
    {
        var resolution = ForMarks();
        Array.ForEach(resolution.Claims, claim => claim.RequireLevels(marked: []));
        return resolution;
    }

    /// <summary>As <see cref="Resolve"/>, for a mark or a position that may have some. A leg's level may then be unknown.</summary>
    public Resolution ForMarks()
    {
        CheckLegs();
        ofCurrencies = money.Check();
        var periods = Periods.Of(contract, market);
        var isOnGrid = usesGrid && contract.Schedule.Name == Schedule.DailyName && periods.Length > FitGrid.MostExactExpiries;
        var claims = new Claim[contract.IsStraddle ? 2 * periods.Length : periods.Length];
        var unpaid = 0;
        foreach (var period in periods)
        {
            var payment = PaymentOf(period);
            if (payment >= -market.Age - Surface.SameExpiry)
            {
                claims[unpaid++] = ClaimOf(period, Math.Max(payment, 0), contract.Type, isOnGrid);
                if (contract.IsStraddle)
                {
                    var other = contract.Type == OptionType.Call ? OptionType.Put : OptionType.Call;
                    claims[unpaid++] = ClaimOf(period, Math.Max(payment, 0), other, isOnGrid);
                }
            }
        }

        Array.Resize(ref claims, unpaid);
        return unpaid > 0 ? new(claims, contract.Legs.Count) : throw NothingLeft(hasPeriods: periods.Length > 0);
    }

    private void CheckLegs()
    {
        foreach (var place in contract.Counted.Span)
        {
            var leg = contract.Legs[place];
            var asset = market.Find(leg.Underlying);
            if (asset?.CurveFault is { } fault)
            {
                throw fault.ToException();
            }

            if (leg is { Offset: not (null or 0), Forward: null } && asset is not { Contracts.IsEmpty: false })
            {
                var rule = $"the market has no contracts for {leg.Underlying?.Asset ?? "it"}";
                throw new Fault("offset", FormattableString.Invariant($"{leg.Offset}"), rule, FaultKind.NotInMarket, place).ToException();
            }
        }
    }

    private FaultException NothingLeft(bool hasPeriods)
    {
        var (field, end) = contract.Schedule.EndFor(contract.CountedLegs);
        var day = market.Earlier?.AsOf ?? market.AsOf;
        return Require.Broken(field, $"{end}", hasPeriods
            ? $"must not be before the as-of day, {(Moment?)day}: everything has expired and been paid"
            : Periods.WhyNoDays(contract));
    }

    private double PaymentOf(Period period)
    {
        if (contract.PaymentLag > 0 && double.IsFinite(period.Expiry))
        {
            var expiry = Moment.DayAfter(market.AsOf, period.Expiry)
                ?? throw Require.Broken("payment_lag", contract.PaymentLag, "business days count only from an expiry that is a date");
            return market.YearsTo(market.BusinessDaysAfter(expiry, contract.PaymentLag, contract.Underlyings), "payment_lag");
        }

        if (contract.Payment is not { } payment)
        {
            return period.Expiry;
        }

        var years = market.YearsTo(payment, "payment");
        return years >= period.Expiry - Surface.SameExpiry
            ? years
            : throw Require.Broken("payment", $"{payment}", "must not be before the expiry");
    }

    private Claim ClaimOf(Period period, double payment, OptionType type, bool isOnGrid)
    {
        var option = contract.OptionOf(type, Math.Max(period.Expiry, 0));
        List<Warning> warnings = ofCurrencies is null ? [] : [ofCurrencies];
        var hasMeans = period.Window is not null || contract.HasWindows || contract.HasQuarters;
        var (form, legs, progress) = hasMeans || contract.IsLinear ? Averaged(option, period, warnings)
            : period.Expiry < -Surface.SameExpiry ? Settled(option, period, warnings)
            : Live(option, period with { Expiry = option.Expiry }, warnings);
        form = isOnGrid && form.PlainTrade is { HasNormalSmile: false } trade ? OnGrid(trade, legs, period) : form;

        var isDiscounted = !contract.IsMargined && (payment > 0 || period.Expiry >= 0);
        var claim = new Claim(form, legs, option.Expiry, payment, isDiscounted ? money.RateTo(payment) : 0)
        {
            Key = (period.Key, type),
            Day = period.IsOfStrip ? Moment.DayAfter(market.AsOf, period.Expiry) : null,
            ShowsWorking = !period.IsOfStrip && !contract.IsStraddle && form.PlainTrade is not null,
            Warnings = [.. warnings],
            Progress = progress,
        };
        return contract.IsAmerican ? AmericanForm.Of(claim, contract) : claim;
    }

    private Resolved Settled(SpreadOption option, Period period, List<Warning> warnings)
    {
        var settlement = new Settlement(market, contract, period, warnings);
        return new(new KnownForm(option.PaidAt([.. contract.Counted.Select(settlement.LevelOf)])), []);
    }

    private Resolved Averaged(SpreadOption option, Period period, List<Warning> warnings) =>
        new AverageResolver(market, contract, period, money.RateTo, warnings)
            .Resolve(option, legs => CorrelationOf(legs, option.Expiry));

    private Resolved Live(SpreadOption option, Period period, List<Warning> warnings)
    {
        var count = contract.Counted.Count;
        var sources = new ClaimLeg[count];
        var smiles = new Smile[count];
        var hasRisklessLeg = false;
        for (var i = 0; i < count; i++)
        {
            // Only a spot needs a rate, to grow at.
            var leg = contract.CountedLegs[i];
            var rate = leg.Spot is null ? 0 : money.RateTo(period.Expiry);
            var prices = PricesOf(leg, contract.Counted[i], period, rate, warnings);
            (sources[i], smiles[i]) = (prices.Source, prices.Smile.WithExpiry(option.Expiry));
            hasRisklessLeg |= prices.HasLostItsRisk;
        }

        option = hasRisklessLeg && option.Payoff.PicksALeg() ? OnPickedLeg(option, smiles) : option;
        DistinctLegs.Check(contract, sources, market);
        var correlation = CorrelationOf(sources, period.Expiry);
        ClaimForm form = contract.HasNormalVols
            ? new NormalForm(option, [.. smiles.Select(smile => smile.Forward)], [.. smiles.Select(smile => smile.Vol(0))], correlation)
            : new SmileForm(Trade.OfDatedSmiles(option, smiles, correlation));
        return new(form, sources);
    }

    /// <summary>A price that is at or below zero for good is under any lognormal one, so it is known which of two is picked.</summary>
    private static SpreadOption OnPickedLeg(SpreadOption option, Smile[] smiles)
    {
        var (first, second) = (Math.Abs(option.Weights[0]), Math.Abs(option.Weights[1]));
        var picksFirst = (first * smiles[0].Forward > second * smiles[1].Forward) == (option.Payoff == Payoff.BestOf);
        return SpreadOption.FromWeights(option.Expiry, option.Strike, picksFirst ? [first, 0] : [0, second], option.Type);
    }

    private LegPrices PricesOf(Leg leg, int place, Period period, double rate, List<Warning> warnings)
    {
        var own = period.For(leg);
        return new LegResolver(own.MarketFor(market, leg, place, warnings), leg, place, own, warnings).Resolve(rate);
    }

    private SmileForm OnGrid(Trade trade, ClaimLeg[] legs, Period period) =>
        new FitGrid(SurfacesOf(legs)).FormOf(trade, expiry => TwinOf(trade, legs, period with { Expiry = expiry }));

    private IEnumerable<Surface> SurfacesOf(ClaimLeg[] legs) => legs
        .Where(leg => !contract.Legs[leg.Place].HasOwnVol)
        .Select(leg => market.Find(leg.Name)!.SmilesFor(leg.Name!.Contract)?.Surface)
        .OfType<Surface>();

    /// <summary>Smiles are read at a forward of 1, since a grid's expiry may lie where the market has none.</summary>
    private Trade TwinOf(Trade trade, ClaimLeg[] sources, Period period)
    {
        var smiles = sources
            .Select(leg => PricesOf(contract.Legs[leg.Place].WithForward(1), leg.Place, period, rate: 0, []).Smile)
            .Zip(trade.Smiles, (smile, own) => smile.WithForward(own.Forward));
        return new(trade.Option.WithExpiry(period.Expiry), smiles, CorrelationOf(sources, period.Expiry));
    }

    private Correlation CorrelationOf(ClaimLeg[] legs, double expiry) => new LegCorrelations(position, market, legs, expiry).Matrix(sought);
}
