using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns that make a position's signed quantity: <c>quantity, lots, multiplier, side</c> and <c>payout</c>.</summary>
internal sealed class SizeColumns
{
    /// <summary>How far, relatively, a quantity may lie from its lots times their multiplier, for rounding.</summary>
    private const double Agreement = 1e-6;

    private readonly Column quantity, lots, multiplier, side, payout;
    private readonly bool isQuantityAlone, isMultiplierALotSize;

    public SizeColumns(Header header)
    {
        quantity = header.Find(ColumnNames.Quantity);
        lots = quantity.IsPresent ? header.FindLabel("lots") : header.Find("lots");
        multiplier = header.Find("multiplier", "contract_multiplier", "lot_size", "contract_size");
        side = header.Find("side", "buy_sell", "buy_or_sell", "b/s", "long_short");
        payout = header.Find("payout", "cash_payout", "digital_payout", "payout_amount");
        isQuantityAlone = !(lots.IsPresent || multiplier.IsPresent || side.IsPresent || payout.IsPresent);
        isMultiplierALotSize = multiplier.IsPresent && header.Keys[multiplier.Index] is ("lotsize" or "contractsize");
    }

    public bool HasLots => lots.IsPresent;

    /// <summary>How many units of the payoff are held: negative if sold.</summary>
    /// <param name="row">The row.</param>
    /// <param name="payoff">Its payoff.</param>
    /// <param name="lotSize">That of its first leg, which serves in place of a multiplier.</param>
    public double Read(TableRow row, Payoff payoff, double? lotSize = null) =>
        isQuantityAlone ? row.Number(quantity) ?? 1 : Signed(row, Size(row, lotSize)) * Payout(row, payoff);

    private double Size(TableRow row, double? lotSize)
    {
        var given = row.Number(quantity);
        var count = row.Number(lots);
        if (row.IsEmpty(multiplier))
        {
            return given ?? (count is null ? 1 : count * lotSize)
                ?? throw Require.Broken(multiplier.Name, "empty", $"must be given with {lots.Name}, or else one lot_size on leg 1's curve");
        }

        if (count is null && given is not null && isMultiplierALotSize)
        {
            throw row.Broken(quantity, "beside a lot's size it may count lots or units. Name it lots, or set the size aside");
        }

        var product = (count ?? given ?? 1) * row.Positive(multiplier);
        if (count is null || given is not { } stated)
        {
            return product;
        }

        // Either of the two may carry the sign.
        return Math.Abs(Math.Abs(stated) - Math.Abs(product)) <= Agreement * Math.Abs(product)
            ? Math.Min(stated, Math.CopySign(stated, product))
            : throw row.Broken(quantity, Invariant($"must be {lots.Name} times {multiplier.Name}, {product}, or be empty"));
    }

    /// <summary>Many systems write a sale both ways, with its side and with a minus sign.</summary>
    private double Signed(TableRow row, double size) => row.Word(side) switch
    {
        "" when row.IsEmpty(side) => size,
        "sell" or "s" or "sold" or "sld" or "sale" or "short" or "write" or "written" => -Math.Abs(size),
        "buy" or "b" or "bought" or "bot" or "purchase" or "long" or "l" =>
            size >= 0 ? size : throw row.Broken(side, "must be sell, or be empty, when the quantity is negative"),
        _ => throw row.NotAmong(side, "buy or sell"),
    };

    private double Payout(TableRow row, Payoff payoff)
    {
        if (payoff == Payoff.Digital)
        {
            return row.IsEmpty(payout) ? 1 : row.Positive(payout);
        }

        return row.IsMissing(payout) || row.Number(payout) == 0 ? 1 : throw row.NotAmong(payout, "empty, unless payoff is digital");
    }
}
