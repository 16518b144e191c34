using System.Globalization;
using System.Text;

namespace Pricing.Cli;

/// <summary>A column of a page's table. All its texts are plain.</summary>
/// <param name="Group">The heading that it shares with its neighbours, or nothing.</param>
/// <param name="Heading">Its own heading.</param>
/// <param name="Cells">Its cells, from the top.</param>
/// <param name="IsMain">Whether it is to stand out.</param>
internal sealed record PageColumn(string Group, string Heading, string[] Cells, bool IsMain = false)
{
    public static string Number(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "–";

    /// <summary>The format that gives the largest of some numbers so many digits.</summary>
    public static string FormatFor(double? largest, int digits, char kind = 'F')
    {
        const int MostDecimals = 15;
        return $"{kind}{(largest > 0 ? Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(largest.Value)), 0, MostDecimals) : 2)}";
    }
}

/// <summary>A table that scrolls sideways under its first column, which names the rows.</summary>
internal static class PageTable
{
    public static string Render(string label, PageColumn[] columns)
    {
        var table =
            new StringBuilder($"<div class=\"scroll\" tabindex=\"0\" role=\"region\" aria-label=\"{Page.Text(label)}\"><table>\n<thead>\n");
        if (Array.Exists(columns, column => column.Group.Length > 0))
        {
            var groups = columns[1..].GroupBy(column => column.Group);
            table.Append("<tr><th></th>").AppendJoin("", groups.Select(GroupHeading)).Append("</tr>\n");
        }

        var headings = columns.Select((column, i) => $"<th scope=\"col\"{Classes(i)}>{Page.Text(column.Heading)}</th>");
        table.Append("<tr>").AppendJoin("", headings);
        table.Append("</tr>\n</thead>\n<tbody>\n");
        foreach (var row in Enumerable.Range(0, columns[0].Cells.Length))
        {
            table.Append("<tr>").AppendJoin("", columns.Select((column, i) => Cell(i, Page.Text(column.Cells[row])))).Append("</tr>\n");
        }

        return table.Append("</tbody>\n</table></div>").ToString();

        string Cell(int i, string text) => i == 0 ? $"<th scope=\"row\">{text}</th>" : $"<td{Classes(i)}>{text}</td>";

        string Classes(int i)
        {
            var startsGroup = i > 1 && columns[i].Group != columns[i - 1].Group;
            var names = $"{(startsGroup ? "first" : "")} {(columns[i].IsMain ? "main" : "")}".Trim();
            return names.Length > 0 ? $" class=\"{names}\"" : "";
        }
    }

    private static string GroupHeading(IGrouping<string, PageColumn> group, int place) =>
        $"<th colspan=\"{group.Count()}\" scope=\"colgroup\"{(place > 0 ? " class=\"first\"" : "")}>{Page.Text(group.Key)}</th>";
}
