using System.Collections;
using System.Globalization;
using System.Text.Json;

namespace Pricing.Storage;

/// <summary>A JSON object while it is written. Nulls and empty lists are left out.</summary>
internal sealed class Fields : IEnumerable<(string Name, object Value)>
{
    private readonly List<(string Name, object Value)> items = [];

    public static string WordFor(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>The error for a value that holds a user's function.</summary>
    public static NotSupportedException Unstorable(string what, string cure) =>
        new($"{what} holds a function of yours, which cannot be stored. {cure}");

    public static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case IEnumerable<(string Name, object Value)> fields:
                writer.WriteStartObject();
                foreach (var (name, field) in fields)
                {
                    writer.WritePropertyName(name);
                    Write(writer, field);
                }

                writer.WriteEndObject();
                break;
            case object?[] list:
                writer.WriteStartArray();
                Array.ForEach(list, item => Write(writer, item));
                writer.WriteEndArray();
                break;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case int or long:
                writer.WriteNumberValue(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case string or double:
                writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
            case Enum choice:
                writer.WriteStringValue(WordFor(choice));
                break;
            case DateOnly day:
                writer.WriteStringValue(Moment.Iso(day));
                break;
            default:
                Write(writer, Formats.Of(value?.GetType())?.FormOf(value!)
                    ?? throw new NotSupportedException($"{value ?? "A null in a list"} has no stored form."));
                break;
        }
    }

    public void Add(string name, object? value)
    {
        var plain = value is IEnumerable list and not (string or Fields) ? list.Cast<object?>().ToArray() : value;
        if (plain is not (null or object?[] { Length: 0 }))
        {
            items.Add((name, plain));
        }
    }

    /// <summary>Adds a value, unless it is the usual one.</summary>
    public void Add<T>(string name, T value, T usual) => Add(name, EqualityComparer<T>.Default.Equals(value, usual) ? null : value);

    public IEnumerator<(string Name, object Value)> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
