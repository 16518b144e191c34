namespace Pricing.MarketData;

/// <summary>An option on one or two legs, with the model to price it under.</summary>
internal sealed record ModelCase(Model Model, SpreadOption Option, double[] Forwards, double Quantity, double DiscountFactor)
{
    public bool HasExactPrice { get; } = Model.HasExactPrice(Option, Forwards);

    /// <summary>Opens a file of book rows with a model in place of their vols.</summary>
    /// <exception cref="InputException">The file as a whole is unusable.</exception>
    public static RowFile<ModelCase> Open(string path, ReadOptions? options = null)
    {
        var isKnown = ColumnName.AnyOf([.. TermsColumns.Names, .. ModelColumns.Names, "forward_1", "forward_2", "spot_1", "spot_2"]);
        return new(TableReader.Open(path, options, isKnown), "expiry, forward_1, v0 and nu", header => new Columns(header));
    }

    private sealed class Columns : IRowLayout<ModelCase>
    {
        private readonly TermsColumns terms;
        private readonly SizeColumns size;
        private readonly ModelColumns model;
        private readonly StyleColumns styles;
        private readonly StripColumns strips;
        private readonly WindowColumns[] windows;
        private readonly ForwardColumns[] forwards;
        private readonly Column[] weights, thirdLeg;

        public Columns(Header header)
        {
            terms = new(header);
            size = new(header);
            model = new(header);
            styles = new(header);
            strips = new(header);
            windows = [new(header, ""), new(header, "_1"), new(header, "_2")];
            forwards = [new(header, "_1"), new(header, "_2")];
            weights = [header.Find("weight_1"), header.Find("weight_2")];
            thirdLeg = [header.Find("forward_3"), header.Find("spot_3")];

            // A calibration's output is a cases file.
            header.Accept(header.Find("rms_error").IsPresent ? ["rms_error", "max_error", "status", "message"] : []);
            if (!forwards[0].Forward.IsPresent && !forwards[0].Spot.IsPresent)
            {
                throw header.Lacks("forward_1", "forward_1", "spot_1");
            }
        }

        public int Legs => 2;

        public void RefuseStrays(TableReader table) => StrayColumns.Refuse(table, hasSize: true);

        public ModelCase Read(TableRow row, string id, List<string> warnings)
        {
            RefuseWhatNoModelPrices(row);
            var given = terms.Read(row);
            var legs = forwards[1].IsGiven(row) || !row.IsMissing(weights[1]) || model.GivesSecondLeg(row) ? 2 : 1;
            var levels = Array.ConvertAll(forwards[..legs], leg => leg.Read(row)?.Forward(given) ?? throw leg.Missing());
            var strike = given.Strike ?? (legs == 2 ? 0 : throw row.Missing(terms.Strike));
            var signedWeights = weights[..legs].Select((weight, leg) => row.Fraction(weight) ?? (leg == 0 ? 1 : -1));
            var option = SpreadOption.FromWeights(given.Expiry, strike, signedWeights, given.Type);
            return new(model.Read(row, legs, warnings), option, levels, size.Read(row, Payoff.Spread), given.Discount.Factor);
        }

        private void RefuseWhatNoModelPrices(TableRow row)
        {
            if (Array.Find(thirdLeg, column => !row.IsMissing(column)) is { } extra)
            {
                throw row.Broken(extra, "must be empty, since a case has at most two legs. The library takes any number");
            }

            if (Array.Exists(windows, window => window.IsGiven(row)))
            {
                throw Require.Unsupported("an average", "cannot be a case. The library simulates one with Model.SimulateAverage");
            }

            if (styles.Read(row, isAveraged: false) != Payoff.Spread)
            {
                throw row.Broken(styles.PayoffColumn, "a case must be a call or put on a spread");
            }

            if (styles.IsAmerican(row))
            {
                throw Require.Unsupported("style", "must be european in a case");
            }

            if (strips.Read(row) is not null)
            {
                throw Require.Unsupported("strip", "must be empty, since a case is one option");
            }
        }
    }
}
