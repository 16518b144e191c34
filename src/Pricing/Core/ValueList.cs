using System.Collections;
using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Pricing;

/// <summary>An immutable list that compares by its elements, so that a record holding one keeps value equality.</summary>
/// <param name="items">An array that nobody else will change.</param>
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>
{
    public static readonly ValueList<T> Empty = new([]);

    public ReadOnlySpan<T> Span => items;

    public ImmutableArray<T> Immutable => ImmutableCollectionsMarshal.AsImmutableArray(items);

    public int Count => items.Length;

    public T this[int index] => items[index];

    public ValueList<TResult> ConvertAll<TResult>(Converter<T, TResult> convert) => new(Array.ConvertAll(items, convert));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ValueList<T> other && Span.SequenceEqual(other.Span, comparer: null);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        foreach (var item in items)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    /// <summary>A long list is cut short, with a count of the rest.</summary>
    public override string ToString()
    {
        const int Room = 240;
        var length = 0;
        var texts = items.Select(item => FormattableString.Invariant($"{item}"));
        var shown = texts.TakeWhile((text, i) => (length += text.Length) <= Room || i == 0).ToList();
        return $"[{string.Join(", ", shown)}{(shown.Count < Count ? $" and {Count - shown.Count} more" : "")}]";
    }
}

internal static class ValueList
{
    public static ValueList<T> ToValueList<T>(this IEnumerable<T> items) => new([.. items]);
}
