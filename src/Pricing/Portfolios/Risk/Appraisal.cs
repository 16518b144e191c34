using System.Runtime.InteropServices;

namespace Pricing;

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
            MethodName ??= pricer.NameFor(Claims[i]);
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

    /// <summary>
    /// Values many contracts on all cores. It is their claims that are shared out, so one long strip uses every core too.
    /// </summary>
    /// <param name="count">The number of contracts.</param>
    /// <param name="resolve">Resolves one.</param>
    /// <param name="pricer">Values the claims.</param>
    /// <param name="sticky">What the Greeks hold smiles by, or null for no Greeks.</param>
    /// <param name="job">The run.</param>
    /// <param name="showsWorking">Whether a contract of one claim keeps its method's working.</param>
    public static Appraisal[] All(
        int count, Func<int, Resolution> resolve, ClaimPricer pricer, Sticky? sticky, Job job, bool showsWorking = false)
    {
        var resolved = job.Quietly().Map(count, QuickChunk, i => Result.Of(i, resolve));
        var starts = new int[count + 1];
        List<(Claim Claim, bool ShowsWorking)> claims = new(count);
        for (var i = 0; i < count; i++)
        {
            var own = resolved[i].IsOk ? resolved[i].Value.Claims : [];
            foreach (var claim in own)
            {
                claims.Add((claim, showsWorking && own.Length == 1));
            }

            starts[i + 1] = claims.Count;
        }

        var chunk = claims.Exists(item => pricer.IsSlow(item.Claim)) ? SlowChunk : QuickChunk;
        var values = job.MapChunks<Result<ClaimValue>>(
            claims.Count, chunk, (start, results) => pricer.ValueAll(CollectionsMarshal.AsSpan(claims)[start..], sticky, results));
        return job.Quietly().Map(count, QuickChunk, i => new Appraisal(resolved[i], values.AsSpan(starts[i]..starts[i + 1]), pricer));
    }

    /// <summary>
    /// As <see cref="All"/>, but a chunk for each core at a time. In larger batches the claims outlive the collector's young generations,
    /// and a large book takes two thirds more memory.
    /// </summary>
    public static IEnumerable<Appraisal> InBatches(
        int count, Func<int, Resolution> resolve, ClaimPricer pricer, Sticky? sticky, Job job, bool showsWorking = false)
    {
        var chunks = (count + QuickChunk - 1) / QuickChunk;
        for (var chunk = 0; chunk < chunks; chunk += Environment.ProcessorCount)
        {
            var taken = Math.Min(Environment.ProcessorCount, chunks - chunk);
            var first = chunk * QuickChunk;
            var size = Math.Min(taken * QuickChunk, count - first);
            foreach (var appraisal in All(size, i => resolve(first + i), pricer, sticky, job.Part(chunk, chunks, taken), showsWorking))
            {
                yield return appraisal;
            }
        }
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
        if (Values is [{ Greeks: { } only }] && only.Legs == resolution.Legs && Claims[0].Progress is null)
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
