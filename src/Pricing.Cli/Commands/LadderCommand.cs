using System.CommandLine;

namespace Pricing.Cli;

/// <summary><c>pricing ladder</c>: a quote sheet for options on two assets, by every method.</summary>
internal sealed class LadderCommand : Subcommand
{
    /// <summary>A ladder over ratios is on this much of each asset, at its forward.</summary>
    private const double Notional = 100;

    /// <summary>Two files whose years to one day differ by this much were quoted on different days.</summary>
    private const double HalfADay = 0.5 / LadderMarket.DaysPerYear;

    private readonly LegOptions[] legs = [new(1), new(2)];
    private readonly MarketOptions markets = new();
    private readonly ChainOptions chains = new();
    private readonly Option<Moment?> expiry = Declare.Time("--expiry", "The expiry. It is required.");
    private readonly CorrelationOptions correlation = new();
    private readonly Option<NumberList?> ratios = NumberList.Option(
        "--ratios", "The ratios, as 0.9,1,1.1 or 0.9:1.1:0.05. The default is auto.");
    private readonly Option<NumberList?> strikes = NumberList.Option(
        "--strikes", "Strikes in place of ratios, as -5,0,5 or -5:10:2.5 or auto.");
    private readonly Option<(double, double)?> weights = NumberList.Weights("How many of each asset.");
    private readonly Option<OptionType?> type = Declare.Choice<OptionType>("--type", "The default is call.", ["call", "put"]);
    private readonly Option<double?> rate = Declare.Number(
        "--rate", "The continuously compounded rate. By default the files' discount factors are used.", -1, 1);
    private readonly MethodOptions method = new();
    private readonly Option<bool> all =
        Declare.Flag("--all", "Put every method and the working in the table. Other formats always have them.");
    private readonly Option<string> report = Declare.Text(
        "--report", "FILE.html", "Also write one self-contained page with the table and plots.");

    public LadderCommand()
        : base("ladder", "Price a ladder of options on two assets, with their normal vols and deltas.") =>
        Takes(
        [
            legs[0].File, legs[1].File, expiry, .. correlation.Symbols, ratios, strikes, weights, type, rate, .. legs[0].Symbols,
            .. legs[1].Symbols,
            .. method.Symbols, .. markets.Symbols, .. chains.Symbols, all, report,
        ]);

    public override string Details => """
        Give one of --correlation, --histories and --quote, unless the market has marks or a correlation for the pair.

        A call pays
          over ratios    max(W1*S1 - ratio*W2*S2, 0), by default on 100 of each forward
          over strikes   max(W1*S1 - W2*S2 - strike, 0), by default on 1 of each asset

        Prints for each ratio or strike:
          price                     the present value under --method, which is joint by default
          normal_vol, delta_i       the spread's normal vol at that price, and its deltas
          price_lower, price_upper  the interval due to the correlation, or to the marks' bids and asks
          a_star, optimal           the paper's weight a*, and its price
        and with --all:
          atm ... copula, joint     each method's present value
          gap                       the highest of them less the lowest
          model_risk                the gap between shared-vol and copula
          bound_lower, bound_upper  the least and the most that the two smiles allow
          a, lookup_strike_i, vol_i where the convention read each smile

        Examples:
          pricing ladder ndx.csv rut.csv --expiry 2023-03-17 --correlation 0.85 --report sheet.html
          pricing ladder brent.csv wti.csv --expiry 0.5 --strikes 0:8:1 --histories b.csv w.csv --step 5
          pricing ladder ndx.csv rut.csv --expiry 2023-03-17 --quote 3.1 --quote-at 1
          pricing ladder --market today --asset-1 CL --contract-1 M25 --asset-2 CL --contract-2 Z25 --expiry 2025-05-19 --strikes auto
        """;

    public override int Run(Invocation call)
    {
        var when = call.Get(expiry) ?? throw new UsageException("--expiry is required: a date such as 2027-03-19, or a number of years.");
        correlation.Check(call, markets.Paths(call).Any());
        var levels = Levels(call);
        using var page = call.Get(report) is { } path ? call.CreateFile(path) : null;

        List<string> notes = [];
        void Note(string note)
        {
            if (!notes.Contains(note))
            {
                notes.Add(note);
                call.Note(note);
            }
        }

        var options = call.ReadOptions with { OnNote = Note };
        var market = markets.NameAMarket(call) ? markets.Read(call, call.Get(markets.Folder), options) : null;
        var reader = new LadderMarket(when, call.Get(markets.Fit) ?? SmileFit.Auto, options, stated => chains.AddTo(stated, call));
        var x = legs[0].Read(call, reader, market, call.Get(rate));
        var (terms, discounting) = Terms(call, x, legs[1].Read(call, reader, market, call.Get(rate)), market is not null);
        var marked = MarkedLadder.Find(call, terms, market ?? MarkedLadder.MarketOf(terms, markets.MarksFile(call), options), when);
        var main = method.Read(call) ?? Method.Usual;
        var ofMarket = market?.CorrelationOf(x.Underlying, terms.Y.Underlying, when);
        var view = correlation.View(call, terms, main, marked, ofMarket, Note);
        var ladder = new Ladder(terms, view, main, levels is [] ? terms.UsualRungs(view.For(main)!.Value) : levels, call.Cancellation);

        var facts = Facts(ladder, when, discounting);
        Array.ForEach(facts, fact => call.Note($"{fact.Name.ToLowerInvariant()}: {fact.Text}."));
        page?.WriteWhole(LadderPage.Render(ladder, facts, notes.Select(note => WithoutFolders(note, call))));
        return Print(call, ladder, isWhole: call.Get(all) || call.Format != OutputFormat.Table);
    }

