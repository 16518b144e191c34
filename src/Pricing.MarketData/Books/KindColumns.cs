namespace Pricing.MarketData;

/// <summary>What a book's row is a position in.</summary>
internal enum RowKind
{
    Call,
    Put,
    Straddle,
    Future,
    Swap,
}

/// <summary>The columns <c>type</c>, <c>strike</c> or <c>trade_price</c>, and <c>normal_vol</c>.</summary>
/// <param name="header">The header.</param>
/// <param name="terms">The columns that a book shares with other files.</param>
/// <param name="isQuote">Whether the rows are quotes, whose normal vol stands for their price.</param>
internal sealed class KindColumns(Header header, TermsColumns terms, bool isQuote)
{
    private readonly Column tradePrice = header.Find("trade_price", "traded_price", "fixed_price");

    public Column SpreadVol { get; } = isQuote ? Column.Absent("normal_vol") : header.Find("normal_vol");

    public RowKind Read(TableRow row)
    {
        if (row.IsEmpty(terms.Type))
        {
            return RowKind.Call;
        }

        return CellText.ToOptionType(row.Text(terms.Type)) switch
        {
            OptionType.Call => RowKind.Call,
            OptionType.Put => RowKind.Put,
            _ => row.Word(terms.Type) switch
            {
                "straddle" => RowKind.Straddle,
                "future" or "futures" or "fut" => RowKind.Future,
                "swap" => RowKind.Swap,
                _ => throw row.Broken(terms.Type, "must be call or put, or straddle, future or swap"),
            },
        };
    }

    public bool NeedsVols(TableRow row, RowKind kind) => !IsLinear(kind) && row.IsMissing(SpreadVol);

    /// <param name="row">The row.</param>
    /// <param name="kind">Its kind.</param>
    /// <param name="legs">Its legs.</param>
    /// <param name="schedule">Null if it gives neither an expiry, a strip nor an average.</param>
    public Contract ContractOf(TableRow row, RowKind kind, ValueList<Leg> legs, Schedule? schedule)
    {
        var strike = (IsLinear(kind) ? FixedPrice(row) : row.Number(terms.Strike)) ?? (legs.Count > 1 ? 0 : throw NoStrike(kind));
        if (kind == RowKind.Future)
        {
            return Contract.Future(legs, strike, schedule);
        }

        var expiries = schedule ?? throw row.Missing(terms.Expiry);
        return kind switch
        {
            RowKind.Swap => Contract.Swap(legs, strike, expiries),
            RowKind.Straddle => new Contract(legs, strike, expiries).AsStraddle(),
            _ => new(legs, strike, expiries, kind == RowKind.Put ? OptionType.Put : OptionType.Call),
        };
    }

    /// <summary>The position at the row's one vol for the whole spread, if it gives one.</summary>
    public Position WithSpreadVol(Position position, TableRow row, List<string> warnings)
    {
        if (row.NotNegativeOrNone(SpreadVol) is not { } vol || position.Contract.IsLinear)
        {
            return position;
        }

        if (position.Contract.Legs.Any(leg => leg.HasOwnVol))
        {
            throw row.Broken(SpreadVol, "must be empty when a leg has a vol of its own");
        }

        if (position.Correlations.Count > 0)
        {
            warnings.Add($"the correlation is ignored, since {SpreadVol.Name} is given.");
        }

        return position.WithNormalVol(vol);
    }

    private static bool IsLinear(RowKind kind) => kind is RowKind.Future or RowKind.Swap;

    private static FaultException NoStrike(RowKind kind) => Require.Broken(
        "strike",
        "empty",
        IsLinear(kind) ? "a future or a swap on one leg must give it, or trade_price" : "an option on one leg must give it");

    /// <summary>An option's trade price is the premium that was paid, which is no part of its value.</summary>
    private double? FixedPrice(TableRow row) => (row.Number(terms.Strike), row.Number(tradePrice)) switch
    {
        (not (null or 0) and var strike, { } traded) when strike != traded =>
            throw row.Broken(tradePrice, $"must agree with {terms.Strike.Name}, or one of them be empty"),
        var (strike, traded) => traded ?? strike,
    };
}
