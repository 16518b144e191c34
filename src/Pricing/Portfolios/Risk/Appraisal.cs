using Pricing.Formulas;

namespace Pricing.Portfolios;

/// <summary>The present value of one unit of a contract: the sum over its claims.</summary>
internal sealed class Appraisal
{
    // Claims that are worth handing to another core together.
    private const int QuickChunk = 256, SlowChunk = 2;

    private Appraisal(Result<Resolution> resolved, ReadOnlySpan<Result<ClaimValue>> values, ClaimPricer pricer)
    {
        Fault = resolved.Fault;
        if (!resolved.IsOk)
        {
            return;
        }

        var resolution = resolved.Value;
        Claims = resolution.Claims;
        Values = new ClaimValue[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            MethodName ??= Claims[i].Form.MethodName(pricer);
            Fault ??= values[i].Fault is { } fault ? Dated(fault, Claims[i]) : null;
            Values[i] = values[i].IsOk ? values[i].Value : new(0, []);
            Price += Values[i].Price;
        }

        Warnings = GatherWarnings();
        Greeks = Fault is null && Values[0].Greeks is not null ? SumGreeks(resolution) : null;
    }

    /// <summary>Why there is no value. The rest then means nothing, but for the method and the warnings.</summary>
    public Fault? Fault { get; }

    public double Price { get; }

    /// <summary>On all the contract's legs.</summary>
    public Greeks? Greeks { get; }

    public string? MethodName { get; }

    /// <summary>With legs counted among all the contract's.</summary>
    public ValueList<Warning> Warnings { get; } = ValueList<Warning>.Empty;

    public Claim[] Claims { get; } = [];

    public ClaimValue[] Values { get; } = [];

    /// <summary>Values one position's contract on this thread, without Greeks.</summary>
    public static Appraisal Of(Position position, MarketState market, ClaimPricer pricer)
    {
        var resolved = Result.Of((position, market, pricer), static of => of.pricer.Resolve(of.position, of.market));
        return new(resolved, resolved.IsOk ? pricer.ValueAll(resolved.Value.Claims, sticky: null) : [], pricer);
    }

    /// <summary>
    /// Values many contracts, a chunk for each core at a time. In larger batches the claims outlive the collector's young generations,
    /// and a large book takes two thirds more memory.
    /// </summary>
    /// <param name="count">The number of contracts.</param>
    /// <param name="resolve">Resolves one.</param>
    /// <param name="pricer">Values the claims.</param>
    /// <param name="sticky">What the Greeks hold smiles by, or null for no Greeks.</param>
    /// <param name="job">The run.</param>
    public static IEnumerable<Appraisal> All(int count, Func<int, Resolution> resolve, ClaimPricer pricer, Sticky? sticky, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        return Enumerable.Range(0, count)
            .Chunk(QuickChunk * Math.Min(job.Threads, Environment.ProcessorCount))
            .SelectMany(batch => Batch(batch, resolve, pricer, sticky, job.Part(batch[0], count, taken: batch.Length)));
    }

    /// <summary>It is the claims that are shared out between the cores, so one long strip uses every core too.</summary>
    private static Appraisal[] Batch(int[] indices, Func<int, Resolution> resolve, ClaimPricer pricer, Sticky? sticky, Job job)
    {
        var resolved = job.Quietly().Map(indices.Length, QuickChunk, i => Result.Of(indices[i], resolve));
        var starts = new int[resolved.Length + 1];
        List<Claim> claims = new(resolved.Length);
        for (var i = 0; i < resolved.Length; i++)
        {
            claims.AddRange(resolved[i].IsOk ? resolved[i].Value.Claims.AsSpan() : []);
            starts[i + 1] = claims.Count;
        }

        Claim[][] chunks = [.. claims.Chunk(claims.Exists(claim => claim.Form.IsSlow(pricer)) ? SlowChunk : QuickChunk)];
        var byChunk = job.Map(chunks.Length, chunk: 1, i => pricer.ValueAll(chunks[i], sticky));
        var values = byChunk is [var only] ? only : [.. byChunk.SelectMany(chunk => chunk)];
        return job.Quietly()
            .Map(resolved.Length, QuickChunk, i => new Appraisal(resolved[i], values.AsSpan(starts[i]..starts[i + 1]), pricer));
    }

    private static bool HasEachLegOnce(Claim claim)
    {
        for (var i = 0; i < claim.Legs.Length; i++)
        {
            if (claim.Legs[i].Place != i)
            {
                return false;
            }
        }

        return true;
    }

    private static Fault Dated(Fault fault, Claim claim) =>
        claim.Day is { } day ? fault.Within($"for the option of {Moment.Iso(day)}") : fault;

    /// <summary>A strip says each kind of thing once for each leg, with how many of its options it is true of.</summary>
    private ValueList<Warning> GatherWarnings()
    {
        List<(Warning Warning, Claim Claim)>? found = null;
        for (var i = 0; i < Claims.Length; i++)
        {
            if (Claims[i].Warnings.Length + Values[i].Warnings.Count > 0)
            {
                var claim = Claims[i];
                var all = claim.Warnings.Concat(Values[i].Warnings.Select(warning => warning.Renumbered(claim.Places)));
                (found ??= []).AddRange(all.Select(warning => (warning, claim)));
            }
        }

        if (found is null)
        {
            return ValueList<Warning>.Empty;
        }

        return Claims[0].Day is null
            ? new([.. found.Select(item => item.Warning).Distinct()])
            : new(
                [.. found.GroupBy(item => Topic(item.Warning))
                    .Select(same => Summary(same.First().Warning, [.. same.Select(item => item.Claim.Day).Distinct()]))]);
    }

    /// <summary>The market's warnings name a contract or a file, and each is worth saying.</summary>
    private static (WarningKind, int?, string?) Topic(Warning warning) =>
        (warning.Kind, warning.Leg, warning.Kind is WarningKind.BorrowedSmile or WarningKind.DoubtfulData ? warning.Message : null);

    private static Warning Summary(Warning first, DateOnly?[] days) =>
        first.WithRemark(
            $"on {(Moment?)days[0]}" + (days.Length > 1 ? $", and the like on {Wording.Counted(days.Length - 1, "more day")}" : ""));

    private Greeks SumGreeks(Resolution resolution)
    {
        if (Values is [{ Greeks: { } only }] && only.Legs == resolution.Legs && HasEachLegOnce(Claims[0]))
        {
            return only.WithWarnings(Warnings);
        }

        var table = new GreeksTable(resolution.Legs);
        foreach (var (claim, value) in Claims.Zip(Values))
        {
            table.Add(value.Greeks!.WithWarnings(ValueList<Warning>.Empty).SpreadOver(resolution.Legs, claim.Places), 1);
        }

        return new(table, Warnings);
    }
}
