using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Pricing.Cli;

/// <summary>A line's colour and dashes, the same in a plot and in its key.</summary>
internal sealed record Pen(string Colour, params double[] Dashes);

/// <summary>
/// A small chart as inline SVG. Its title and key are left to the page, where they can wrap, so no user's text enters it.
/// </summary>
internal sealed class Plot
{
    public const double Thickness = 1.8;

    private const int Width = 420, Height = 290;

    private readonly PlotModel model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial, Helvetica, sans-serif",
        DefaultFontSize = 13,
        PlotAreaBorderColor = OxyColor.Parse("#9aa3ad"),
        Padding = new OxyThickness(6, 10, 20, 6),
    };

    /// <param name="horizontal">The title of the horizontal axis.</param>
    /// <param name="vertical">The title of the vertical one.</param>
    /// <param name="leastHeight">The least range of the vertical one, so that rounding in equal values does not fill the chart.</param>
    public Plot(string horizontal, string vertical, double leastHeight)
    {
        model.Axes.Add(Axis(AxisPosition.Bottom, horizontal, 55));
        model.Axes.Add(Axis(AxisPosition.Left, vertical, 40));
        model.Axes[1].MinimumRange = leastHeight;
    }

    /// <summary>Draws a line, with a break wherever there is no value.</summary>
    public void Line(Pen pen, IEnumerable<(double X, double? Y)> points)
    {
        var series = new LineSeries
        {
            Color = OxyColor.Parse(pen.Colour),
            StrokeThickness = Thickness,
            Dashes = pen.Dashes is [] ? null : pen.Dashes
        };
        series.Points.AddRange(points.Select(point => point.Y is { } y ? new DataPoint(point.X, y) : DataPoint.Undefined));
        if (series.Points.Count(point => point.IsDefined()) == 1)
        {
            (series.MarkerType, series.MarkerFill) = (MarkerType.Circle, series.Color);
        }

        model.Series.Add(series);
    }

    public void Dots(string colour, MarkerType shape, double size, IEnumerable<(double X, double Y)> points)
    {
        var series = new ScatterSeries { MarkerType = shape, MarkerSize = size, MarkerFill = OxyColor.Parse(colour) };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(series);
    }

    public void Band(string colour, IReadOnlyList<(double X, double Low, double High)> points)
    {
        var series = new AreaSeries { Fill = OxyColor.Parse(colour), Color = OxyColors.Transparent, StrokeThickness = 0 };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Low)));
        series.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.High)));
        model.Series.Add(series);
    }

    public void Bars(string colour, IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries { FillColor = OxyColor.Parse(colour), StrokeThickness = 0 };
        foreach (var (from, to, height) in bars)
        {
            series.Items.Add(new(from, 0, to, height));
        }

        model.Series.Add(series);
    }

    /// <summary>Gives the horizontal axis labels of its own, at multiples of a step if there is one.</summary>
    public void LabelHorizontal(Func<double, string> label, double? step = null)
    {
        model.Axes[0].LabelFormatter = label;
        model.Axes[0].MajorStep = step ?? double.NaN;
    }

    /// <summary>Gives the vertical axis labels of its own.</summary>
    public void LabelVertical(Func<double, string> label) => model.Axes[1].LabelFormatter = label;

    /// <summary>
    /// The chart, scaled by its container. <paramref name="id"/> keeps its clip paths apart from the page's other charts'.
    /// </summary>
    public string ToSvg(string id)
    {
        string svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("id=\"clipPath", $"id=\"{id}-clip", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}-clip", StringComparison.Ordinal);
        return FormattableString.Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-labelledby=\"{id}\">{body}");
    }

    private static LinearAxis Axis(AxisPosition position, string title, double labelSpacing) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = position == AxisPosition.Left ? 20 : 10,
        IntervalLength = labelSpacing,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
        MinorTickSize = 0,
        TicklineColor = OxyColor.Parse("#9aa3ad"),
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#e6e9ed"),
        LabelFormatter = value => (Math.Round(value, 12) + 0.0).ToString("0.############", CultureInfo.InvariantCulture),
    };
}
