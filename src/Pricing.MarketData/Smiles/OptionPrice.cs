using static System.FormattableString;

namespace Pricing.MarketData;

/// <summary>The formula that a vol belongs to.</summary>
public enum VolModel
{
    /// <summary>Black's: the vol is a share of the price, and forwards and strikes are positive.</summary>
    Black,

    /// <summary>Bachelier's: the vol is in price units, and forwards and strikes have either sign, as a spread's do.</summary>
    Normal,
}

/// <summary>A vanilla option's present value, with all that its vol depends on.</summary>
public sealed class OptionPrice
{
    private readonly OptionType type;
    private readonly double forward, strike, expiry, price, discountFactor;

    internal OptionPrice(OptionType type, double forward, double strike, double expiry, double price, double discountFactor)
    {
        this.type = type;
        this.forward = forward;
        this.strike = strike;
        this.expiry = expiry;
        this.price = price;
        this.discountFactor = discountFactor;
    }

    private delegate int Inversion(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses);

    internal bool IsInTheMoney => type == OptionType.Call ? strike < forward : strike > forward;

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
        Inversion invert = Require.Defined(model) == VolModel.Black ? Black.ImpliedVolInto : Bachelier.ImpliedVolInto;
        var vols = new double[all.Length];
        var statuses = new Status[all.Length];
        invert(
            Array.ConvertAll(all, quote => quote.type),
            Array.ConvertAll(all, quote => quote.forward),
            Array.ConvertAll(all, quote => quote.strike),
            Array.ConvertAll(all, quote => quote.price / quote.discountFactor),
            Array.ConvertAll(all, quote => quote.expiry),
            vols,
            statuses);
        return [.. all.Select((quote, i) => statuses[i] == Status.Ok ? new Result<double>(vols[i]) : new(quote.Explain(statuses[i])))];
    }

    private Fault Explain(Status status)
    {
        var (ceilingName, ceiling) = type == OptionType.Call ? ("forward", forward) : ("strike", strike);
        return new("price", Invariant($"{price}"), status switch
        {
            Status.PriceBelowIntrinsic =>
                "must be at least the discounted intrinsic value, "
                    + Invariant($"{discountFactor * Bachelier.Price(type, forward, strike, vol: 0, expiry):G10}"),
            Status.PriceAboveMaximum => Invariant($"must be below the discounted {ceilingName}, {discountFactor * ceiling:G10}"),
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
            price = header.Require("price");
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
