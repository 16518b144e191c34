using System.Diagnostics.CodeAnalysis;

namespace Pricing.Storage;

/// <summary>The format of every stored type. Each is listed, and none is searched for, so that a trimmed program keeps them.</summary>
internal sealed class Formats
{
    private static readonly Formats All = new();

    private readonly Dictionary<Type, IFormat> byType = [];

    private Formats()
    {
        AddResultOf<double>();
        FormulaFormats.AddTo(this);
        SmileFormats.AddTo(this);
        MarketFormats.AddTo(this);
        ContractFormats.AddTo(this);
        MethodFormats.AddTo(this);
        ModelFormats.AddTo(this);
        RiskFormats.AddTo(this);
        InferenceFormats.AddTo(this);
    }

    /// <summary>The format of a type, or else of its nearest base that has one.</summary>
    public static IFormat? Of(Type? type) => type is null ? null : All.byType.GetValueOrDefault(type) ?? Of(type.BaseType);

    /// <summary>Adds a type that is stored as its <see cref="PlainFields{T}"/>.</summary>
    /// <param name="check">Checks any rules that its constructor does not.</param>
    /// <param name="read">Reads it, if a constructor and setters cannot do so with the checks that it needs.</param>
    /// <param name="unlessZero">The fields that are left out when they are zero, false or an enum's first member.</param>
    /// <param name="forPeople">The fields that follow from the others: they are written, but not read.</param>
    /// <param name="only">The properties to write, for a type that is read by hand and whose constructors take others.</param>
    public void Plain<[DynamicallyAccessedMembers(PlainFields<object>.Members)] T>(
        Action<Stored>? check = null, Func<Stored, T>? read = null, string[]? unlessZero = null, string[]? forPeople = null,
        string[]? only = null)
        where T : notnull
    {
        var fields = new PlainFields<T>(unlessZero ?? [], forPeople ?? []);
        ByHand<T>(value => fields.Of(value, only), stored =>
        {
            check?.Invoke(stored);
            return (read ?? fields.Read)(stored.Skipping(forPeople ?? []));
        });
    }

    /// <summary>Adds a type whose fields are not its properties.</summary>
    /// <param name="write">Gives its <see cref="Fields"/>, or one text or number.</param>
    /// <param name="read">Makes it through the checks of its constructors.</param>
    public void ByHand<T>(Func<T, object> write, Func<Stored, T> read)
        where T : notnull
    {
        byType.Add(typeof(T), new Format<T>(write, read));
        AddResultOf<T>();
    }

    private void AddResultOf<T>() => byType.Add(typeof(Result<T>), new Format<Result<T>>(
        result => result.IsOk ? new Fields { { "value", result.Value } } : new Fields { { "fault", result.Fault } },
        stored => stored.Find("fault") is { } fault ? new(fault.As<Fault>()) : new(stored.Get<T>("value"))));
}
