namespace Pricing.MarketData;

/// <summary>A leg's forward, with the spot and yield that it came from, if it did.</summary>
internal readonly record struct LegForward(double Forward, double? Spot = null, double Yield = 0);

/// <summary>The columns <c>forward</c>, <c>spot</c> and <c>yield</c> of one leg.</summary>
/// <param name="header">The file's header.</param>
/// <param name="suffix">What follows the names, such as <c>_1</c>.</param>
internal sealed class ForwardColumns(Header header, string suffix)
{
    public Column Forward { get; } = header.Find("forward" + suffix, "fwd" + suffix);

    public Column Spot { get; } = header.Find("spot" + suffix);

    public Column Yield { get; } = header.Find("yield" + suffix);

    public bool IsGiven(TableRow row) => !(row.IsMissing(Forward) && row.IsMissing(Spot) && row.IsMissing(Yield));

    /// <summary>The forward, or null when the row gives neither it nor a spot.</summary>
    /// <param name="row">The row.</param>
    /// <param name="rate">The rate at which a spot grows.</param>
    /// <param name="expiry">The years for which it grows.</param>
    /// <param name="isLognormal">Whether the forward must be positive.</param>
    public LegForward? Read(TableRow row, double rate, double expiry, bool isLognormal = true)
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

        var yield = isSpot ? row.Rate(Yield) ?? 0 : 0;
        return isSpot ? new(Carry.Forward(level, rate, yield, expiry), level, yield) : new(level);
    }

    /// <summary>The error for a row that must give a forward and does not.</summary>
    public RowException Missing() => new($"{Forward.Name} is empty, but must be given, or {Spot.Name} in its place.");
}
