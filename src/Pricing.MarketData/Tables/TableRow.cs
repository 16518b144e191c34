using System.Runtime.CompilerServices;
using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>
/// One row, with a parser for each kind of cell. An empty cell gives null.
/// A cell that cannot be read throws a <see cref="Fault"/> that names the column, the value and the rule.
/// </summary>
internal sealed class TableRow(Cells cells, Notation notation, RowShape? shape = null)
{
    /// <summary>Few markets have a vol of over 300%, and many have one of a few per cent.</summary>
    private const double HighestBareVol = 3;

    /// <summary>A bare rate from this size on is more likely a per cent, or a discount factor, than 50% or more.</summary>
    private const double BareRateLimit = 0.5;

    private const double LongestExpiry = 100;

    public Cells Cells => cells;

    public int Line => cells.Line;

    public SettingNames Names => notation.Options.Names;

    public DateOnly? AsOf => notation.Options.AsOf;

    /// <summary>The years of a tenor such as 3M or ON (overnight), or null.</summary>
    public static double? Tenor(ReadOnlySpan<char> text)
    {
        if (text is ['O' or 'o', 'N' or 'n'] or ['O' or 'o', '/', 'N' or 'n'])
        {
            return Units.ToYears(1, Unit.Days);
        }

        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        Unit? unit = ColumnName.Key(text[end..]) switch
        {
            "d" or "day" or "days" => Unit.Days,
            "w" or "wk" or "week" or "weeks" => Unit.Weeks,
            "m" or "mo" or "month" or "months" => Unit.Months,
            "y" or "yr" or "yrs" or "year" or "years" => Unit.Plain,
            _ => null,
        };
        return unit is not null && NumberText.TryParsePlain(text[..end], out var count) ? Units.ToYears(count, unit.Value) : null;
    }

    /// <summary>A book lacks most of the columns that are asked for, so this is the commonest question.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(Column column) => !column.IsPresent || cells[column.Index].Length == 0;

    /// <summary>Whether the cell is empty or says that it has no value, as <c>n/a</c> and <c>-</c> do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMissing(Column column) => IsEmpty(column) || CellText.IsPlaceholder(cells[column.Index]);

    public string? Text(Column column) => IsEmpty(column) ? null : CellText.WithoutApostrophe(cells[column.Index]);

    /// <summary>A keyword as <see cref="ColumnName.Key"/> gives it, which is empty where the cell has no value.</summary>
    public string Word(Column column) => IsMissing(column) ? "" : ColumnName.Key(cells[column.Index]);

    public string? Currency(Column column) => IsMissing(column) ? null : CurrencyCode.Of(Text(column)!);

    public OptionType? Type(Column column) =>
        IsEmpty(column) ? null : CellText.ToOptionType(cells[column.Index]) ?? throw Broken(column, "must be call or put");

    /// <summary>An amount, such as a price or a strike, for which a per cent would be a slip.</summary>
    public double? Number(Column column)
    {
        var value = Number(column, out var isPercent);
        return isPercent ? throw Broken(column, "must be an amount and not a percentage") : value;
    }

    /// <summary>An amount with one letter after it, as in 61.50C.</summary>
    public double? NumberBeforeLetter(Column column)
    {
        var texts = cells.ToArray();
        texts[column.Index] = texts[column.Index][..^1];
        return new TableRow(new(Line, texts), notation).Number(column);
    }

    /// <summary>A count of either sign, such as months or days.</summary>
    public int? Integer(Column column) => Number(column) switch
    {
        null => null,
        { } value when double.IsInteger(value) => int.CreateSaturating(value),
        _ => throw Broken(column, "must be a whole number"),
    };

    /// <summary>An amount that must be given, and above zero.</summary>
    public double Positive(Column column) =>
        (Number(column) ?? throw Missing(column)) is > 0 and var value ? value : throw Broken(column, "must be positive");

    /// <summary>An amount that is not negative, or null where the cell says that it has none.</summary>
    public double? NotNegativeOrNone(Column column) => IsMissing(column) ? null
        : Number(column) is >= 0 and var value ? value
        : throw Broken(column, "must not be negative");

    /// <summary>A decimal or a per cent, such as a correlation.</summary>
    public double? Fraction(Column column) => Number(column, out _);

