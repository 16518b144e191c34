using System.Globalization;
using System.Text.Json;

namespace Pricing.Storage;

/// <summary>A piece of JSON while it is read. A field that nothing reads is an error, so that a misspelt one is not lost.</summary>
/// <param name="element">The JSON.</param>
/// <param name="path">Where it stands in the whole, for messages.</param>
internal sealed class Stored(JsonElement element, string path)
{
    private readonly HashSet<string> used = [];

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public T As<T>() => (T)As(typeof(T));

    public object As(Type type) => Read(stored => stored.ValueOf(Nullable.GetUnderlyingType(type) ?? type));

    /// <summary>Reads the whole of this piece. A rule that the value breaks becomes an error that says where.</summary>
    public T Read<T>(Func<Stored, T> read)
    {
        try
        {
            var value = read(this);
            var unread = IsObject ? element.EnumerateObject().Select(field => field.Name).FirstOrDefault(name => !used.Remove(name)) : null;
            return unread is null ? value : throw Broken($"has the field {Wording.Quoted(unread)}, which is unknown or repeated");
        }
        catch (FaultException thrown)
        {
            throw new JsonException($"In {path}, {thrown.Message}", thrown);
        }
    }

    public T Get<T>(string name) => Field(name).As<T>();

    public T Get<T>(string name, T usual) => Find(name) is { } field ? field.As<T>() : usual;

    public double Finite(string name) => Require.Finite(Get<double>(name), name);

    public double NonNegative(string name) => Require.NonNegative(Get<double>(name), name);

    public void NonNegative(string[] names) => Array.ForEach(names, name => NonNegative(name));

    public double Positive(string name) => Require.Positive(Get<double>(name), name);

    public double Within(string name, double lower, double upper) => Require.Within(Get<double>(name), lower, upper, name);

    /// <summary>A list that is left out is empty.</summary>
    public T[] List<T>(string name) => Find(name)?.Items(item => item.As<T>()) ?? [];

    /// <summary>A list of parts that are not values of their own.</summary>
    public T[] List<T>(string name, Func<Stored, T> read) => Find(name)?.Items(item => item.Read(read)) ?? [];

    public ValueList<T> Values<T>(string name) => new(List<T>(name));

    /// <summary>A list as an array if that type is one, and otherwise as a <see cref="ValueList{T}"/>.</summary>
    public object ListAs<T>(string name, Type list) => list.IsArray ? List<T>(name) : Values<T>(name);

    /// <summary>The value after a change for each part in a list.</summary>
    public T Apply<T>(string name, T value, Func<T, Stored, T> change)
    {
        List(name, part => value = change(value, part));
        return value;
    }

    public T[] Items<T>(Func<Stored, T> read) => element.ValueKind == JsonValueKind.Array
        ? [.. element.EnumerateArray().Select((item, i) => read(new(item, FormattableString.Invariant($"{path}[{i}]"))))]
        : throw Mistyped("a list");

    public Stored Field(string name) => Find(name) ?? throw Broken($"lacks the field {name}");

    public Stored? Find(string name)
    {
        used.Add(name);
        return !IsObject ? throw Mistyped("an object")
            : element.TryGetProperty(name, out var field) && field.ValueKind != JsonValueKind.Null ? new(field, $"{path}.{name}")
            : null;
    }

    /// <summary>Passes over fields that are written for people, and follow from the others.</summary>
    public Stored Skipping(params string[] names)
    {
        used.UnionWith(names);
        return this;
    }

    public JsonException Broken(string rule) => new($"{path} {rule}.");

    public JsonException Mistyped(string wanted) => Broken($"is {Wording.Quoted(element.GetRawText())}, but must be {wanted}");

    private object ValueOf(Type type)
    {
        var text = IsText ? element.GetString() : null;
        var isNumber = element.ValueKind == JsonValueKind.Number;
        return Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => Choice(type, text),
            TypeCode.Double when isNumber && element.GetDouble() is var number && double.IsFinite(number) => number,
            TypeCode.Double when text is "NaN" or "Infinity" or "-Infinity" => double.Parse(text, CultureInfo.InvariantCulture),
            TypeCode.Double => throw Mistyped("a number"),
            TypeCode.Int32 => isNumber && element.TryGetInt32(out var whole) ? whole : throw Mistyped("a whole number"),
            TypeCode.Int64 => isNumber && element.TryGetInt64(out var whole) ? whole : throw Mistyped("a whole number"),
            TypeCode.String => text ?? throw Mistyped("text"),
            TypeCode.Boolean when element.ValueKind is JsonValueKind.True or JsonValueKind.False => element.GetBoolean(),
            TypeCode.Boolean => throw Mistyped("true or false"),
            _ when type == typeof(DateOnly) =>
                DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
                    ? day
                    : throw Mistyped("a date, such as 2027-03-19"),
            _ => Formats.Of(type)!.Read(this),
        };
    }

    private Enum Choice(Type type, string? text)
    {
        Enum[] choices = [.. Enum.GetNames(type).Select(name => (Enum)Enum.Parse(type, name))];
        return Array.Find(choices, choice => Fields.WordFor(choice) == text)
            ?? throw Mistyped($"one of {string.Join(", ", choices.Select(Fields.WordFor))}");
    }
}
