namespace Pricing.Portfolios;

/// <summary>Values a book again after each of some scenarios, and sums the outcomes by group and currency.</summary>
/// <param name="book">The positions as they were valued. Those without a value take no part.</param>
/// <param name="market">The market of those values.</param>
/// <param name="method">Their method.</param>
internal sealed class Revaluation(IReadOnlyList<PositionValue> book, MarketState market, Method? method)
{
    /// <summary>
    /// A few ladders go through many scenarios before the next few do. A fit serves every move of the forwards, and so it is used up while
    /// it is still kept, however many laws the book has.
    /// </summary>
    private const int LaddersAtOnce = 32, ScenariosAtOnce = 128;

    /// <summary>Of groups times scenarios. Each takes 16 bytes at the least.</summary>
    private const int MostSums = 20_000_000;

    private readonly string?[] currencies = [.. book.Select(value => value.Currency).Distinct()];

    /// <summary>What the positions with a value are on.</summary>
    public IReadOnlyCollection<Underlying> Names { get; } =
    [
        .. book.Where(value => value.Fault is null)
            .SelectMany(value => value.Position.Contract.CountedLegs)
            .Select(leg => leg.Underlying)
            .OfType<Underlying>()
            .Distinct(),
    ];

    /// <inheritdoc cref="ShiftedMarket.CheckedIn"/>
    public Scenario Checked(Scenario scenario) => Require.Given(scenario).CheckedIn(market, Names, currencies);

    /// <summary>Scenario by scenario, the results of <see cref="Run"/>.</summary>
    public ValueList<ScenarioValue> Stress(Scenario[] scenarios, IEnumerable<string>? groups, Job job)
    {
        var sums = Run(Array.ConvertAll(scenarios, Checked), groups, job);
        return scenarios.SelectMany((scenario, index) => sums.Select(each => each.After(scenario, index))).ToValueList();
    }

    /// <summary>The sums of each group and currency, in the order of their first positions. A book of no value has one, of zeros.</summary>
    /// <param name="scenarios">The scenarios.</param>
    /// <param name="groups">A name for each position, or null to keep them together.</param>
    /// <param name="job">The run.</param>
    /// <exception cref="ArgumentException">There is not one name for each position, or there are too many sums.</exception>
    public GroupOutcomes[] Run(Scenario[] scenarios, IEnumerable<string>? groups, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        var pricer = job.Pricer(method, market);
        var sumsOf = SumsByPlace(groups, scenarios.Length);
        StrikeLadder[][] batches = [.. StrikeLadder.In(book).Chunk(LaddersAtOnce)];
        for (var first = 0; first < scenarios.Length; first += ScenariosAtOnce)
        {
            MarketState[] markets = [.. scenarios.Skip(first).Take(ScenariosAtOnce).Select(scenario => market.After(scenario))];
            var part = job.Part(first, scenarios.Length, taken: markets.Length);
            foreach (var (batch, ladders) in batches.Index())
            {
                var outcomes = part.Part(batch, batches.Length).Map(
                    markets.Length * ladders.Length,
                    chunk: 1,
                    i => Reprice(ladders[i % ladders.Length], markets[i / ladders.Length], pricer));
                for (var i = 0; i < outcomes.Length; i++)
                {
                    Add(ladders[i % ladders.Length], outcomes[i], first + i / ladders.Length, sumsOf);
                }
            }
        }

        GroupOutcomes[] sums = [.. sumsOf.OfType<GroupOutcomes>().Distinct()];
        return sums is [] ? [new(group: null, currency: null, scenarios.Length)] : sums;
    }

    private GroupOutcomes?[] SumsByPlace(IEnumerable<string>? groups, int scenarios)
    {
        string?[] names = groups is null ? new string?[book.Count] : [.. groups.Select(group => Require.Given(group))];
        Require.Length(names.Length, book.Count, nameof(groups));
        var members = Enumerable.Range(0, book.Count)
            .Where(place => book[place].Fault is null)
            .ToLookup(place => (Group: names[place], book[place].Currency));
        Require.Within((double)members.Count * scenarios, 0, MostSums, "the number of groups times that of scenarios");

        var sumsOf = new GroupOutcomes?[book.Count];
        foreach (var places in members)
        {
            var sums = new GroupOutcomes(places.Key.Group, places.Key.Currency, scenarios);
            foreach (var place in places)
            {
                sumsOf[place] = sums;
            }
        }

        return sumsOf;
    }

    private static Repriced[] Reprice(StrikeLadder ladder, MarketState shifted, ClaimPricer pricer) => ladder.Reprice(position =>
    {
        pricer.Cancellation.ThrowIfCancellationRequested();
        return Appraisal.Of(position, shifted, pricer);
    });

    private void Add(StrikeLadder ladder, Repriced[] outcomes, int scenario, GroupOutcomes?[] sumsOf)
    {
        for (var rung = 0; rung < outcomes.Length; rung++)
        {
            foreach (var place in ladder.Holders[rung])
            {
                sumsOf[place]!.Add(scenario, place, book[place], outcomes[rung]);
            }
        }
    }
}
