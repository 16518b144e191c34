using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>Streams a book's rows as the kernel's types.</summary>
internal sealed class BookReader : IDisposable
{
    /// <summary>Beyond this, a name such as correlation_112 would not say which legs it means.</summary>
    private const int MostLegs = 9;

    private static readonly Func<string, bool> IsContractName = ColumnName.AnyOf(ContractColumns.Names);

    private readonly TableReader table;
    private readonly ContractColumns contract;
    private readonly List<LegColumns> legs = [];
    private readonly CorrelationColumns correlations;
    private readonly Column? price;
    private readonly string[] misspellings;
    private readonly List<string> warnings = [];
    private readonly List<BookLeg> counted = [];

    /// <param name="table">The file, opened with <see cref="IsKnown"/>. The reader then owns it.</param>
    /// <param name="smiles">The smiles that its legs may name.</param>
    /// <param name="seeksCorrelation">Whether each row gives a price in place of one correlation.</param>
    /// <exception cref="InputException">The file is unusable.</exception>
    public BookReader(TableReader table, SmileLookup smiles, bool seeksCorrelation)
    {
        this.table = table;
        try
        {
            var header = table.RequireHeader("expiry, strike, forward_1 and vol_1");
            contract = new(header);
            foreach (var key in header.Keys)
            {
                LegCount = Math.Max(LegCount, LegOf(key));
            }

            if (LegCount > MostLegs)
            {
                throw table.Fail(header.Line, Invariant($"a column names leg {LegCount}, but a book can have columns for at most {MostLegs}."));
            }

            // One leg more than the file has, so that a misspelt column of that leg is recognised.
            for (var i = 0; i < Math.Min(LegCount + 1, MostLegs); i++)
            {
                legs.Add(new(header, i, smiles));
            }

            correlations = new(header, LegCount);
            price = seeksCorrelation ? header.Require("price") : null;
            misspellings = legs[0].HasVolColumn ? [.. table.ReportUnknownColumns()] : throw header.Lacks("vol_1, nor asset_1 or normal_vol_1", "vol_1", "asset_1", "normal_vol_1");
        }
        catch (InputException)
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>How many legs the file has columns for, and at least two.</summary>
    public int LegCount { get; } = 2;

    public static BookReader Open(string path, SmileLookup smiles, ReadOptions? options, bool seeksCorrelation = false) =>
        new(TableReader.Open(path, options, IsKnown), smiles, seeksCorrelation);

    public static bool IsKnown(string key) => IsContractName(key) || LegOf(key) > 0 || ColumnName.Stem(key) == "correlation";

    public IEnumerable<BookRow> Rows()
    {
        var number = 0L;
        foreach (var row in table.Rows())
        {
            yield return Read(row, contract.Id(row, ++number));
        }
    }

    public void Dispose() => table.Dispose();

    /// <summary>The leg, from 1, that a column belongs to, or 0. A larger number is a year or a code, as in vol_2026.</summary>
    private static int LegOf(string key) =>
        ColumnName.Stem(key) is var stem && key.Length - stem.Length is 1 or 2 && key[stem.Length] != '0' && LegColumns.Stems.Contains(stem)
            ? int.Parse(key.AsSpan(stem.Length), provider: null) is <= 20 and var leg ? leg : 0
            : 0;

    private BookRow Read(TableRow row, string id)
    {
        warnings.Clear();
        warnings.AddRange(misspellings);
        try
        {
            var terms = contract.Read(row);
            var filled = CountFilledLegs(row);
            if (filled == 1 && terms.Strike is null)
            {
                throw new RowException("strike is empty, but an option on one leg must give it.");
            }

            var read = ReadLegs(row, filled, terms);
            correlations.WarnOfUnused(row, filled, warnings);
            if (price is null)
            {
                var correlation = correlations.Read(row, read);
                return new(id, row.Line, Warnings(), terms, filled, read, correlation, null);
            }

            var (open, first, second) = correlations.ReadAllButOne(row, read);
            return new(id, row.Line, Warnings(), terms, filled, read, open, new(row.Number(price) ?? throw row.Missing(price), first, second));
        }
        catch (ArgumentException fault)
        {
            return new(id, row.Line, misspellings, fault.Message);
        }
    }

    private string[] Warnings() => warnings.Count == misspellings.Length ? misspellings : [.. warnings];

    private int CountFilledLegs(TableRow row)
    {
        var filled = 0;
        for (var i = 0; i < LegCount; i++)
        {
            if (legs[i].IsFilled(row))
            {
                filled = filled == i ? i + 1 : throw EmptyLeg(filled + 1, Invariant($"leg {i + 1} is filled in"));
            }
        }

        return filled > 0 ? filled : throw EmptyLeg(1, "an option needs a leg");

        static RowException EmptyLeg(int leg, string reason) => new(Invariant($"leg {leg} is empty, but {reason}: give asset_{leg}, or forward_{leg} and vol_{leg}."));
    }

    private BookLeg[] ReadLegs(TableRow row, int filled, in Contract terms)
    {
        counted.Clear();
        for (var i = 0; i < filled; i++)
        {
            if (legs[i].Weight(row) is not 0 and var weight)
            {
                counted.Add(legs[i].Read(row, weight, terms, warnings));
            }
        }

        if (counted.Count == 0)
        {
            // The payoff is a constant, and the kernel still needs a leg to say so.
            counted.Add(legs[0].Read(row, 0, terms, warnings));
        }

        foreach (var leg in counted)
        {
            if (leg.Smile is null != counted[0].Smile is null)
            {
                var (normal, other) = leg.Smile is null ? (leg, counted[0]) : (counted[0], leg);
                throw new RowException(Invariant($"normal_vol_{other.Index + 1} is empty, but normal_vol_{normal.Index + 1} is given, and normal vols must be on every leg or none."));
            }
        }

        return [.. counted];
    }
}
