namespace Pricing.MarketData;

/// <summary>What the user states of a smiles file. It beats what the file says or suggests.</summary>
/// <param name="VolUnit">The unit of its bare vols.</param>
/// <param name="DiscountFactor">The discount factor to a number of years, if a rate is stated.</param>
internal readonly record struct SmileFileTerms(Unit? VolUnit, Func<double, double?>? DiscountFactor);

/// <summary>A row of a smiles file, as a vol.</summary>
/// <param name="Source">The file that it came from.</param>
/// <param name="Line">Its line there.</param>
/// <param name="Name">The asset, and the contract if the row names one.</param>
/// <param name="Expiry">Years.</param>
/// <param name="Forward">The smile's forward.</param>
/// <param name="Strike">The strike.</param>
internal sealed record SmileFileRow(string Source, int Line, Underlying Name, double Expiry, double Forward, double Strike)
{
    /// <summary>The day of the expiry, if the row shows it.</summary>
    public DateOnly? ExpiryDate { get; init; }

    /// <summary>To the expiry, if the row gives it or a rate.</summary>
    public double? DiscountFactor { get; init; }

    /// <summary>The vol, given or implied.</summary>
    public double Vol { get; init; }

    /// <summary>Whether that is Bachelier's, and not Black's.</summary>
    public bool IsNormal { get; init; }

    /// <summary>Whether the vol was written with nothing to say its unit, and so read as a decimal.</summary>
    public bool IsBare { get; init; }

    /// <summary>Whether the vol is that of an in-the-money option, whose price says little about it.</summary>
    public bool IsInTheMoney { get; init; }

    /// <summary>See <see cref="UnreadCells"/>.</summary>
    public int[] Unread { get; init; } = [];

    /// <summary>What a book row that uses its smile should be told.</summary>
    public string? Warning { get; init; }
}
