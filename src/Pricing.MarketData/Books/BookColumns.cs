using Pricing.Formulas.Baskets;
using Pricing.Portfolios;
using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The columns of a book, which make a position of each row.</summary>
internal sealed class BookColumns : IRowLayout<Position>
{
    public const string Example = "expiry, strike, forward_1 and vol_1";

    private const int MostLegs = LognormalBasket.MostLegs;

    /// <summary>A larger number after a leg's column is a year or a code, as in vol_2026.</summary>
    private const int LargestLegNumber = 20;

    private static readonly Func<string, bool> IsTermsName = ColumnName.AnyOf(TermsColumns.Names);

    private readonly Market market;
    private readonly TermsColumns terms;
    private readonly KindColumns kinds;
    private readonly SettlementColumns settlement;
    private readonly SizeColumns? size;
    private readonly StripColumns strips;
    private readonly StyleColumns styles;
    private readonly WindowColumns window;
    private readonly LegColumns[] legs;
    private readonly CorrelationColumns correlations;
    private readonly bool seeksCorrelation;

    /// <param name="header">The header.</param>
    /// <param name="market">The market whose assets the legs may name.</param>
    /// <param name="seeksCorrelation">Whether the correlation of a row of two legs is to be left out.</param>
    /// <exception cref="InputException">The file is unusable.</exception>
    public BookColumns(Header header, Market market, bool seeksCorrelation = false)
    {
        this.market = market;
        this.seeksCorrelation = seeksCorrelation;
        HasAverages = WindowColumns.AreIn(header);

        // Any row of a book with types may be a future, which needs neither an expiry nor a vol.
        var hasTypes = header.FindLabel(ColumnNames.Type).IsPresent;
        terms = new(header, needsExpiry: !StripColumns.AreIn(header) && !HasAverages && !hasTypes);
        kinds = new(header, terms, isQuote: seeksCorrelation);
        settlement = new(header, terms.Payment);
        window = new(header, "");
        strips = new(header);

        // A quote is for one unit, whatever size was dealt.
        size = seeksCorrelation ? null : new(header);
        header.Accept(seeksCorrelation ? ColumnNames.Quantity : []);
        styles = new(header);
        Legs = Math.Max(header.Keys.Max(LegOf), 2);
        if (Legs > MostLegs)
        {
            throw header.Fail(Invariant($"a column names leg {Legs}, but a book can have columns for at most {MostLegs}."));
        }

        // One leg more than the file has, so that a misspelt column of that leg is recognised.
        legs = [.. Enumerable.Range(0, Math.Min(Legs + 1, MostLegs)).Select(index => new LegColumns(header, index, market.State))];
        correlations = new(header, Legs, seeksCorrelation);
        if (!legs[0].HasVolColumn && !(hasTypes && legs[0].HasPriceColumn) && !kinds.SpreadVol.IsPresent)
        {
            throw header.Lacks("vol_1, nor asset_1 or normal_vol_1", "vol_1", "asset_1", "normal_vol_1");
        }
    }

    /// <summary>At least two.</summary>
    public int Legs { get; }

    public bool HasAverages { get; }

    public bool HasCurrencies => settlement.HasCurrencies;

    public static bool IsKnown(string key) =>
        IsTermsName(key) || LegOf(key) > 0 || key is "contract1" or "contract2" || ColumnName.Stem(key) == "correlation";

    public void RefuseStrays(TableReader table) => StrayColumns.Refuse(table, hasSize: size is not null);