    /// <summary>Any number. A per cent, by its sign, its format or its header, is already divided by 100.</summary>
    public double? Number(Column column, out bool isPercent)
    {
        isPercent = false;
        return IsEmpty(column) ? null : GivenNumber(column, out isPercent);
    }

    public double? Correlation(Column column) => Fraction(column) switch
    {
        null => null,
        >= -1 and <= 1 and var value => value,
        { } value => throw Broken(
            column, "must lie between -1 and 1" + (Math.Abs(value) is > 2 and <= 100 ? ". If it is in per cent, add the % sign" : "")),
    };

    /// <summary>A Black vol. A bare one that is more likely a per cent is refused.</summary>
    public double? Vol(Column column) => Number(column, out var isPercent) switch
    {
        < 0 => throw Broken(column, "must not be negative"),
        > HighestBareVol and var bare when !isPercent =>
            throw Broken(column, Invariant($"a bare vol must not be above {HighestBareVol}. {Cure(bare)}")),
        var vol => vol,
    };

    /// <summary>A rate or a yield. A bare one that is more likely a per cent is refused.</summary>
    public double? Rate(Column column)
    {
        var rate = Number(column, out var isPercent);
        return rate is { } bare && !isPercent && Math.Abs(bare) >= BareRateLimit
            ? throw Broken(column, Invariant($"a bare rate or yield must be smaller than {BareRateLimit}. {Cure(bare)}"))
            : rate;
    }

    /// <summary>A date in any usual spelling, or a spreadsheet's serial number.</summary>
    public DateOnly? Date(Column column)
    {
        if (IsEmpty(column))
        {
            return null;
        }

        shape?.RefuseIfSlipped(cells);
        var text = cells[column.Index];
        if (DateText.Parse(text, notation.Options.DateOrder) is { IsDate: true } date)
        {
            return Settle(column, date);
        }

        var serial = NumberText.Parse(text);
        return DateText.FromSerial(serial.WithPoint ?? serial.WithComma ?? 0)
            ?? DateText.FromUnixTime(serial.WithPoint ?? 0)
            ?? throw Broken(column, "must be a date, such as 2027-03-19");
    }

    /// <summary>Years from now: a year fraction, a tenor such as 3M, or a date counted from the as-of day by Actual/365 Fixed.</summary>
    public double? Years(Column column) => Time(column) is not { } time ? null
        : YearsTo(time) is >= 0 and var years ? years
        : throw Broken(column, $"must not be before the as-of day, {(Moment?)AsOf}");

    /// <summary>A time as <see cref="Years"/> reads it, but a date stays one, and may have passed.</summary>
    public Moment? Time(Column column) => IsEmpty(column) ? null : GivenTime(column);

    /// <summary>The years to a time that <see cref="Time"/> gave.</summary>
    public double YearsTo(Moment time) => time.Years ?? Moment.YearsBetween(AsOf!.Value, time.Date!.Value);

    public FaultException Broken(Column column, string rule) => Require.Broken(column.Name, Shown(column), rule.TrimEnd('.'));

    public FaultException Missing(Column column) =>
        column.IsPresent ? Broken(column, "must be given") : Require.Refused(column.Name, "must be given, but the file has no such column");

    /// <summary>The error for an unknown word in a column whose name a book may use for something else.</summary>
    public ArgumentException NotAmong(Column column, string words) =>
        Broken(column, $"must be {words}. If the column means something else, rename it, or hide it with {Names.Hiding(column.Name)}");

    /// <summary>The error for a date in a file that has no day to count from.</summary>
    public ArgumentException Undated(Column column) => Broken(column, $"a date needs {Names.AsOf} DATE, the day from which to count");

    private static string Cure(double value) =>
        Invariant($"If it is in per cent, write {value}% or {value / 100:G15}; if not, write {100 * value:G15}%.");

    private string CureForYears(double years) => DateText.FromSerial(years) is { } day
        ? $"If it is a spreadsheet's serial number for {Moment.Iso(day)}, write that date and give {Names.AsOf}."
        : $"If it counts days, divide it by 365; if it is a date, write it as 2027-03-19 and give {Names.AsOf}.";

    private string Shown(Column column) => CellText.Quote(cells[column.Index]);

