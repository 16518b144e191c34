using Pricing.Formulas;
using Pricing.Methods.Averages;

namespace Pricing.Portfolios;

/// <summary>Splits the legs of an option on averages into what has fixed, and the days that are still to fix.</summary>
internal sealed class AverageResolver(
    MarketState market, Contract contract, Period period, Func<double, double> rateTo, List<Warning> warnings)
{
    /// <summary>Each pair of them has a correlation and Greeks. This is two legs for every month of twenty years.</summary>
    private const int MostExposures = 500;

    private readonly List<Exposure> exposures = [];

    /// <summary>One for each exposure.</summary>
    private readonly List<ClaimLeg> sources = [];

    private int fixedDays, allDays;

    /// <summary>The years to the first day of any window. It is negative once that has begun.</summary>
    private double Start => contract.CountedLegs.Min(
        leg => (period.Window ?? leg.Window) is { } window ? market.YearsTo(window.First, "average_start") : period.Expiry);

    /// <exception cref="ArgumentException">The market lacks a fixing or a contract, or a leg fixes after the expiry.</exception>
    public Resolved Resolve(SpreadOption option, Func<ClaimLeg[], Correlation> correlationOf)
    {
        double[] fixedParts = [.. contract.Counted.Select(Add)];
        var strike = option.Strike - fixedParts.Zip(option.Weights, (part, weight) => weight * part).Sum();
        var progress = new AverageProgress((double)fixedDays / allDays, strike);
        if (exposures.Count == 0)
        {
            return new(new KnownForm(option.PaidAt(fixedParts)), [], progress);
        }

        if (exposures.Count > MostExposures)
        {
            throw Require.Unsupported("the option", $"fixes on {exposures.Count} contracts, but at most {MostExposures} can be priced");
        }

        if (option.Payoff.PicksALeg())
        {
            throw Require.Unsupported("a best-of or worst-of option", "cannot be priced on averages that are still to fix");
        }

        var trade = new AverageTrade(option.WithStrike(strike), new([.. exposures]), correlationOf([.. sources]), contract.HasNormalVols);
        return new(new AverageForm(trade), [.. sources], progress);
    }

    /// <summary>Adds a leg's days to come, and returns what its past ones add to its mean.</summary>
    private double Add(int place)
    {
        var leg = contract.Legs[place];
        if ((period.Window ?? leg.Window) is not { } window)
        {
            return AddAtExpiry(place);
        }

        var today = market.DayFor("average_start", window.First, place);
        var days = FixingDays(window, place);
        var past = days.FindAll(day => day < today || (day == today && FixingOn(leg, day) is not null && WasFront(leg, day)));
        if (past is [var first, ..] && !WasFront(leg, first))
        {
            var rule = $"was not the front contract on {Moment.Iso(first)}, and fixings are the front contract's: "
                + "give its prices and fixings as an asset of its own";
            throw new Fault("contract", $"{leg.Underlying!.Contract}", rule, FaultKind.NotInMarket, place).ToException();
        }

        var next = past.Count;
        while (next < days.Count)
        {
            var month = MonthOn(place, days[next]);
            List<double> times = [];
            for (; next < days.Count && MonthOn(place, days[next]) == month; next++)
            {
                times.Add(Moment.YearsBetween(today, days[next]));
            }

            AddExposure(place, month, [.. times], leg.Weight / days.Count);
        }

        fixedDays += past.Count;
        allDays += days.Count;
        return past.Sum(day => FixingOn(leg, day) ?? throw Unfixed(leg, day, place)) / days.Count;
    }

    /// <summary>A leg that is not averaged has one fixing, at the expiry.</summary>
    private double AddAtExpiry(int place)
    {
        if (period.Expiry < -Surface.SameExpiry)
        {
            return new Settlement(market, contract, period, warnings).LevelOf(place);
        }

        AddExposure(place, month: null, [Math.Max(period.Expiry, 0)], contract.Legs[place].Weight);
        return 0;
    }

    private List<DateOnly> FixingDays(Window window, int place)
    {
        var days = window.DaysIn(market, contract.Legs[place]).ToList();
        var rule = days.Count == 0 ? "every day up to it is a weekend or a holiday"
            : market.YearsTo(days[^1], "average_end") > period.Expiry + Surface.SameExpiry ? "must not be after the expiry"
            : null;
        return rule is null ? days : throw new Fault("average_end", Moment.Iso(window.Last), rule, leg: place).ToException();
    }

    private double? FixingOn(Leg leg, DateOnly day) =>
        market.Find(leg.Underlying) is { } asset && asset.Fixings.ContainsKey(day)
            ? Settlement.FixingOf(market, asset, leg, day)
            : null;

    private bool WasFront(Leg leg, DateOnly day) =>
        market.Find(leg.Underlying) is not { } asset || Settlement.WasFront(asset, leg.Underlying!.Contract, day);

    private static FaultException Unfixed(Leg leg, DateOnly day, int place) => leg.Underlying is { } name
        ? Require.Refused(
            $"the fixing of {name.Asset} on {Moment.Iso(day)}", "must be given, since the average has begun", FaultKind.NotInMarket)
        : new Fault("asset", "empty", $"must be given, to find its fixing on {Moment.Iso(day)}", leg: place).ToException();

    /// <summary>The front contract, for a leg that names none and needs the market's contracts.</summary>
    private ContractMonth? MonthOn(int place, DateOnly day)
    {
        var leg = contract.Legs[place];
        if (leg.Underlying?.Contract is not null || !leg.NeedsMarket || market.Find(leg.Underlying) is not { } asset)
        {
            return null;
        }

        if (asset.HasCurve)
        {
            var front = asset.FrontOn(day)?.Future ?? throw NoFront($"the curve of {asset.Name}", day);
            return CurveShape.HoleBefore(asset, front, day) is { } hole
                ? throw Require.Refused(
                    $"the curve of {asset.Name}", $"lacks {hole}, which the average would roll past: add it", FaultKind.NotInMarket)
                : front.Contract;
        }

        return asset.Smiles is null && !asset.Contracts.IsEmpty ? FrontByOptions(asset, place, day) : null;
    }

    /// <summary>Without a curve, only its options' expiry says when a contract ends.</summary>
    private ContractMonth FrontByOptions(AssetData asset, int place, DateOnly day)
    {
        var text = $"average rolls as the options on {asset.Name} expire: give a curve with last_trade to roll as its contracts do";
        if (Warning.OnLeg(WarningKind.DoubtfulContract, place, text) is var warning && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }

        var time = market.YearsTo(day, "average_end");
        return asset.Contracts.Values.FirstOrDefault(listing => listing.MainSmile!.Expiry >= time - Surface.SameExpiry)?.Month
            ?? throw NoFront($"{asset.Name}", day);
    }

    private static FaultException NoFront(string subject, DateOnly day) => Require.Refused(
        subject, $"has no contract that still trades on {Moment.Iso(day)}, for the average to fix on", FaultKind.NotInMarket);

    private void AddExposure(int place, ContractMonth? month, double[] times, double weight)
    {
        var leg = contract.Legs[place];
        var last = new LegResolver(market, leg, place, new(0, times[^1], month), warnings).Resolve(rateTo(times[^1]));
        var days = new DailyPrices(market, leg, last, times);
        var (price, fixings) = days.Forwards(rateTo);
        var (vols, volScale) = days.Vols(Start, warnings);
        var carry = last.Source.Spot is { } spot ? spot.Rate - spot.Yield : 0;
        exposures.Add(new(place, price, weight, new(fixings), vols, carry));

        // The Greeks of an average are already per unit of spot, and its theta has the decay of its vols.
        sources.Add(last.Source with { Spot = null, VolScale = volScale, VolDrift = 0 });
    }
}
