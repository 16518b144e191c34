using System.Diagnostics.CodeAnalysis;

namespace Pricing;

/// <summary>One element of an array call: a value, or the reason that there is none.</summary>
/// <typeparam name="T">The type of the value.</typeparam>
[JsonConverter(typeof(PricingJsonConverter))]
public readonly record struct Result<T>
{
    private readonly T? answer;
    private readonly Fault? fault;

    internal Result(T value)
    {
        answer = value;
        IsOk = true;
    }

    internal Result(Fault fault) => this.fault = fault;

    /// <summary>Whether there is a value.</summary>
    [MemberNotNullWhen(false, nameof(Fault))]
    public bool IsOk { get; }

    /// <summary>The value.</summary>
    /// <exception cref="InvalidOperationException">There is none; the message is that of <see cref="Fault"/>.</exception>
    public T Value => IsOk ? answer! : throw new InvalidOperationException(Fault.Message);

    /// <summary>The bad input and the rule that it breaks, or null when there is a value.</summary>
    public Fault? Fault => IsOk ? null : fault ?? new("The result", null, "was never computed");

    /// <summary>Calls the function for the case that holds. The second is given the fault's message.</summary>
    public TOut Match<TOut>(Func<T, TOut> ok, Func<string, TOut> error) => IsOk ? ok(Value) : error(Fault.Message);

    internal Result<TOut> Then<TOut>(Func<T, Result<TOut>> next) => IsOk ? next(Value) : new(Fault);

    internal T OrThrow() => IsOk ? Value : throw Fault.ToException();

    /// <inheritdoc/>
    public override string ToString() => IsOk ? FormattableString.Invariant($"{answer}") : $"error: {Fault}";
}

internal static class Result
{
    /// <summary>Keeps one element's bad input from spoiling its neighbours. Any other exception is a bug, and passes.</summary>
    public static Result<T> Of<T>(Func<T> compute) => Of(compute, static run => run());

    /// <summary>The same, without a closure.</summary>
    public static Result<T> Of<TInput, T>(TInput input, Func<TInput, T> compute)
    {
        try
        {
            return new(compute(input));
        }
        catch (FaultException thrown)
        {
            return new(thrown.Fault);
        }
    }

    /// <summary>The outcome of a span call. A bad element is put to the scalar form, whose error names the value.</summary>
    public static Result<T>[] Collect<T>(int count, Action<T[], Status[]> batch, Func<int, T> scalar)
    {
        var values = new T[count];
        var statuses = new Status[count];
        batch(values, statuses);
        return [.. values.Select((value, i) => statuses[i] == Status.Ok ? new Result<T>(value) : Of(i, scalar))];
    }
}
