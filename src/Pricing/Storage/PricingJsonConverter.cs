using System.Text.Json;
using Pricing.Storage;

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
