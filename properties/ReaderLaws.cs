using System.Globalization;
using System.Text;
using Pricing.MarketData;

namespace Pricing.Properties;

/// <summary>
/// Whatever a file holds, a reader answers it or refuses it with a reason; and what is written in any notation is read back.
/// </summary>
public sealed class ReaderLaws
{
    private const string BookText = """
        id,type,quantity,expiry,rate,strike,asset_1,forward_1,vol_1,weight_2,spot_2,yield_2,vol_2,correlation
        a,call,10,0.5,3%,0,oil,,,-1,74,0.01,0.3,0.6
        "b, c",put,-2,2027-03-19,0.03,95.5,,100,0.28,,,,,
        Total,,8
        """;

    private const string SmilesText = """
        asset,expiry,forward,rate,strike,vol,type,bid,ask
        oil,0.5,80,0.03,72,0.34,,,
        oil,0.5,80,0.03,80,,call,6.5,6.7
        oil,1,81,0.03,88,28%,,,
        """;

    private static readonly ReadOptions Options = new(asOf: new(2027, 1, 1));

    private static readonly Gen<string> Fragment = Gen.Elements(
        ",", ";", "\t", "\"", "\"\"", "\n", "\r", "\0", " ", "-", "(", ")", "%", ".", "e", "0", "1", "12", "2027", "99999999999", "1e308",
        "1e-320", "/", ":", "#", "'", "=", "T", "Mar",
        "NaN", "n/a", "Total", "sep=", "_3", "\u00a0", "\ufeff", "\ufdd0", "\u2028", "１", "٣", "é", "😀");

    private static readonly Gen<string> Noise = Fragment.ListOf().Select(parts => string.Concat(parts.Take(8)));

    [Fact]
    public void ADamagedBookIsAnsweredOrRefused()
    {
        var market = MarketSmiles.AddTo(new(Options.AsOf), ReadQuotes(Encoding.UTF8.GetBytes(SmilesText)), SmileFit.Auto, onNote: null);
        Answers.OrRefusals(Damaged(BookText), cases: 1000, bytes =>
        {
            var table = TableReader.Open(new MemoryStream(bytes), "file", Options, BookColumns.IsKnown);
            using var book = new RowFile<Position>(table, BookColumns.Example, header => new BookColumns(header, market));
            var positions = book.Rows().Where(row => row.Content.IsOk).Select(row => row.Content.Value);
            return new Portfolio(positions).Price(market, Method.AtTheMoney).Positions
                .All(value => value.Fault is not null || value.Price is { } price && double.IsFinite(price));
        });
    }

    [Fact]
    public void ADamagedSmilesFileIsAnsweredOrRefused() => Answers.OrRefusals(Damaged(SmilesText), cases: 1000, bytes =>
        ReadQuotes(bytes).GroupBy(quote => quote.Name.Key).SelectMany(same => FileSmile.Group(same.Key, [.. same], onNote: null))
            .All(smile => smile.Forward > 0 && smile.Vols.All(vol => vol is >= 0 and < double.MaxValue)));

    [Law(3000)]
    internal Property AnyTextIsAFiniteNumberOrNone() => Prop.ForAll(Noise.ToArbitrary(), text =>
        NumberText.Parse(text) is var number && double.IsFinite(number.WithPoint ?? 0) && double.IsFinite(number.WithComma ?? 0));

    [Law(3000)]
    internal Property AnyTextIsAPlausibleDateOrNone() =>
        Prop.ForAll(Noise.ToArbitrary(), Gen.Elements(Enum.GetValues<DateOrder>()).ToArbitrary(), (text, order) =>
        DateText.Parse(
            text, order) is { DayFirst: null or { Year: >= 1800 and < 2300 }, MonthFirst: null or { Year: >= 1800 and < 2300 } });

    [Law(500)]
    internal Property ANumberIsReadBackInAnyNotation() => Prop.ForAll(
        Gen.Choose(-1_000_000_000, 1_000_000_000)
            .Zip(Gen.Choose(0, 6), (digits, places) => digits / (decimal)Math.Pow(10, places))
            .ToArbitrary(),
        Gen.Elements((".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u202f")).ToArbitrary(),
        Gen.Choose(0, 4).ToArbitrary(),
        (value, marks, minusStyle) =>
        {
            var text =
                value.ToString(
                    "N6",
                    new NumberFormatInfo
                    {
                        NumberDecimalSeparator = marks.Item1,
                        NumberGroupSeparator = marks.Item2,
                        NumberNegativePattern = minusStyle
                    });
            var read = NumberText.Parse(text);
            return (marks.Item1 == "." ? read.WithPoint : read.WithComma)
                == double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        });

    [Law(500)]
    internal Property ADateIsReadBackInAnySpelling() => Prop.ForAll(
        Gen.Choose(0, 36_000).Select(days => new DateOnly(1970, 1, 1).AddDays(days)).ToArbitrary(),
        Gen.Elements("yyyy-MM-dd", "yyyyMMdd", "d/M/yyyy", "dd.MM.yy", "d-MMM-yy", "ddd MMM dd yyyy", "dddd, MMMM d, yyyy").ToArbitrary(),
        (day, format) => DateText.Parse(day.ToString(format, CultureInfo.InvariantCulture)).DayFirst == day);

    [Law(500)]
    internal Property QuotedTextIsReadBack() =>
        Prop.ForAll(
            Noise.Select(text => $"<{text.Replace("\ufdd0", "")}>").ToArbitrary(),
            Gen.Elements(',', ';', '\t').ToArbitrary(),
            (text, separator) =>
    {
        var file = $"id{separator}note\n1{separator}\"{text.Replace("\"", "\"\"")}\"\n2{separator}plain\n";
        using var table = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(file)), "file", null, ColumnName.AnyOf("id", "note"));
        var note = table.Header.Find("note");
        return table.Rows().Select(row => row.Text(note)).SequenceEqual([text, "plain"]);
    });

    [Law(1000)]
    internal Property ReadingTakesOffTheApostropheThatWritingPutsOn() => Prop.ForAll(Noise.ToArbitrary(), text =>
        CellText.WithoutApostrophe(CellText.NeedsApostrophe(text) ? "'" + text : text).SequenceEqual(text));

    private static List<SmileFileRow> ReadQuotes(byte[] bytes)
    {
        using var table = TableReader.Open(new MemoryStream(bytes), "file", Options, ColumnName.AnyOf(SmileRows.Names));
        return SmileRows.Read(table);
    }

    /// <summary>A file with a few stretches replaced by awkward fragments or by any bytes.</summary>
    internal static Arbitrary<byte[]> Damaged(string text)
    {
        var patch = Gen.Frequency(
            (5, Fragment.Select(Encoding.UTF8.GetBytes)),
            (2, Noise.Select(Encoding.UTF8.GetBytes)),
            (1, Gen.Choose(0, 255).Select(code => (byte)code).ArrayOf(3)));
        var edit = from at in Gen.Choose(0, text.Length) from length in Gen.Choose(0, 4) from bytes in patch select (at, length, bytes);
        return Gen.Choose(1, 4).SelectMany(edit.ArrayOf)
            .Select(
                edits =>
                    edits.Aggregate(
                        Encoding.UTF8.GetBytes(text),
                        (file, next) => [.. file.Take(next.at), .. next.bytes, .. file.Skip(next.at + next.length)]))
            .ToArbitrary();
    }
}
