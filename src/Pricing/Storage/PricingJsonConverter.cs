using System.Globalization;
using System.Text.Json;

namespace Pricing;

/// <summary>
/// Reads and writes this library's values. They name it themselves, so it need not be added to any options. It is public
/// so that a <see cref="JsonSerializerContext"/> can make it.
/// </summary>
public sealed class PricingJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => Formats.Of(typeToConvert) is not null;

    /// <inheritdoc/>
    public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter?)Formats.Of(typeToConvert);
}

/// <summary>How one type is read.</summary>
internal interface IFormat
{
    object Read(Stored stored);
}

/// <summary>The JSON of one type. Only the outermost object has the version.</summary>
internal sealed class Format<T>(Func<Stored, T> read) : JsonConverter<T>, IFormat
    where T : IStored
{
    private const int Version = 1;
    private const string VersionField = "version";

    public override bool CanConvert(Type typeToConvert) => typeof(T).IsAssignableFrom(typeToConvert);

    public object Read(Stored stored) => read(stored);

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        var stored = new Stored(document.RootElement, typeof(T).Name.Split('`')[0]);
        return stored.IsObject && stored.Get(VersionField, Version) is not Version and var version
            ? throw stored.Broken(FormattableString.Invariant($"is of version {version}, but this release reads version {Version}"))
            : stored.Read(read);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => Write(writer, value, isOutermost: true);

    private static void Write(Utf8JsonWriter writer, object? value, bool isOutermost = false)
    {
        switch (value)
        {
            case IStored stored:
                Write(writer, stored.Form, isOutermost);
                break;
            case Fields fields:
                writer.WriteStartObject();
                foreach (var (name, field) in isOutermost ? fields.Prepend((VersionField, Version)) : fields)
                {
                    writer.WritePropertyName(name);
                    Write(writer, field);
                }

                writer.WriteEndObject();
                break;
            case ValueList<object?> list:
                writer.WriteStartArray();
                foreach (var item in list)
                {
                    Write(writer, item);
                }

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
            default:
                throw new NotSupportedException($"{value ?? "A null in a list"} has no stored form.");
        }
    }
}
