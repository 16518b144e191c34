namespace Pricing;

/// <summary>What kind of rule a <see cref="Fault"/> breaks, so that a program can offer its own cure.</summary>
public enum FaultKind
{
    /// <summary>A value is missing, out of range or at odds with another.</summary>
    BadValue,

    /// <summary>The inputs are sound, but this method or model has no price for them.</summary>
    Unsupported,

    /// <summary>A function of the user's threw.</summary>
    FunctionThrew,

    /// <summary>A date is used, but the market has no day to count from.</summary>
    NoDay,

    /// <summary>A leg names an asset, but the market is empty.</summary>
    NoMarket,

    /// <summary>The market lacks an asset, a contract, a smile, a correlation or a fixing.</summary>
    NotInMarket,

    /// <summary>An expiry is not quoted, and the market allows only those that are.</summary>
    UnquotedExpiry,
}

/// <summary>A rule that an input breaks. Batch calls return it, and single calls throw it in a <see cref="FaultException"/>.</summary>
[JsonConverter(typeof(PricingJsonConverter))]
public sealed record Fault
{
    internal Fault(string field, string? value, string rule, FaultKind kind = FaultKind.BadValue, int? leg = null)
    {
        Field = field;
        Value = value;
        Rule = rule;
        Kind = kind;
        Leg = leg;
    }

    /// <summary>What kind of rule it is.</summary>
    public FaultKind Kind { get; }

    /// <summary>The argument, the column, or the thing that is at fault.</summary>
    public string Field { get; internal init; }

    /// <summary>Its value as text, or null if it has none to show.</summary>
    public string? Value { get; }

    /// <summary>The rule, worded to follow the field and its value.</summary>
    public string Rule { get; }

    /// <summary>The leg that the field belongs to, counting from 0, if it belongs to one.</summary>
    public int? Leg { get; internal init; }

    /// <summary>One sentence for a person. It counts legs from 1.</summary>
    public string Message => Value is null ? $"{Subject} {Rule}." : $"{Subject} is {Value}, but {Rule}.";

    internal string Subject => Leg is { } leg ? $"leg {leg + 1}'s {Field}" : Field;

    /// <summary>The fault that an exception reports, or null if it did not come from bad input.</summary>
    public static Fault? In(Exception thrown) => (thrown as FaultException)?.Fault;

    /// <inheritdoc/>
    public override string ToString() => Message;

    internal FaultException ToException(Exception? cause = null) => new(this, cause);

    /// <summary>The fault of one part of a larger job, with the place that says which.</summary>
    internal FaultException Where(string place) => Within(place).ToException();

    internal Fault Within(string place) => this with { Field = $"{place}, {Subject}", Leg = null };
}

/// <summary>What a single call throws when an input breaks a rule.</summary>
public sealed class FaultException : ArgumentException
{
    internal FaultException(Fault fault, Exception? cause)
        : base(fault.Message, cause) => Fault = fault;

    /// <summary>The rule, with the field and the value that break it.</summary>
    public Fault Fault { get; }
}
