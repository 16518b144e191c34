using System.Collections;
using System.Text.Json;

namespace Pricing;

/// <summary>
/// A value's parts by name, from which it is stored, and may be compared and printed. Nulls and empty lists are left out.
/// </summary>
internal sealed class Fields : IEnumerable<(string Name, object Value)>
{
    private readonly List<(string Name, object Value)> items = [];

    public static bool AreSame(IStored one, IStored? other) => ReferenceEquals(one, other) || one.Form.Equals(other?.Form);

    public static string Print<T>(T value)
        where T : IStored => $"{typeof(T).Name} {value.Form}";

    public static string WordFor(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>The error for a value that holds a user's function.</summary>
    public static NotSupportedException Unstorable(string what, string cure) =>
        new($"{what} holds a function of yours, which cannot be stored. {cure}");

    public void Add(string name, object? value)
    {
        if (Plain(value) is { } plain and not ValueList<object?> { Count: 0 })
        {
            items.Add((name, plain));
        }
    }

    /// <summary>Adds a value, unless it is the usual one.</summary>
    public void Add<T>(string name, T value, T usual) => Add(name, EqualityComparer<T>.Default.Equals(value, usual) ? null : value);

    public IEnumerator<(string Name, object Value)> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is Fields other && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Count;

    public override string ToString() =>
        $"{{ {string.Join(", ", items.Select(item => FormattableString.Invariant($"{item.Name} = {item.Value}")))} }}";

    private static object? Plain(object? value) => value switch
    {
        Enum choice => WordFor(choice),
        DateOnly day => Moment.Iso(day),
        IEnumerable list and not (string or Fields) => new ValueList<object?>([.. list.Cast<object?>().Select(Plain)]),
        _ => value,
    };
}
