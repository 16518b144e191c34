using Pricing.Formulas;
using Pricing.Methods.Averages;

namespace Pricing.Portfolios;

/// <summary>
/// Splits legs into what has fixed, and the prices that are still to fix. It serves averages, quarters and years, and futures and swaps.
/// </summary>
internal sealed class AverageResolver(
    MarketState market, Contract contract, Period period, Func<double, double> rateTo, List<Warning> warnings)
{
    /// <summary>Each pair of them has a correlation and Greeks. This is two legs for every month of twenty years.</summary>
    private const int MostExposures = 500;

    private readonly FixingCalendar calendar = new(contract, market, period.Window);
    private readonly FrontMonths months = new(market, warnings);
    private readonly List<Exposure> exposures = [];

    /// <summary>One for each exposure.</summary>
    private readonly List<ClaimLeg> sources = [];

    private int fixedDays, allDays;

    /// <summary>The years to the first day of any window. It is negative once that has begun.</summary>
    private double Start => contract.CountedLegs.Min(
        leg => calendar.WindowOf(leg) is { } window ? market.YearsTo(window.First, "average_start") : period.Expiry);

    /// <exception cref="ArgumentException">The market lacks a fixing or a contract, or a leg fixes after the expiry.</exception>
    public Resolved Resolve(SpreadOption option, Func<ClaimLeg[], Correlation> correlationOf)
    {
        double[] fixedParts = [.. contract.Counted.Select(Add)];
        var strike = option.Strike - fixedParts.Zip(option.Weights, (part, weight) => weight * part).Sum();
        var progress = allDays > 0 ? new AverageProgress((double)fixedDays / allDays, strike) : null;
        if (exposures.Count == 0)
        {
            return new(new KnownForm(contract.IsLinear ? -strike : option.PaidAt(fixedParts)), [], progress);
        }

        if (exposures.Count > MostExposures)
        {
            throw Require.Unsupported("the option", $"fixes on {exposures.Count} contracts, but at most {MostExposures} can be priced");
        }

        if (option.Payoff.PicksALeg())
        {
            throw Require.Unsupported("a best-of or worst-of option", "cannot be priced on averages that are still to fix");
        }

        ClaimLeg[] legs = [.. sources];
        months.RequireOneKind();
        DistinctLegs.Check(contract, legs, market);
        ClaimForm form = contract.IsLinear
            ? LinearForm.Of(exposures, strike)
            : new AverageForm(new(option.WithStrike(strike), new([.. exposures]), correlationOf(legs), contract.HasNormalVols));
        return new(form, legs, progress);
    }

    /// <summary>Adds a leg's days to come, and returns what its past ones add to its mean.</summary>
    private double Add(int place)
    {
        var leg = contract.IsLinear ? contract.Legs[place].WithoutVol() : contract.Legs[place];
        if (calendar.WindowOf(leg) is not { } window)
        {
            return AddAtExpiry(leg, place);
        }

        var today = market.DayFor("average_start", window.First, place);
        var days = FixingDays(leg, window, place);
        var past = days.FindAll(day => day < today || (day == today && FixingOn(leg, day) is not null));
        var next = past.Count;
        while (next < days.Count)
        {
            var month = months.On(leg, place, days[next]);
            List<double> times = [];
            for (; next < days.Count && months.On(leg, place, days[next]) == month; next++)
            {
                times.Add(Moment.YearsBetween(today, days[next]));
            }

            var isInMonth = month == ContractMonth.Of(days[next - 1]);
            var source = isInMonth ? Departed.Delivering(market, leg, month, place, warnings) : market;
            AddExposure(source, leg, place, new(0, times[^1], month, isInMonth && leg.Offset == 0), [.. times], leg.Weight / days.Count);
        }

        fixedDays += past.Count;
        allDays += days.Count;
        return past.Sum(day => FixingOn(leg, day) ?? throw Unfixed(leg, day, place)) / days.Count;
    }

    /// <summary>A leg that is not averaged has one fixing, at the expiry, on each of its contracts.</summary>
    private double AddAtExpiry(Leg leg, int place)
    {
        if (period.Expiry < -Surface.SameExpiry)
        {
            return new Settlement(market, contract, period, warnings).LevelOf(place);
        }

        foreach (var (part, share) in leg.PartsIn(market))
        {
            var own = period.For(part) with { Expiry = Math.Max(period.Expiry, 0) };
            var source = contract.Schedule == Schedule.Open
                ? Departed.Settled(market, part, place)
                : own.MarketFor(market, part, place, warnings);
            AddExposure(source, part, place, own, [own.Expiry], share * leg.Weight);
        }

        return 0;
    }

    private List<DateOnly> FixingDays(Leg leg, Window window, int place)
    {
        var days = calendar.DaysOf(leg).ToList();
        if (days.Count > 0 && market.YearsTo(days[^1], "average_end") <= period.Expiry + Surface.SameExpiry)
        {
            return days;
        }

        var rule = days.Count > 0 ? "must not be after the expiry" : Periods.WhyNoDays(contract);
        throw new Fault("average_end", Moment.Iso(window.Last), rule, leg: place).ToException();
    }

    private double? FixingOn(Leg leg, DateOnly day) => FrontMonths.Named(leg, day) is { } month
        ? new PastPrices(market, leg).On(month, day, isDelivery: leg.Offset == 0)
        : new PastPrices(market, leg).Rolling(day);

    private FaultException Unfixed(Leg leg, DateOnly day, int place) =>
        new PastPrices(market, leg).Missing(FrontMonths.Named(leg, day), day, "the average has begun", place);

    private void AddExposure(MarketState source, Leg leg, int place, Period lastDay, double[] times, double weight)
    {
        var last = new LegResolver(source, leg, place, lastDay, warnings).Resolve(leg.Spot is null ? 0 : rateTo(lastDay.Expiry));
        var days = new DailyPrices(source, leg, last, times);
        var (price, fixings) = days.Forwards(rateTo);
        var (vols, volScale) = days.Vols(Start, warnings);
        var carry = last.Source.Spot is { } spot ? spot.Rate - spot.Yield : 0;
        exposures.Add(new(place, price, weight, new(fixings), vols, carry));

        // The Greeks of an average are already per unit of spot, and its theta has the decay of its vols.
        sources.Add(last.Source with { Spot = null, VolScale = volScale, VolDrift = 0 });
    }
}