    public Position Read(TableRow row, string id, List<string> warnings)
    {
        var strip = strips.Read(row);
        var hasWindow = HasAverages && HasWindow(row);
        var payoff = styles.Read(row, hasWindow || strips.IsOfAverages(row));
        if (strip is not null && !row.IsMissing(terms.Expiry))
        {
            warnings.Add($"{terms.Expiry.Name} is ignored, since each option of a strip has its own.");
        }

        var kind = kinds.Read(row);
        var schedule = strip ?? ReadExpiry(row) ?? (hasWindow ? Schedule.AtLastFixing : null);
        var contract = kinds.ContractOf(row, kind, ReadLegs(row, kinds.NeedsVols(row, kind), warnings), schedule).WithPayoff(payoff);
        contract = settlement.AddTo(styles.IsAmerican(row) ? contract.AsAmerican() : contract, row);
        var quantity = size?.Read(row, payoff, size.HasLots ? LotSizeOf(contract.Legs[0]) : null) ?? 1;
        var rate = terms.Discount.ArePresent ? ReadRate(row, contract) : null;

        correlations.WarnOfUnused(row, contract.Legs.Count, warnings);
        var isSought = seeksCorrelation && contract.Counted.Count <= 2;
        var position = new Position(contract, quantity, id)
        {
            Correlations = isSought ? ValueList<OwnPair>.Empty : correlations.Read(row, contract.Counted, warnings),
        };
        position = kinds.WithSpreadVol(position, row, warnings);
        return rate is { } own ? position.WithRate(own) : position;
    }

    /// <summary>The leg, from 1, that a column belongs to, or 0.</summary>
    private static int LegOf(string key)
    {
        var stem = ColumnName.Stem(key);
        var digits = key.AsSpan(stem.Length);
        var isNumbered = digits.Length is 1 or 2 && digits[0] != '0' && LegColumns.Stems.Contains(stem);
        return isNumbered && int.Parse(digits, provider: null) is <= LargestLegNumber and var leg ? leg : 0;
    }

    private static FaultException EmptyLeg(int leg, string reason) =>
        Require.Broken($"leg {leg}", "empty", $"{reason}: give asset_{leg}, or forward_{leg} and vol_{leg}");

    private Schedule? ReadExpiry(TableRow row) => row.Time(terms.Expiry) is { } time ? Schedule.Once(time) : null;

    private double? LotSizeOf(Leg leg) => market.State.Find(leg.Underlying)?.LotSizeOf(leg.Underlying!.Contract);

    /// <summary>A discount factor is for the payment, and an average is paid at its last fixing unless the row says otherwise.</summary>
    private double? ReadRate(TableRow row, Contract contract)
    {
        var payment = contract.Payment ?? contract.Schedule.Expiry
            ?? (contract.Schedule.IsStrip ? null : new FixingCalendar(contract, market.State).LastDay);
        if (contract.PaymentLag > 0 && payment?.Date is { } day)
        {
            payment = market.State.BusinessDaysAfter(day, contract.PaymentLag, contract.Underlyings);
        }

        return payment is { } time ? terms.Discount.Read(row, Math.Max(row.YearsTo(time), 0))?.Rate : terms.Discount.ReadRate(row);
    }

    private bool HasWindow(TableRow row) => window.IsGiven(row) || Array.Exists(legs, leg => leg.Window.IsGiven(row));

    private Leg ReadLeg(TableRow row, int index, double weight, bool needsVol, List<string> warnings)
    {
        var leg = legs[index].Read(row, weight, needsVol, warnings);
        return HasAverages && legs[index].Window.Read(row, window) is var (first, last)
            ? leg.WithAverage(first, last, strips.DaysIn(row))
            : leg;
    }

    private int CountFilledLegs(TableRow row, List<string> warnings)
    {
        var filled = 0;
        for (var i = 0; i < Legs; i++)
        {
            if (legs[i].IsFilled(row))
            {
                filled = filled == i ? i + 1 : throw EmptyLeg(filled + 1, Invariant($"leg {i + 1} is filled in"));
            }
            else
            {
                legs[i].WarnOfLoneContract(row, warnings);
            }
        }

        return filled > 0 ? filled : throw EmptyLeg(1, "an option needs a leg");
    }

    /// <summary>A leg of zero weight is not read, unless all are: the kernel then needs the first to price a constant.</summary>
    private ValueList<Leg> ReadLegs(TableRow row, bool needsVols, List<string> warnings)
    {
        var read = new Leg[CountFilledLegs(row, warnings)];
        for (var i = 0; i < read.Length; i++)
        {
            read[i] = legs[i].Weight(row) is not 0 and var weight ? ReadLeg(row, i, weight, needsVols, warnings) : new(0);
        }

        read[0] = Array.TrueForAll(read, leg => leg.Weight == 0) ? ReadLeg(row, 0, 0, needsVols, warnings) : read[0];
        return new(read);
    }
}
