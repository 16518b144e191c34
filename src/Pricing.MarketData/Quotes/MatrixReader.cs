using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Reads a matrix of vols with a strike on each row and an expiry over each column.</summary>
internal sealed class MatrixReader(QuoteContext context, int headerIndex, int strikeIndex)
{
    /// <summary>A forward this many times beyond every strike means that they are in another unit, or are not strikes.</summary>
    private const double FarFromStrikes = 2;

    /// <summary>A bare moneyness above this is in per cent.</summary>
    private const double SurelyPercent = 5;

    private readonly Dictionary<Expiry, double> forwards = [];

    /// <summary>The cell above the strikes, which may say that they are shares, and of what.</summary>
    private readonly string corner = ColumnName.Key(context.Table.Preview[headerIndex].Cells[strikeIndex]);

    /// <summary>The reader for a table whose first row of numbers stands under a row of expiries, or null for any other.</summary>
    public static MatrixReader? Find(QuoteContext context)
    {
        var rows = context.Table.Preview;
        for (var top = 0; top < Math.Min(rows.Count, TableLimits.TitleRows); top++)
        {
            var first = rows.Skip(top + 1).FirstOrDefault(row => FillerRows.UnitsIn(row.Cells) is null);
            if (first is null || !NumberText.Parse(first.Cells[first.Cells.FirstFilled]).IsNumber)
            {
                continue;
            }

            // A named strike column may stand to the right of a column of row numbers.
            var named = Array.FindIndex(
                rows[top].Cells.ToArray(), name => ColumnName.Key(name).Contains("strike", StringComparison.Ordinal));
            var strike = named >= 0 ? named : first.Cells.FirstFilled;
            var expiries = ExpiryCells.After(rows[top], strike).Length;
            if (expiries > 0 && !NumberText.Parse(rows[top].Cells[strike]).IsNumber)
            {
                // Rows of forwards or rates may stand between the expiries and the first strike, and must not pass for expiries.
                while (expiries > 1 && top > 0 && ExpiryCells.After(rows[top - 1], strike).Length == expiries)
                {
                    top--;
                }

                return new(context, top, strike);
            }
        }

        return null;
    }

    public QuoteSet Read()
    {
        var table = context.Table;
        var top = table.Preview[headerIndex];
        var header = table.UseHeader(headerIndex);
        var strike = header.At(strikeIndex, "strike");
        var places = ExpiryCells.After(top, strikeIndex);
        var columns = Array.ConvertAll(places, i => header.At(i, $"the vol under {header.Names[i]}"));
        var expiries = ExpiryCells.Read(
            table,
            Array.ConvertAll(places, i => new TableCell(top, new("expiry", i))),
            top.Cells[strikeIndex],
            context.Options.ExpiryUnit,
            context.AsOf);
        RefuseUnheadedVols(top);
        table.ReportUnknownColumns();

        var cells = context.ReadRows(row => Cells(row, strike, columns, expiries));
        var bare = context.BareVolReader(cells.Where(cell => !cell.HasUnit && cell.Vol > 0).Select(cell => cell.Vol));
        var groups = context.Group(cells, _ => context.DefaultAsset, cell => cell.Expiry);
        NoteAssumptions(groups.Count);
        return context.Finish(groups.ConvertAll(group =>
        {
            var forward = Forward(group.Expiry, cells);
            RefuseIfSideways(places.Select(i => top.Cells[i]), forward);
            var quotes = context.Positive(
                group.Quotes.Select(cell => (cell.StrikeAt(forward), cell.HasUnit ? cell.Vol : bare(cell.Vol))));
            return context.ToSmile(group.Asset, group.Expiry, forward, context.DiscountFactor(group.Expiry.Years), quotes);
        }));
    }

    /// <summary>A corner that names only time may head the first column, and numbers around the forward may be strikes.</summary>
    private void RefuseIfSideways(IEnumerable<string> headings, double forward)
    {
        if (context.Options.ExpiryUnit is not null || !Regex.IsMatch(corner, "^(exp|matur|tenor|term|time|day|dte|month|year)")
            || Regex.IsMatch(corner, "strike|moneyness"))
        {
            return;
        }

        var numbers = headings.Select(text => NumberText.Parse(text).WithPoint).OfType<double>().ToList();
        if (numbers.Exists(number => number <= forward) && numbers.Exists(number => number >= forward))
        {
            throw context.Table.Fail(
                context.Table.Header.Line,
                "the matrix seems to have expiries down and strikes across, but must have strikes down. Transpose it. "
                    + $"If its first row does hold expiries, give {context.Names.ExpiryUnit}.");
        }
    }

