using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The formula that a vol belongs to.</summary>
internal enum VolModel
{
    /// <summary>Black's: the vol is a share of the price, and forwards and strikes are positive.</summary>
    Black,

    /// <summary>Bachelier's: the vol is in price units, and forwards and strikes have either sign, as a spread's do.</summary>
    Normal,
}

/// <summary>A vanilla option's present value, with all that its vol depends on.</summary>
internal sealed record OptionPrice(OptionType Type, double Forward, double Strike, double Expiry, double Price, double DiscountFactor)
{
    private delegate int Inversion(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses);

    /// <summary>The spellings of a column of prices.</summary>
    public static string[] Names => ["price", "premium"];

    public static bool IsInTheMoneyAt(OptionType type, double forward, double strike) =>
        type == OptionType.Call ? strike < forward : strike > forward;

    /// <summary>Opens a file with the columns <c>type, expiry, rate, forward, strike</c> and <c>price</c>.</summary>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static RowFile<OptionPrice> Open(string path, VolModel model = VolModel.Black, ReadOptions? options = null)
    {
        var isKnown = ColumnName.AnyOf([.. TermsColumns.Names, "forward", "spot", "yield", "price"]);
        return new(TableReader.Open(path, options, isKnown), "expiry, forward, strike and price", header => new Columns(header, model));
    }

    /// <summary>The vols of a batch, on the vector path. An error speaks of present values, as the file gave them.</summary>
    public static Result<double>[] ImpliedVols(IEnumerable<OptionPrice> prices, VolModel model = VolModel.Black)
    {
        OptionPrice[] all = [.. prices];
        Inversion invert = model == VolModel.Black ? Black.ImpliedVolInto : Bachelier.ImpliedVolInto;
        var vols = new double[all.Length];
        var statuses = new Status[all.Length];
        invert(
            Array.ConvertAll(all, quote => quote.Type),
            Array.ConvertAll(all, quote => quote.Forward),
            Array.ConvertAll(all, quote => quote.Strike),
            Array.ConvertAll(all, quote => quote.Price / quote.DiscountFactor),
            Array.ConvertAll(all, quote => quote.Expiry),
            vols,
            statuses);
        return [.. all.Select((quote, i) => statuses[i] == Status.Ok ? new Result<double>(vols[i]) : new(quote.Explain(statuses[i])))];
    }

    private Fault Explain(Status status)
    {
        var (ceilingName, ceiling) = Type == OptionType.Call ? ("forward", Forward) : ("strike", Strike);
        return new("price", Invariant($"{Price}"), status switch
        {
            Status.PriceBelowIntrinsic =>
                "must be at least the discounted intrinsic value, "
                    + Invariant($"{DiscountFactor * Bachelier.Price(Type, Forward, Strike, vol: 0, Expiry):G10}"),
            Status.PriceAboveMaximum => Invariant($"must be below the discounted {ceilingName}, {DiscountFactor * ceiling:G10}"),
            Status.InvalidForward or Status.InvalidStrike => "has a Black vol only on a positive forward and strike",
            _ => "must have a finite undiscounted value",
        });
    }

    private sealed class Columns : IRowLayout<OptionPrice>
    {
        private readonly TermsColumns terms;
        private readonly ForwardColumns forward;
        private readonly Column price;
        private readonly bool isLognormal;

        public Columns(Header header, VolModel model)
        {
            isLognormal = model == VolModel.Black;
            terms = new(header);
            forward = new(header, "");
            price = header.Require(Names);
            header.Require(ColumnNames.Strike);
            if (!forward.Forward.IsPresent && !forward.Spot.IsPresent)
            {
                throw header.Lacks("forward", "forward", "spot");
            }
        }

        public int Legs => 1;

        public OptionPrice Read(TableRow row, string id, List<string> warnings)
        {
            var given = terms.Read(row);
            return new(
                given.Type,
                forward.Read(row, isLognormal)?.Forward(given) ?? throw forward.Missing(),
                isLognormal ? row.Positive(terms.Strike) : given.Strike ?? throw row.Missing(terms.Strike),
                given.Expiry > 0 ? given.Expiry : throw row.Broken(terms.Expiry, "must be positive for a price to have a vol"),
                row.Number(price) ?? throw row.Missing(price),
                given.Discount.Factor);
        }
    }
}
