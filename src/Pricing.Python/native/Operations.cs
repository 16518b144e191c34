using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Pricing.Cli;
using Pricing.MarketData;

namespace Pricing.Native;

/// <summary>Everything that Python can ask for, other than a formula on arrays.</summary>
internal static class Operations
{
    public static Reply Answer(Request request, CancellationToken cancellation) => request.Text("operation") switch
    {
        "run" => new ToolRun(request).Records(cancellation),
        "read_market" => new ToolRun(request).Market(cancellation),
        "draw_smile" => Reply.Of(Smile.FromQuotes(
            request.Number("forward"), request.Number("expiry"), request.Numbers("strikes"), request.Numbers("vols"), Fit(request))),
        "find_smile" => FindSmile(request),
        "find_forward" => new(new JsonObject { ["forward"] = MarketOf(request).ForwardOf(UnderlyingOf(request)) }),
        "with_forward" => Reply.Of(MarketOf(request).WithForward(UnderlyingOf(request), request.Number("forward"))),
        "with_vol" => Reply.Of(MarketOf(request).WithVol(UnderlyingOf(request), request.Number("vol"))),
        "without_mark" => Reply.Of(MarketOf(request).WithoutMark(request.Text("id"))),
        "store" => new(new JsonObject { ["json"] = Store(request.Kept<object>("value")) }),
        "restore_market" => Reply.Of(JsonSerializer.Deserialize(request.Text("json"), StoredValues.Default.Market)!),
        "restore_smile" => Reply.Of(JsonSerializer.Deserialize(request.Text("json"), StoredValues.Default.Smile)!),
        var unknown => throw new NotSupportedException(unknown),
    };

    private static Market MarketOf(Request request) => request.Kept<Market>("market");

    private static Underlying UnderlyingOf(Request request) =>
        request.Has("contract") ? new(request.Text("asset"), request.Text("contract")) : new(request.Text("asset"));

    private static string Store(object value) => JsonSerializer.Serialize(value, value.GetType(), StoredValues.Default);

    private static Reply FindSmile(Request request)
    {
        List<string> warnings = [];
        var smile = MarketOf(request).SmileOf(UnderlyingOf(request), Expiry(request), warning => warnings.Add(warning.Message));
        return Reply.Of(smile).Noting(warnings);
    }

    private static Moment Expiry(Request request)
    {
        var text = request.Text("expiry");
        return UserText.Date(text) is { } day
            ? new Moment(day)
            : UserText.Number(text) ?? UserText.Tenor(text)
                ?? throw new UsageException($"expiry is {UserText.Quoted(text)}, but must be years, a date or a tenor such as 3M.");
    }

    private static SmileFit Fit(Request request)
    {
        var word = request.Text("fit");
        var names = Array.ConvertAll(Enum.GetNames<SmileFit>(), name => name.ToLowerInvariant());
        return names.Contains(word)
            ? Enum.Parse<SmileFit>(word, ignoreCase: true)
            : throw new UsageException($"fit is {UserText.Quoted(word)}, but must be one of {string.Join(", ", names)}.");
    }
}

[JsonSerializable(typeof(Market))]
[JsonSerializable(typeof(Smile))]
internal sealed partial class StoredValues : JsonSerializerContext;
