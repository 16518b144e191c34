namespace Pricing.MarketData;

/// <summary>A leg's price as a row gives it: a forward, or a spot with a yield.</summary>
internal readonly record struct GivenPrice(double Level, bool IsSpot, double Yield)
{
    public double Forward(in Terms terms) => IsSpot ? Carry.Forward(Level, terms.Discount.Rate, Yield, terms.Expiry) : Level;
}

/// <summary>The columns <c>forward</c>, <c>spot</c> and <c>yield</c> of one leg.</summary>
/// <param name="header">The file's header.</param>
/// <param name="suffix">What follows the names, such as <c>_1</c>.</param>
internal sealed class ForwardColumns(Header header, string suffix)
{
    public Column Forward { get; } = header.Find("forward" + suffix, "fwd" + suffix);

    public Column Spot { get; } = header.Find("spot" + suffix);

    public Column Yield { get; } = header.Find("yield" + suffix);

    public bool IsGiven(TableRow row) => !(row.IsMissing(Forward) && row.IsMissing(Spot) && row.IsMissing(Yield));

    /// <summary>The price, or null when the row gives neither a forward nor a spot.</summary>
    /// <param name="row">The row.</param>
    /// <param name="isLognormal">Whether the price must be positive.</param>
    public GivenPrice? Read(TableRow row, bool isLognormal = true)
    {
        var isSpot = !row.IsMissing(Spot);
        if (isSpot && !row.IsMissing(Forward))
        {
            throw row.Broken(Spot, $"must be empty when {Forward.Name} is given");
        }

        if (!isSpot && !row.IsMissing(Yield) && row.Rate(Yield) != 0)
        {
            throw row.Broken(Yield, $"a yield needs {Spot.Name}, since a forward already includes it");
        }

        var given = isSpot ? Spot : Forward;
        if (row.Number(given) is not { } level)
        {
            return null;
        }

        if (isLognormal && level <= 0)
        {
            throw row.Broken(given, "must be positive in a lognormal model");
        }

        return new(level, isSpot, isSpot ? row.Rate(Yield) ?? 0 : 0);
    }

    /// <summary>The error for a row that must give a forward and does not.</summary>
    public FaultException Missing() => Require.Broken(Forward.Name, "empty", $"must be given, or {Spot.Name} in its place");
}
