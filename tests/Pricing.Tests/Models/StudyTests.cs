using System.Globalization;
using System.Xml.Linq;

namespace Pricing.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("study-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>The reference is a separate repeat of the study with exact prices.</summary>
    [Fact]
    public void TheStudyMatchesTheReferenceAndDrawsItsFigures()
    {
        using var log = new StringWriter();
        Study.Report.Write(folder, simulate: false, log);

        var values = Cells("table-1.csv").Concat(Cells("table-2.csv")).ToDictionary();
        var reference = ReferenceRow.Read("study.csv");
        Assert.Equal(reference.Length, values.Count);
        Assert.All(reference, row => Assert.Equal(row["noise_free"], values[row.Id], (0.002 * row["noise_free"]) + 2e-5));
        Assert.Contains("a* = 0.429", log.ToString());
        Assert.Contains("a* = 1.917", log.ToString());

        var figures = Directory.GetFiles(folder, "*.svg");
        Assert.Equal(3, figures.Length);
        Assert.All(
            figures,
            figure => Assert.Contains(XDocument.Load(figure).Descendants(), element => element is { Name.LocalName: "text", Value: "a*" }));
    }

    private IEnumerable<(string Key, double Value)> Cells(string table) =>
        from line in File.ReadLines(Path.Combine(folder, table)).Skip(1)
        let cells = line.Split(',')
        select (string.Join(' ', cells[..^2]), double.Parse(cells[^2], CultureInfo.InvariantCulture));
}
