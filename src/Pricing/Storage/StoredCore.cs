namespace Pricing;

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Fault : IStored<Fault>
{
    object IStored.Form => new Fields
    {
        { "kind", Kind },
        { "field", Field },
        { "value", Value },
        { "rule", Rule },
        { "leg", Leg },
        { "message", Message },
    };

    static Fault IStored<Fault>.Read(Stored stored) => new(
        stored.Skipping("message").Get<string>("field"),
        stored.Get<string?>("value", null),
        stored.Get<string>("rule"),
        stored.Get<FaultKind>("kind"),
        stored.Get<int?>("leg", null));
}

[JsonConverter(typeof(PricingJsonConverter))]
public sealed partial record Warning : IStored<Warning>
{
    object IStored.Form => new Fields { { "kind", Kind }, { "text", text.Value }, { "leg", Leg } };

    static Warning IStored<Warning>.Read(Stored stored) =>
        new(stored.Get<WarningKind>("kind"), stored.Get<string>("text"), stored.Get<int?>("leg", null));
}

[JsonConverter(typeof(PricingJsonConverter))]
public readonly partial record struct Result<T> : IStored
{
    object IStored.Form => IsOk ? new Fields { { "value", Value } } : new Fields { { "fault", Fault } };

    internal static Result<T> Read(Stored stored) =>
        stored.Find("fault") is { } fault ? new(fault.As<Fault>()) : new(stored.Get<T>("value"));
}
