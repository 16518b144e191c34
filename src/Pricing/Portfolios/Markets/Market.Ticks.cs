using Pricing.Portfolios;

namespace Pricing;

// Live use: one new forward, vol or mark.
public sealed partial record Market
{
    /// <summary>The market with a new forward. Smiles move with it, and the dependence that marks set is held.</summary>
    /// <param name="underlying">A contract, or an asset that has none. An asset's later forwards move as its nearest does.</param>
    /// <param name="forward">The new price.</param>
    /// <exception cref="ArgumentException">The market has no such price.</exception>
    public Market WithForward(Underlying underlying, double forward)
    {
        var asset = State.PricesOf(Require.Given(underlying));
        var quoted = State.Scenario.Unmoved(Require.Finite(forward), underlying);
        if (underlying.Contract is not { } month)
        {
            return asset.Contracts.IsEmpty ? WithSmilesMoved(underlying, AtForward) : throw NeedsAContract(asset);
        }

        return asset.FutureOf(month) is { } future
            ? Moved(asset.WithListing(month, listing => listing with { Future = future with { Forward = quoted } }))
            : WithSmilesMoved(underlying, AtForward);

        Smile AtForward(Smile smile, Smile main) =>
            smile.WithForward(main.IsNormal ? smile.Forward - main.Forward + quoted : smile.Forward / main.Forward * quoted);
    }

    /// <summary>The market with a new vol at the money. Every quote moves by as much, and the dependence that marks set is held.</summary>
    /// <param name="underlying">A contract that has options, or an asset that has smiles of its own.</param>
    /// <param name="vol">That of the contract's own options, or of the asset's nearest smile.</param>
    /// <exception cref="ArgumentException">The market has no such smile, or the vol is negative.</exception>
    public Market WithVol(Underlying underlying, double vol)
    {
        var quoted = Require.NonNegative(vol) - State.Scenario.VolShiftOf(Require.Given(underlying));
        return WithSmilesMoved(underlying, (smile, main) => smile.Shifted(quoted - main.Vol(0)));
    }

    /// <summary>The market with one more mark, in place of any that has its id or its contract. See <see cref="WithMarks"/>.</summary>
    /// <exception cref="ArgumentException">A leg of the mark names no underlying.</exception>
    public Market WithMark(Mark mark) =>
        Require.Given(mark).Id is { } id ? Without(old => old.Id == id).WithMarks([mark]) : WithMarks([mark]);

    /// <summary>
    /// The market with more quotes on spreads, in place of any earlier ones on the same contracts. They set the dependence of every option
    /// in their family that has no correlation of its own. If prices have moved since the earlier marks came, those first move with them.
    /// </summary>
    /// <exception cref="ArgumentException">A mark's leg names no underlying.</exception>
    public Market WithMarks(IEnumerable<Mark> marks)
    {
        Mark[] added = [.. marks.Select(mark => Require.Given(mark))];
        if (Array.Find(added, mark => mark.Assets is null) is { } nameless)
        {
            throw Require.Refused(nameless.Name, "must name the asset of each leg");
        }

        var replaced = added.Select(mark => mark.Contract).ToHashSet();
        var kept = StaleMarks.CarriedTo(State, State.Marks.Where(mark => !replaced.Contains(mark.Contract)));
        return new(State with { Marks = new([.. kept, .. added]), MarkedIn = null });
    }

    /// <summary>The market without the marks that have this id.</summary>
    /// <exception cref="ArgumentException">None has.</exception>
    public Market WithoutMark(string id) => Marks.Any(mark => mark.Id == Require.Given(id))
        ? Without(mark => mark.Id == id)
        : throw Require.Broken(nameof(id), Wording.Quoted(id), "no mark of the market has it");

    /// <summary>The market without the marks on this contract.</summary>
    /// <exception cref="ArgumentException">It has none.</exception>
    public Market WithoutMark(Contract contract) => Marks.Any(mark => mark.Contract == contract)
        ? Without(mark => mark.Contract == contract)
        : throw Require.Refused(nameof(contract), "has no mark in the market", FaultKind.NotInMarket);

    private static FaultException NeedsAContract(AssetData asset) =>
        Require.Refused("contract", $"must be given, since {asset.Name} is quoted by contract", FaultKind.NotInMarket);

    private Market Without(Func<Mark, bool> isDropped) =>
        Adding(state => state with { Marks = state.Marks.Where(mark => !isDropped(mark)).ToValueList() });

    private Market Moved(AssetData asset) => new(State.HoldingMarks().With(asset));

    /// <param name="name">An asset or a contract with smiles of its own.</param>
    /// <param name="move">Changes each of them, given the one that stands for all.</param>
    private Market WithSmilesMoved(Underlying name, Func<Smile, Smile, Smile> move)
    {
        var asset = State.PricesOf(name);
        if (name.Contract is not { } month)
        {
            var whole = asset.Contracts.Values.All(listing => listing.Smiles is null) ? asset.Smiles : throw NeedsAContract(asset);
            return Moved(asset with { Smiles = MovedFrom(whole, 0) });
        }

        var own = asset.ListingOf(month).Smiles;
        return Moved(asset.WithListing(month, listing => listing with { Smiles = MovedFrom(own, ^1) }));

        SmileSource MovedFrom(SmileSource? source, Index main)
        {
            var smiles = source?.Quoted.Smiles ?? throw Require.Refused($"{name}", "has no smile of its own", FaultKind.NotInMarket);
            return source.WithQuoted(Surface.FromSmiles(smiles.Select(smile => move(smile, smiles[main]))));
        }
    }
}