    /// <summary>A named column that is no expiry is ignored with a note, but one without a name would vanish unremarked.</summary>
    private void RefuseUnheadedVols(TableRow top)
    {
        foreach (var row in context.Table.Preview.Skip(headerIndex + 1).Where(row => NumberText.Parse(row.Cells[strikeIndex]).IsNumber))
        {
            for (var i = strikeIndex + 1; i < row.Cells.Width; i++)
            {
                if (CellText.IsPlaceholder(top.Cells[i]) && NumberText.Parse(row.Cells[i]).IsNumber)
                {
                    throw context.Table.Fail(top.Line, Invariant($"column {i + 1} has a vol on line {row.Line}, but no expiry above it."));
                }
            }
        }
    }

    private Cell[] Cells(TableRow row, Column strike, Column[] columns, Expiry[] expiries)
    {
        switch (ColumnName.Key(row.Cells[strike.Index]))
        {
            case "forward" or "forwards" or "fwd" or "future":
                foreach (var (column, expiry) in columns.Zip(expiries))
                {
                    forwards[expiry] = row.Positive(new("forward", column.Index));
                }

                return [];
            case "total" or "sum" or "average" or "mean":
                context.Table.Note(Invariant($"skipped line {row.Line}, a row of totals."));
                return [];
            default:
                return [.. Vols(row, strike, columns, expiries)];
        }
    }

    private IEnumerable<Cell> Vols(TableRow row, Column strike, Column[] columns, Expiry[] expiries)
    {
        var level = row.Number(strike, out var isShare) is > 0 and { } number
            ? number
            : throw row.Broken(strike, "must be a positive number");
        if (!isShare && (corner.Contains("moneyness", StringComparison.Ordinal) || corner == "kf"))
        {
            (level, isShare) = (level > SurelyPercent ? level / 100 : level, true);
        }

        var isOfForward = isShare && (context.Options.Spot is null || corner == "kf" || Regex.IsMatch(corner, "forward|fwd"));
        level *= isShare && !isOfForward ? context.Options.Spot!.Value : 1;
        for (var i = 0; i < columns.Length; i++)
        {
            if (!row.IsMissing(columns[i]))
            {
                var vol = row.Number(columns[i], out var hasUnit)!.Value;
                yield return vol >= 0
                    ? new(expiries[i], level, vol, hasUnit, isOfForward)
                    : throw row.Broken(columns[i], "must not be negative");
            }
        }
    }

    private void NoteAssumptions(int expiries)
    {
        if (context.Options.Forward is not null && expiries > 1)
        {
            context.Table.Note(
                $"{context.Names.Forward} serves every expiry. For forwards that grow, "
                    + $"give {context.Names.Spot} with {context.Names.Rate} or {context.Names.RatesFile}.");
        }

        if (forwards.Count == 0 && context.Options is { Spot: not null, Rate: null, RatesFile: null })
        {
            context.Table.Note($"there is no {context.Names.Rate} or {context.Names.RatesFile}, so the spot grows at a rate of 0.");
        }
    }

    private double Forward(Expiry expiry, List<Cell> cells)
    {
        var options = context.Options;
        var given = options.Forward ?? (forwards.Count > 0 ? forwards[expiry] : null);
        var level = given ?? options.Spot
            ?? throw context.Table.Fail(
                null,
                $"the vol matrix has no row named forward. Give {context.Names.Spot} with {context.Names.Rate} or "
                    + $"{context.Names.RatesFile}, or give {context.Names.Forward}.");
        if (cells.Min(cell => cell.StrikeAt(level)) >= FarFromStrikes * level
            || FarFromStrikes * cells.Max(cell => cell.StrikeAt(level)) <= level)
        {
            throw context.Table.Fail(null, Invariant(
                $"the strikes run from {cells.Min(cell => cell.Strike)} to {cells.Max(cell => cell.Strike)}, far from {level}. ")
                    + "Strikes must run down the first column, as prices or with a % sign.");
        }

        return given ?? Carry.Forward(level, context.Rate(expiry.Years) ?? 0, options.Yield ?? 0, expiry.Years);
    }

    private sealed record Cell(Expiry Expiry, double Strike, double Vol, bool HasUnit, bool IsShareOfForward)
    {
        public double StrikeAt(double forward) => IsShareOfForward ? Strike * forward : Strike;
    }
}
