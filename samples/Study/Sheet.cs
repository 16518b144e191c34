using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Study;

/// <summary>How one quantity is drawn. The colours are Okabe and Ito's, and the dashes tell lines apart without them.</summary>
internal sealed record Pen(string Label, string Hex, params double[] Dashes)
{
    /// <summary>Whether the key shows a square, for bars and markers.</summary>
    public bool IsBlock { get; init; }

    public OxyColor Color => OxyColor.Parse(Hex);

    public LineSeries Through(IEnumerable<double> xs, Func<double, double> y) =>
        new()
        {
            Color = Color,
            Dashes = Dashes is []
            ? null
            : Dashes,
            StrokeThickness = 2,
            ItemsSource = xs.Select(x => new DataPoint(x, y(x))).ToArray()
        };
}

/// <summary>Lays plots out in rows of one SVG picture, under a title and a shared key.</summary>
internal static class Sheet
{
    private const string Font = "Helvetica, Arial, sans-serif";
    private const int Width = 900, Margin = 16, Heading = 66, FontSize = 13;

    public static PlotModel Panel(string title, string xLabel, string yLabel, params IEnumerable<Series> series)
    {
        var panel = new PlotModel
        {
            Title = title,
            TitleFontSize = FontSize,
            DefaultFont = Font,
            PlotMargins = new(72, 4, 12, 48),
            PlotAreaBorderColor = OxyColors.Gray,
        };
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = xLabel,
                AxisTitleDistance = 12,
                MinorTickSize = 0,
                MinimumPadding = 0.02,
                MaximumPadding = 0.02
            });
        panel.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Title = yLabel,
            AxisTitleDistance = 20,
            IntervalLength = 24,
            MinorTickSize = 0,
            MinimumPadding = 0.06,
            MaximumPadding = 0.06,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#E6E6E6"),
        });
        series.ToList().ForEach(panel.Series.Add);
        return panel;
    }

    public static string Draw(string title, IEnumerable<Pen> key, int rowHeight, params PlotModel[][] rows)
    {
        using var stream = new MemoryStream();
        var height = Heading + (rows.Length * rowHeight);
        using var canvas = new SvgRenderContext(
            stream,
            Width,
            height,
            true,
            new PdfRenderContext(Width, height, OxyColors.White),
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true);
        canvas.DrawText(
            new(Margin, 12),
            title,
            OxyColors.Black,
            Font,
            FontSize + 3,
            FontWeights.Bold,
            0,
            HorizontalAlignment.Left,
            VerticalAlignment.Top,
            null);
        DrawKey(canvas, key);
        foreach (var (row, panels) in rows.Index())
        {
            foreach (var (column, panel) in panels.Cast<IPlotModel>().Index())
            {
                var width = Width / panels.Length;
                panel.Update(updateData: true);
                panel.Render(canvas, new(column * width, Heading + (row * rowHeight), width, rowHeight));
                if (panel is PlotModel model && model.GetLastPlotException() is { } fault)
                {
                    throw new InvalidOperationException($"The plot '{model.Title}' failed.", fault);
                }
            }
        }

        canvas.Complete();
        canvas.Flush();

        // A view box lets a page scale the picture to its own width.
        return Encoding.UTF8.GetString(stream.ToArray())
            .TrimStart('\uFEFF')
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {height}\" ", StringComparison.Ordinal);
    }

    private static void DrawKey(SvgRenderContext canvas, IEnumerable<Pen> key)
    {
        const double Level = 50, Sample = 30;
        double left = Margin;
        foreach (var pen in key)
        {
            if (pen.IsBlock)
            {
                canvas.DrawRectangle(
                    new(left + Sample - 10, Level - 5, 10, 10), pen.Color, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
            }
            else
            {
                canvas.DrawLine(
                    [new(left, Level), new(left + Sample, Level)],
                    pen.Color,
                    2,
                    EdgeRenderingMode.Automatic,
                    pen.Dashes is [] ? null : pen.Dashes,
                    LineJoin.Miter);
            }

            canvas.DrawText(
                new(left + Sample + 6, Level),
                pen.Label,
                OxyColors.Black,
                Font,
                FontSize,
                FontWeights.Normal,
                0,
                HorizontalAlignment.Left,
                VerticalAlignment.Middle,
                null);

            // OxyPlot measures text narrower than browsers draw it.
            left += Sample + 22 + (1.35 * canvas.MeasureText(pen.Label, Font, FontSize, FontWeights.Normal).Width);
        }
    }
}