    private double GivenNumber(Column column, out bool isPercent)
    {
        var text = cells[column.Index];
        shape?.RefuseIfSlipped(cells);
        var kind = cells.KindOf(column.Index);
        var standsAsItIs = kind == CellKind.Percent
            || (column.Unit is not (Unit.Percent or Unit.BasisPoints) && (kind == CellKind.Number || !MayGroupThousands(column, text)));
        if (standsAsItIs && NumberText.TryParsePlain(text, out var plain))
        {
            isPercent = kind == CellKind.Percent;
            return plain;
        }

        var number = NumberText.Parse(text, column.Unit);
        isPercent = number.Unit != Unit.Plain;
        return kind == CellKind.Number && number.WithPoint is { } stored ? stored : Settle(column, number, text.Contains('.'));
    }

    private Moment GivenTime(Column column)
    {
        var text = cells[column.Index];

        // Eight bare digits are a date only where dates are expected.
        var mayBeDate = !NumberText.TryParsePlain(text, out var plain) || (plain >= 1e7 && AsOf is not null);
        var isSerial = plain is > DateText.FirstSerialOfCentury and < DateText.LastSerialOfCentury && AsOf is not null;
        var time = isSerial || (mayBeDate && DateText.Parse(text, notation.Options.DateOrder).IsDate)
            ? CountableDate(column)
            : YearsIn(column, mayBeDate);
        return YearsTo(time) <= LongestExpiry
            ? time
            : throw Broken(column, Invariant($"must be at most {LongestExpiry} years. {CureForYears(YearsTo(time))}"));
    }

    private bool MayGroupThousands(Column column, ReadOnlySpan<char> text) =>
        notation.Options.DecimalMark == DecimalMark.Comma
            || (text is [.., '.', _, _, _] && notation.MarkOf(column.Index, hasPoint: true) != DecimalMark.Point);

    private double Settle(Column column, NumberText number, bool hasPoint)
    {
        if (!number.IsNumber)
        {
            throw Broken(column, IsMissing(column) ? "must be a number. Leave the cell empty if there is none" : "must be a finite number");
        }

        var isAmbiguous = number is { WithPoint: { } point, WithComma: { } comma } && point != comma;
        return (isAmbiguous ? notation.MarkOf(column.Index, hasPoint) : notation.Options.DecimalMark) switch
        {
            DecimalMark.Point => number.WithPoint ?? throw Broken(column, $"must have a decimal point, as {Names.DecimalMark} says"),
            DecimalMark.Comma => number.WithComma ?? throw Broken(column, $"must have a decimal comma, as {Names.DecimalMark} says"),
            _ when isAmbiguous =>
                throw Require.Refused(
                    column.Name,
                    Invariant(
                        $"is {Shown(column)}, which may mean {number.WithPoint} or {number.WithComma}. ")
                            + Invariant($"Give {Names.DecimalMark} point or {Names.DecimalMark} comma")),
            _ => number.WithPoint ?? number.WithComma!.Value,
        };
    }

    private DateOnly Settle(Column column, DateText date) =>
        date.DayFirst == date.MonthFirst ? date.DayFirst!.Value : notation.OrderOf(column.Index) switch
        {
            DateOrder.DayFirst =>
                date.DayFirst ?? throw Broken(column, $"must have the day first, as the other dates or {Names.DateOrder} say"),
            DateOrder.MonthFirst =>
                date.MonthFirst ?? throw Broken(column, $"must have the month first, as the other dates or {Names.DateOrder} say"),
            _ when date is { DayFirst: { } dayFirst, MonthFirst: { } monthFirst } =>
                throw Require.Refused(
                    column.Name,
                    $"is {Shown(column)}, which may mean {Moment.Iso(dayFirst)} or {Moment.Iso(monthFirst)}. "
                        + $"Give {Names.DateOrder} dmy or {Names.DateOrder} mdy"),
            _ => date.DayFirst ?? date.MonthFirst!.Value,
        };

    private Moment CountableDate(Column column) => AsOf is null ? throw Undated(column) : Date(column)!.Value;

    private Moment YearsIn(Column column, bool mayBeText)
    {
        var text = cells[column.Index];
        var years = mayBeText && Tenor(text) is { } tenor ? tenor
            : mayBeText && !NumberText.Parse(text).IsNumber
                ? throw Broken(column, "must be a number of years, or a date such as 2027-03-19")
            : Units.ToYears(Number(column)!.Value, column.Unit);
        return years >= 0 ? Math.Min(years, double.MaxValue) : throw Broken(column, "must not be negative");
    }
}
