using Pricing.Portfolios;

namespace Pricing.Storage;

/// <summary>Contracts, positions, marks and trades.</summary>
internal static class ContractFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<AverageProgress>(check: stored =>
        {
            stored.Within("fixedShare", 0, 1);
            stored.Finite("effectiveStrike");
        });
        formats.Plain(read: stored =>
            Window.Checked(stored.Get<DateOnly>("first"), stored.Get<DateOnly>("last"), stored.Get("days", Days.Weekdays)));
        formats.Plain(read: ReadLeg, unlessZero: ["yield"]);
        formats.Plain(
            read: ReadContract,
            unlessZero: ["isStraddle", "isAmerican", "payoff", "isLinear", "isMargined", "paymentLag", "hasCommonDays"]);
        formats.Plain<Mark>(check: stored => Require.Finite(stored.Get("rate", 0.0), "rate"));
        formats.ByHand<Trade>(FormOf, ReadTrade);
        formats.Plain(read: ReadSchedule, only: ["name", "expiry", "window", "expiryLag"]);
        formats.ByHand<Position>(FormOf, ReadPosition);
    }

    private static Leg ReadLeg(Stored stored)
    {
        var weight = stored.Get<double>("weight");
        var leg = stored.Get<Underlying?>("underlying", null) is { } underlying ? new Leg(weight, underlying) : new(weight);

        // Of a forward and a spot, or of the two vols, the second is left unread and so refused.
        leg = stored.Find("forward") is { } forward ? leg.WithForward(forward.As<double>())
            : stored.Find("spot") is { } spot ? leg.WithSpot(spot.As<double>(), stored.Get("yield", 0.0))
            : leg;
        leg = stored.Find("vol") is { } vol ? leg.WithVol(vol.As<double>())
            : stored.Find("normalVol") is { } normalVol ? leg.WithNormalVol(normalVol.As<double>())
            : leg;
        leg = stored.Find("smileExpiry") is { } expiry ? leg.WithSmileExpiry(expiry.As<Moment>()) : leg;
        leg = stored.Find("months") is { } months ? leg.WithMonths(months.As<int>()) : leg;
        leg = stored.Find("offset") is { } offset ? leg.WithOffset(offset.As<int>()) : leg;
        return stored.Get<Window?>("window", null) is { } window ? leg.WithAverage(window.First, window.Last, window.Days) : leg;
    }

    private static Contract ReadContract(Stored stored)
    {
        var (legs, strike, schedule) = (stored.List<Leg>("legs"), stored.Get<double>("strike"), stored.Get<Schedule>("schedule"));
        var type = stored.Get<OptionType>("type");
        var contract = stored.Get("isLinear", false) ? Contract.Swap(legs, strike, schedule) : new(legs, strike, schedule, type);
        if (contract.Type != type)
        {
            throw stored.Field("type").Mistyped("call, in a future or a swap");
        }

        contract = contract.WithPayoff(stored.Get("payoff", Payoff.Spread));
        contract = stored.Get("isStraddle", false) ? contract.AsStraddle() : contract;
        contract = stored.Get("isAmerican", false) ? contract.AsAmerican() : contract;
        contract = stored.Get("isMargined", false) ? contract.AsMargined() : contract;
        contract = stored.Get("hasCommonDays", false) ? contract.WithCommonDays() : contract;
        contract = stored.Find("currency") is { } currency ? contract.WithCurrency(currency.As<string>()) : contract;
        return stored.Find("payment") is { } payment
            ? contract.WithPayment(payment.As<Moment>())
            : contract.WithPaymentLag(stored.Get("paymentLag", 0));
    }

    private static Fields FormOf(Trade trade) => new()
    {
        { "option", trade.Option.WithPayoff(Payoff.Spread) },
        { "smiles", trade.Smiles },
        { "correlation", trade.Correlation },
        { "payoff", trade.Option.Payoff, Payoff.Spread },
    };

    private static Trade ReadTrade(Stored stored)
    {
        var option = stored.Get<SpreadOption>("option");
        option = option.WithPayoff(stored.Get("payoff", option.Payoff));
        return new(option, stored.List<Smile>("smiles"), stored.Get<Correlation>("correlation"));
    }

    private static Schedule ReadSchedule(Stored stored) => stored.Get<string>("name") switch
    {
        "once" => Schedule.Once(stored.Get<Moment>("expiry")),
        "at-last-fixing" => Schedule.AtLastFixing,
        ("daily" or "monthly-average") and var name => new(name, stored.Get<Window>("window")),
        "monthly" when stored.Get<Window>("window") is var days =>
            Schedule.Monthly(days.First, days.Last, stored.Get<int?>("expiryLag", null)),
        "open" => Schedule.Open,
        _ => throw stored.Field("name").Mistyped("once, at-last-fixing, daily, monthly, monthly-average or open"),
    };

    private static Fields FormOf(Position position) => new()
    {
        { "id", position.Id },
        { "quantity", position.Quantity },
        { "contract", position.Contract },
        { "rate", position.Rate },
        { "correlations", position.Correlations.Select(FormOf) },
    };

    private static Fields FormOf(OwnPair pair) =>
        new() { { "first", pair.First }, { "second", pair.Second }, { "correlation", pair.Value } };

    private static Position ReadPosition(Stored stored)
    {
        var position = new Position(stored.Get<Contract>("contract"), stored.Get<double>("quantity"), stored.Get<string?>("id", null));
        position = stored.Find("rate") is { } rate ? position.WithRate(rate.As<double>()) : position;
        return stored.Apply("correlations", position, (before, pair) =>
            before.WithCorrelation(pair.Get<double>("correlation"), pair.Get<int>("first"), pair.Get<int>("second")));
    }
}
