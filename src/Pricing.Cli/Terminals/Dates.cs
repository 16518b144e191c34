using System.Diagnostics.CodeAnalysis;

namespace Pricing.Cli;

internal static class Dates
{
    [return: NotNullIfNotNull(nameof(day))]
    public static string? Iso(DateOnly? day) => day is { } date ? new Moment(date).ToString() : null;

    public static string Describe(Moment time) => Iso(time.Date) ?? $"{time.Years:G6} years";
}
