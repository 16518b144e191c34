namespace Pricing.MarketData;

/// <summary>One listed option. A bid or an ask that is missing is 0, and a lone price is both.</summary>
internal sealed record ListedOption(string? Asset, Expiry Expiry, string Root, OptionType Type, double Strike, double Bid, double Ask)
{
    public int Line { get; init; }

    /// <summary>Null when neither the user nor the file says.</summary>
    public Exercise? Exercise { get; init; }

    /// <summary>The file's own implied vol, as a decimal or in per cent.</summary>
    public double? OwnVol { get; init; }

    /// <summary>The file's price of the underlying.</summary>
    public double? Spot { get; init; }

    /// <summary>See <see cref="UnreadCells"/>.</summary>
    public int[] Unread { get; init; } = [];

    public bool IsUsable => Bid > 0 && Ask >= Bid;

    public double Mid => (Bid + Ask) / 2;

    public bool IsOutOfTheMoney(double forward) => Type == (Strike >= forward ? OptionType.Call : OptionType.Put);

    public ListedOption Times(double factor) => this with { Bid = Bid * factor, Ask = Ask * factor };

    public ListedOption Less(double premium) => this with { Bid = Bid - premium, Ask = Ask - premium };
}
