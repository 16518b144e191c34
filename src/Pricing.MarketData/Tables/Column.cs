namespace Pricing.MarketData;

/// <summary>A column that a reader wants. One that the file lacks reads as empty in every row.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Index">Its place in the row from 0, or -1 when the file lacks it.</param>
/// <param name="Unit">What the header says of its bare numbers.</param>
internal sealed record Column(string Name, int Index, Unit Unit = Unit.Plain)
{
    public bool IsPresent => Index >= 0;

    public static Column Absent(string name) => new(name, -1);
}