    private static (string Name, string Text)[] Facts(Ladder ladder, Moment when, string discounting)
    {
        var terms = ladder.Terms;
        (string, string)[] day = (terms.X.Day ?? terms.Y.Day) is { } known ? [("As of", Dates.Iso(known))] : [];
        return
        [
            ("Payoff", terms.Payoff),
            .. day,
            ("Expiry", when.Date is null ? Dates.Describe(when) : $"{when}, in {terms.Expiry:G6} years"),
            ("Forwards", $"{terms.X.Name} at {terms.X.Smile.Forward:G7}, {terms.Y.Name} at {terms.Y.Smile.Forward:G7}"),
            ("Discount factor", $"{terms.DiscountFactor:G6}, {discounting}"),
            ("Correlation", ladder.Correlation.Source),
            ("Interval", $"for {ladder.Main.Name}, {ladder.Correlation.IntervalMeaning}"),
        ];
    }

    private static int Print(Invocation call, Ladder ladder, bool isWhole)
    {
        var columns = isWhole ? LadderColumn.All(ladder) : LadderColumn.Leading(ladder);
        using var records = call.OpenRecords([.. columns.Select(column => column.Name), "status", "message"]);
        foreach (var rung in ladder.Rungs)
        {
            Array.ForEach(columns, column => records.Number(column.Value(rung)));

            // Only the main method's failure is the rung's error.
            var failure = ladder.Price(rung, ladder.Main) is null ? Array.Find(rung.Remarks, said => said.Method == ladder.Main) : null;
            var shown = rung.Remarks.Where(said => isWhole || said.Method == ladder.Main || said.Method == Method.Optimal);
            var topics = shown.Where(said => said != failure).GroupBy(said => said.Topic);
            records.End([.. topics.Select(Remark.Summary)], failure is null ? null : Remark.Summary([failure]));
        }

        return records.Complete();
    }

    /// <summary>The page is for sending on, and the sender's folders are no part of it.</summary>
    private string WithoutFolders(string note, Invocation call) =>
        legs.Select(leg => call.GetIfGiven(leg.File)).Concat(correlation.Files(call)).Concat(markets.Paths(call)).OfType<string>()
            .Where(path => Path.GetDirectoryName(path) is { Length: > 0 })
            .Aggregate(
                note,
                (text, path) => text.Replace(path, Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), StringComparison.Ordinal));

    /// <summary>The rungs that the user listed; none stands for the usual ones.</summary>
    private double[] Levels(Invocation call) => (call.Get(ratios)?.Levels, call.Get(strikes)?.Levels) switch
    {
        (not null, not null) => throw new UsageException("give --ratios or --strikes, not both."),
        ([<= 0 and var lowest, ..], _) => throw new UsageException($"--ratios has {lowest}, but a ratio must be positive."),
        var (listedRatios, listedStrikes) => listedRatios ?? listedStrikes ?? [],
    };

    private (LadderTerms Terms, string Discounting) Terms(Invocation call, LadderLeg x, LadderLeg y, bool hasMarket)
    {
        if (Math.Abs(x.Smile.Expiry - y.Smile.Expiry) > HalfADay)
        {
            throw new UsageException(
                $"the expiry is {365 * x.Smile.Expiry:F0} days away in FILE1 and {365 * y.Smile.Expiry:F0} in FILE2, "
                    + "so they were quoted on different days. " +
                "For chains, give --as-of to count both from one day; for smiles files, give --expiry in years.");
        }

        // Two chains of one day may be quoted, or may settle, at different hours. The first one's time serves both.
        if (Math.Abs(x.Smile.Expiry - y.Smile.Expiry) > Surface.SameExpiry)
        {
            y = y with { Smile = Surface.FromSmiles([y.Smile]).At(x.Smile.Expiry, y.Smile.Forward) };
        }

        var isOverStrikes = call.Get(strikes) is not null;
        if (!isOverStrikes && Math.Min(x.Smile.Forward, y.Smile.Forward) <= 0)
        {
            throw new UsageException("a ladder over ratios needs two positive forwards. Give --strikes.");
        }

        var (weightX, weightY) = call.Get(weights) ?? (isOverStrikes ? (1, 1) : (Notional / x.Smile.Forward, Notional / y.Smile.Forward));

        // A file's factor of exactly 1 comes from futures-style margining, and says nothing of the rate.
        double? Informative(LadderLeg leg) => leg.DiscountFactor == 1 && !hasMarket ? null : leg.DiscountFactor;
        var (discount, discounting) = (call.Get(rate), Informative(x), Informative(y)) switch
        {
            ({ } given, _, _) => (Carry.DiscountFactor(given, x.Smile.Expiry), "from --rate"),
            (_, { } first, { } second) when hasMarket && first == second => (first, "from the market's rates"),
            (_, { } first, { } second) => (Math.Sqrt(first * second), "the mean from the two files"),
            (_, null, null) => (1, "since neither the files nor --rate give one"),
            var (_, first, second) => (first ?? second!.Value, $"from the file of {(first is null ? y : x).Name}"),
        };

        // A book writes the short leg's weight with its sign, so both 1,1 and 1,-1 mean the spread.
        return (new(x, y, call.Get(type) ?? OptionType.Call, isOverStrikes, weightX, Math.Abs(weightY), discount), discounting);
    }
}
