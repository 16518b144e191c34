namespace Pricing.MarketData;

/// <summary>A leg that counts, and its place among the book's legs from 0.</summary>
internal sealed record BookLeg(int Index, double Weight, string? Asset, LegForward Level, Smile? Smile, double NormalVol = 0);

/// <summary>
/// One row of a book, in the kernel's types, or the reason that it has none. Legs of zero weight are left out.
/// Its present value is <see cref="DiscountFactor"/> times the kernel's price.
/// </summary>
public sealed class BookRow
{
    private readonly SpreadOption? option;
    private readonly Correlation? correlation;

    internal BookRow(string id, int line, IReadOnlyList<string> warnings, string error) => (Id, Line, Warnings, Error) = (id, line, warnings, error);

    internal BookRow(string id, int line, IReadOnlyList<string> warnings, Contract contract, int legCount, BookLeg[] legs, Correlation correlation, PriceTarget? target)
    {
        (Id, Line, Warnings, Contract, LegCount, Legs, this.correlation, Target) = (id, line, warnings, contract, legCount, legs, correlation, target);
        option = SpreadOption.FromWeights(contract.Expiry, contract.Strike ?? 0, Array.ConvertAll(legs, leg => leg.Weight), contract.Type);
        Trade = legs[0].Smile is null ? null : new(option, Array.ConvertAll(legs, leg => leg.Smile!), correlation);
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
    public Trade? Trade { get; }

    /// <summary>The option.</summary>
    /// <exception cref="InvalidOperationException">The row has an error.</exception>
    public SpreadOption Option => Answered.option!;

    /// <summary>The legs' correlations.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public Correlation Correlation => Answered.correlation!;

    /// <summary>The legs' forwards.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public IReadOnlyList<double> Forwards => Array.ConvertAll(Answered.Legs, leg => leg.Level.Forward);

    /// <summary>The legs' Bachelier vols. It is empty when the row has a <see cref="Trade"/>.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public IReadOnlyList<double> NormalVols => Trade is null ? Array.ConvertAll(Answered.Legs, leg => leg.NormalVol) : [];

    /// <summary>The signed position.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public double Quantity => Answered.Contract.Quantity;

    /// <summary>The present value of 1 at the payment.</summary>
    /// <inheritdoc cref="Option" path="/exception"/>
    public double DiscountFactor => Answered.Contract.Discount.Factor;

    internal Contract Contract { get; }

    /// <summary>How many legs the row fills in, those of zero weight too.</summary>
    internal int LegCount { get; }

    internal BookLeg[] Legs { get; } = [];

    internal PriceTarget? Target { get; }

    private BookRow Answered => Error is null ? this : throw new InvalidOperationException(Error);

    /// <summary>Turns the kernel's Greeks into those of the present value, per unit of the forward or spot that the row gave.</summary>
    public Greeks AsGiven(Greeks greeks)
    {
        var rate = Answered.Contract.Discount.Rate;
        for (var i = 0; i < Legs.Length; i++)
        {
            greeks = Legs[i].Level is { Spot: { } spot, Yield: var yield } ? greeks.PerSpot(i, spot, rate, yield, Contract.Expiry) : greeks;
        }

        return greeks.Discounted(rate, Contract.Payment);
    }
}

/// <summary>A present value to reach, and the two of a row's counted legs whose correlation is sought.</summary>
internal sealed record PriceTarget(double Price, int First, int Second);
