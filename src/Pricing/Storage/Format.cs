using System.Text.Json;

namespace Pricing.Storage;

/// <summary>How one type is written and read.</summary>
internal interface IFormat
{
    /// <summary><see cref="Fields"/>, or one text or number.</summary>
    object FormOf(object value);

    object Read(Stored stored);

    /// <summary>See <see cref="Stored.ListAs"/>.</summary>
    object ReadList(Stored owner, string name, Type list);
}

/// <summary>The JSON of one type. Only the outermost object has the version.</summary>
internal sealed class Format<T>(Func<T, object> write, Func<Stored, T> read) : JsonConverter<T>, IFormat
    where T : notnull
{
    private const int Version = 1;
    private const string VersionField = "version";

    public override bool CanConvert(Type typeToConvert) => typeof(T).IsAssignableFrom(typeToConvert);

    public object FormOf(object value) => write((T)value);

    public object Read(Stored stored) => read(stored);

    public object ReadList(Stored owner, string name, Type list) => owner.ListAs<T>(name, list);

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        var stored = new Stored(document.RootElement, typeof(T).Name.Split('`')[0]);
        return stored.IsObject && stored.Get(VersionField, Version) is not Version and var version
            ? throw stored.Broken(FormattableString.Invariant($"is of version {version}, but this release reads version {Version}"))
            : stored.Read(read);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        var form = write(value);
        Fields.Write(writer, form is Fields fields ? fields.Prepend((VersionField, Version)) : form);
    }

    public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        (T)DictionaryKeys.Read(reader.GetString()!, typeof(T));

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(DictionaryKeys.Write(value));
}
