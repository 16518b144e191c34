namespace Pricing;

/// <summary>Splits the legs of an option on averages into what has fixed, and the days that are still to fix.</summary>
internal sealed class AverageResolver
{
    /// <summary>The work grows with the square of their number. This is two legs for every day of three years.</summary>
    private const int MostFixings = 2200;

    private readonly MarketState market;
    private readonly Contract contract;
    private readonly Period period;
    private readonly Func<double, double> rateTo;
    private readonly List<Warning> warnings;
    private int fixedDays, allDays;

    /// <exception cref="ArgumentException">The market lacks a fixing or a contract, or a leg fixes after the expiry.</exception>
    public AverageResolver(MarketState market, Contract contract, Period period, Func<double, double> rateTo, List<Warning> warnings)
    {
        this.market = market;
        this.contract = contract;
        this.period = period;
        this.rateTo = rateTo;
        this.warnings = warnings;
        FixedParts = [.. contract.Counted.Select(Add)];
        if (Fixings.Count > MostFixings)
        {
            throw Require.Unsupported("the option", $"has {Fixings.Count} fixings to come, but at most {MostFixings} can be priced");
        }

        var known = FixedParts.Zip(contract.CountedLegs, (part, leg) => leg.Weight * part).Sum();
        Progress = new((double)fixedDays / allDays, contract.Strike - known);
    }

    /// <summary>What has fixed of each counted leg's mean.</summary>
    public double[] FixedParts { get; }

    public AverageProgress Progress { get; }

    public List<Exposure> Exposures { get; } = [];

    /// <summary>One for each exposure.</summary>
    public List<ClaimLeg> Sources { get; } = [];

    public List<Fixing> Fixings { get; } = [];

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
        var past = days.Where(day => day < today || (day == today && FixingOn(leg, day) is not null)).ToList();
        foreach (var same in days.Skip(past.Count).GroupBy(day => MonthOn(place, day)))
        {
            AddExposure(place, same.Key, [.. same.Select(day => Moment.YearsBetween(today, day))], leg.Weight / days.Count);
        }

        if (past is [var first, ..] && market.Find(leg.Underlying) is { } asset
            && !Settlement.WasFront(asset, leg.Underlying!.Contract, first))
        {
            warnings.Add(
                Warning.OnLeg(
                    WarningKind.DoubtfulContract, place, "past days take its asset's fixings, though its contract was not the front one"));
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
        market.Find(leg.Underlying) is { } asset && asset.Fixings.TryGetValue(day, out var price) ? price : null;

    private static ArgumentException Unfixed(Leg leg, DateOnly day, int place) => leg.Underlying is { } name
        ? Require.Refused(
            $"the fixing of {name.Asset} on {Moment.Iso(day)}", "must be given, since the average has begun", FaultKind.NotInMarket)
        : new Fault("asset", "empty", $"must be given, to find its fixing on {Moment.Iso(day)}", leg: place).ToException();

    /// <summary>The front contract, for a leg that names none and needs the curve.</summary>
    private ContractMonth? MonthOn(int place, DateOnly day)
    {
        var leg = contract.Legs[place];
        if (leg.Underlying?.Contract is not null || !leg.NeedsMarket || market.Find(leg.Underlying) is not { HasCurve: true } asset)
        {
            return null;
        }

        return asset.FrontOn(day)?.Month ?? throw Require.Refused(
            $"the curve of {asset.Name}",
            $"has no contract that still trades on {Moment.Iso(day)}, for the average to fix on",
            FaultKind.NotInMarket);
    }

    private void AddExposure(int place, ContractMonth? month, double[] times, double weight)
    {
        var leg = contract.Legs[place];
        var prices = new LegResolver(market, leg, place, new(0, times[^1], month), warnings).Resolve(rateTo(times[^1]));
        var spot = prices.Source.Spot;
        var carry = spot is null ? 0 : spot.Rate - spot.Yield;
        Fixings.AddRange(times.Select(time =>
            new Fixing(Exposures.Count, time, weight, spot is null ? 1 : Carry.Forward(1, rateTo(time), leg.Yield, time))));
        Exposures.Add(new(place, spot?.Level ?? prices.Forward, prices.Smile, prices.NormalVol, prices.VolDecay, carry));

        // The Greeks of an average are already per unit of spot.
        Sources.Add(prices.Source with { Spot = null });
    }
}
