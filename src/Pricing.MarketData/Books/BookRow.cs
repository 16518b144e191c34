namespace Pricing.MarketData;

/// <summary>
/// One row of a book that is one option, in the kernel's types, or the reason that it has none. Legs of zero weight are left out.
/// Its present value is <see cref="DiscountFactor"/> times the kernel's price. <see cref="Book.Open"/> reads strips, straddles and averages
/// too.
/// </summary>
public sealed class BookRow
{
    private readonly Result<Claim> claim;
    private readonly Result<Position> position;

    internal BookRow(FileRow<Position> row, Market market)
    {
        Id = row.Id;
        Line = row.Line;
        position = row.Content;
        claim = position.Then(given => Result.Of(() => OnlyClaim(new Resolver(given, market.State).Resolve())));
        Error = claim.IsOk ? null : Book.Describe(claim.Fault);
        Warnings = claim.IsOk
            ? [.. row.Warnings, .. claim.Value.Warnings.Select(warning => warning.Message.TrimEnd('.') + ".").Distinct()]
            : row.Warnings;
    }

    /// <summary>The user's label, or the row's number among the data rows.</summary>
    public string Id { get; }

    /// <summary>The line of the text file or the row of the sheet, from 1.</summary>
    public int Line { get; }

    /// <summary>The column, the value and the rule that make the row unusable, or null.</summary>
    public string? Error { get; }

    /// <summary>What the user should know of how the row was read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What a <see cref="Method"/> prices. It is null when the row has an error, or normal vols.</summary>
    public Trade? Trade => claim.IsOk ? Form<Trade?>(trade => trade, _ => null) : null;

    /// <summary>The option.</summary>
    /// <exception cref="InvalidOperationException">The row has an error.</exception>
    public SpreadOption Option => Form(trade => trade.Option, normal => normal.Option);

    /// <summary>The legs' correlations.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public Correlation Correlation => Answered.Form.Correlation;

    /// <summary>The legs' forwards.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public IReadOnlyList<double> Forwards => [.. Answered.Form.Legs().Select(leg => leg.Forward)];

    /// <summary>The legs' Bachelier vols. It is empty when the row has a <see cref="Trade"/>.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public IReadOnlyList<double> NormalVols => Form<double[]>(_ => [], normal => [.. normal.Vols]);

    /// <summary>The signed position.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public double Quantity => Error is null ? position.Value.Quantity : throw new InvalidOperationException(Error);

    /// <summary>The present value of 1 at the payment.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public double DiscountFactor => Answered.PresentValue(1);

    private Claim Answered => claim.IsOk ? claim.Value : throw new InvalidOperationException(Error);

    /// <summary>Turns the kernel's Greeks into those of the present value, per unit of the forward or spot that the row gave.</summary>
    public Greeks AsGiven(Greeks greeks) => Answered.PresentValue(greeks);

    private static Claim OnlyClaim(Resolution resolution) =>
        resolution.Claims is [var only] && only.Form is SmileForm or NormalForm { Option.Payoff: Payoff.Spread }
            ? only
            : throw Require.Unsupported("the row", "is not one live option that a trade can stand for. Read it with Book.Open");

    private T Form<T>(Func<Trade, T> onSmiles, Func<NormalForm, T> onNormalVols) =>
        Answered.Form.PlainTrade is { } trade ? onSmiles(trade) : onNormalVols((NormalForm)Answered.Form);
}
