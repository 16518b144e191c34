using System.Globalization;
using System.Text;

namespace Pricing.MarketData.Tests;

/// <summary>The spellings of numbers, dates and option types.</summary>
public sealed class CellTests
{
    [Theory]
    [InlineData("1.5e3", 1500)]
    [InlineData("+.5", 0.5)]
    [InlineData("12,5", 12.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1\u00a0234,5", 1234.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("12,34,567", 1234567)]
    [InlineData("1,5E-02", 0.015)]
    [InlineData("(2.5)", -2.5)]
    [InlineData("2.5-", -2.5)]
    [InlineData("\u22122.5", -2.5)]
    [InlineData("($1,250.00)", -1250)]
    [InlineData("12,50 €", 12.5)]
    [InlineData("USD 7", 7)]
    [InlineData("１２．５", 12.5)]
    [InlineData("'-3", -3)]
    [InlineData("28.1%", 0.281)]
    [InlineData("28,1 %", 0.281)]
    [InlineData("25bp", 0.0025)]
    public void NumbersHaveTheBitsOfTheirPlainSpelling(string cell, double expected) =>
        Assert.Equal(expected, First((row, column) => row.Fraction(column), [cell]));

    [Theory]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("#DIV/0!")]
    [InlineData("about 3")]
    [InlineData("1.2.3")]
    [InlineData("1,23.4")]
    [InlineData("1 2")]
    [InlineData("--3")]
    [InlineData("(-3)")]
    [InlineData("(3")]
    [InlineData("3-4")]
    [InlineData("5k")]
    [InlineData("0x10")]
    [InlineData("5%")]
    public void WhatIsNoAmountIsRefusedByColumnAndValue(string cell) =>
        Assert.StartsWith(
            $"x is '{cell}', but must", Assert.Throws<FaultException>(() => First((row, column) => row.Number(column), [cell])).Message);

    [Theory]
    [InlineData("1,234", "0.5", 1234)]
    [InlineData("1,234", "0,5", 1.234)]
    [InlineData("1.234", "0.5", 1.234)]
    [InlineData("1.234", "0,5", 1234)]
    public void OtherCellsSettleTheDecimalMark(string cell, string other, double expected) =>
        Assert.Equal(expected, First((row, column) => row.Number(column), [cell, other]));

    [Theory]
    [InlineData("1,234", DecimalMark.Comma)]
    [InlineData("1.234", DecimalMark.Point)]
    public void AnAmbiguousNumberNeedsTheOption(string cell, DecimalMark mark)
    {
        Assert.Contains(
            "Give decimalMark", Assert.Throws<FaultException>(() => First((row, column) => row.Number(column), [cell])).Message);
        Assert.Equal(1.234, First((row, column) => row.Number(column), [cell], new(decimalMark: mark)));
    }

    [Theory]
    [InlineData("2027-03-19")]
    [InlineData("2027/3/19")]
    [InlineData("20270319")]
    [InlineData("19/03/2027")]
    [InlineData("3/19/27")]
    [InlineData("19.03.2027")]
    [InlineData("19-Mar-27")]
    [InlineData("19MAR2027")]
    [InlineData("Fri Mar 19 2027")]
    [InlineData("March 19th, 2027")]
    [InlineData("19. März 2027")]
    [InlineData("2027年3月19日")]
    [InlineData("2027-03-19T23:30:00-05:00")]
    [InlineData("3/19/2027 4:00 PM")]
    [InlineData("MARCH 19, 2027 AT 4:15 PM")]
    [InlineData("46465")]
    public void DatesAreReadInTheUsualSpellings(string cell) =>
        Assert.Equal(new DateOnly(2027, 3, 19), First((row, column) => row.Date(column), [cell]));

    [Theory]
    [InlineData("2027-02-30")]
    [InlineData("Mar 2027")]
    [InlineData("13/13/2027")]
    [InlineData("soon")]
    public void WhatIsNoDateIsRefused(string cell) =>
        Assert.Throws<FaultException>(() => First((row, column) => row.Date(column), [cell]));

    [Fact]
    public void OtherDatesOrTheOptionSettleTheOrder()
    {
        static DateOnly? Read(string[] cells, ReadOptions options = null) => First((row, column) => row.Date(column), cells, options);

        Assert.Equal(new DateOnly(2027, 2, 1), Read(["01/02/2027", "19/03/2027"]));
        Assert.Equal(new DateOnly(2027, 1, 2), Read(["01/02/2027", "03/19/2027"]));
        Assert.Equal(new DateOnly(2027, 1, 2), Read(["01/02/2027"], new(dateOrder: DateOrder.MonthFirst)));
        Assert.Equal(new DateOnly(2027, 1, 2), Read(["27/01/02"], new(dateOrder: DateOrder.YearFirst)));
        Assert.Contains("Give dateOrder", Assert.Throws<FaultException>(() => Read(["01/02/2027"])).Message);
        Assert.Contains("Give dateOrder", Assert.Throws<FaultException>(() => Read(["01/02/2027", "19/03/2027", "03/19/2027"])).Message);
    }

    [Theory]
    [InlineData("0.5", 0.5)]
    [InlineData("6M", 0.5)]
    [InlineData("2 years", 2)]
    [InlineData("73d", 0.2)]
    [InlineData("2027-03-15", 0.2)]
    [InlineData("20280101", 1)]
    public void ExpiriesAreYearsTenorsOrDates(string cell, double expected) =>
        Assert.Equal(expected, First((row, column) => row.Years(column), [cell], new(asOf: new(2027, 1, 1))));

    [Theory]
    [InlineData("CALL", OptionType.Call)]
    [InlineData("C", OptionType.Call)]
    [InlineData("Put.", OptionType.Put)]
    [InlineData("ｐｕｔ", OptionType.Put)]
    public void TypesAreReadInAnyCase(string cell, OptionType expected) =>
        Assert.Equal(expected, First((row, column) => row.Type(column), [cell]));

    /// <summary>Parses the first cell of a column in a semicolon-separated file.</summary>
    [Fact]
    public void TheLocaleChangesNothing()
    {
        var culture = CultureInfo.CurrentCulture;
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator, german.NumberFormat.NegativeSign) =
            (",", ".", "\u2212");
        try
        {
            CultureInfo.CurrentCulture = german;
            Assert.Equal(-0.25, First((row, column) => row.Number(column), ["-0.25"]));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static T First<T>(Func<TableRow, Column, T> parse, string[] cells, ReadOptions options = null)
    {
        var text = "id;x\n" + string.Concat(cells.Select(cell => $"row;{cell}\n"));
        using var table = TableReader.Open(
            new MemoryStream(Encoding.UTF8.GetBytes(text)), "cells.csv", options, ColumnName.AnyOf("id", "x"));
        return parse(table.Rows().First(), table.Header.Find("x"));
    }
}
