using Pricing.Methods.Averages;
using Pricing.Smiles;

namespace Pricing.Storage;

/// <summary>A smile's curve, stored as what it was made from. Reading draws it again.</summary>
internal static class CurveFormat
{
    public static Fields Form(SmileCurve curve) => curve switch
    {
        { Source.Quotes: { } quotes } => new()
        {
            { "kind", "quotes" },
            { "forward", quotes.Forward },
            { "expiry", quotes.Expiry },
            { "strikes", quotes.Strikes },
            { "vols", quotes.Vols },
            { "fit", quotes.Fit },
            { "isNormal", quotes.IsNormal, false },
        },
        FlatCurve flat => new() { { "kind", "flat" }, { "vol", flat.Level }, { "isNormal", flat.IsNormal, false } },
        SabrCurve { Formula: var sabr } => new()
        {
            { "kind", "sabr" },
            { "sabr", new Sabr(forward: 1, sabr.Expiry, sabr.Level, sabr.Beta, sabr.Rho, sabr.Nu) },
        },
        MirroredCurve mirrored => new() { { "kind", "inverted" }, { "of", Form(mirrored.Original) } },
        RaisedCurve raised => new()
        {
            { "kind", "raised" }, { "of", Form(raised.Original) }, { "shift", raised.Shift }, { "tilt", raised.Tilt },
        },
        ScaledCurve scaled => new() { { "kind", "scaled" }, { "of", Form(scaled.Original) }, { "factor", scaled.Factor } },
        ConvertedCurve other => new() { { "kind", "converted" }, { "of", Form(other.Original) }, { "factor", other.Factor } },
        SlidCurve slid => new() { { "kind", "slid" }, { "of", Form(slid.Original) }, { "slide", slid.Slide } },
        BlendedCurve blend => new()
        {
            { "kind", "blended" }, { "early", Form(blend.Early) }, { "late", Form(blend.Late) }, { "lateShare", blend.LateShare },
        },
        AverageCurve average => new()
        {
            { "kind", "averaged" },
            { "parts", average.Parts.Zip(average.Factors, (part, factor) => new Fields { { "of", Form(part) }, { "factor", factor } }) },
            { "stretch", average.Stretch },
        },
        _ => throw Fields.Unstorable("A smile", "Store its vols at some strikes, with Smile.FromQuotes."),
    };

    public static SmileCurve Read(Stored owner, string name) => owner.Field(name).Read(Read);

    private static SmileCurve Read(Stored stored) => stored.Get<string>("kind") switch
    {
        "quotes" => Quoted(stored).Curve,
        "flat" => FlatCurve.Everywhere(stored.NonNegative("vol"), stored.Get("isNormal", false)),
        "sabr" => SabrCurve.Of(stored.Get<Sabr>("sabr").Formula),
        "inverted" => new MirroredCurve(Read(stored, "of")),
        "raised" => new RaisedCurve(Read(stored, "of"), stored.Finite("shift"), stored.Finite("tilt")),
        "scaled" => new ScaledCurve(Read(stored, "of"), stored.NonNegative("factor")),
        "converted" => new ConvertedCurve(Read(stored, "of"), stored.Positive("factor")),
        "slid" => new SlidCurve(Read(stored, "of"), stored.Finite("slide")),
        "blended" => new BlendedCurve(Read(stored, "early"), Read(stored, "late"), stored.Within("lateShare", 0, 1)),
        "averaged" => Averaged(stored),
        _ => throw stored.Field("kind").Mistyped("quotes, flat, sabr, inverted, raised, scaled, converted, slid, blended or averaged"),
    };

    private static Smile Quoted(Stored stored)
    {
        var (forward, expiry) = (stored.Get<double>("forward"), stored.Get<double>("expiry"));
        var (strikes, vols) = (stored.List<double>("strikes"), stored.List<double>("vols"));
        var fit = stored.Get("fit", SmileFit.Auto);
        return stored.Get("isNormal", false)
            ? Smile.FromNormalQuotes(forward, expiry, strikes, vols, fit)
            : Smile.FromQuotes(forward, expiry, strikes, vols, fit);
    }

    private static AverageCurve Averaged(Stored stored)
    {
        var parts = stored.List("parts", part => (Curve: Read(part, "of"), Factor: part.Finite("factor")));
        Require.Positive(parts.Length, "the number of parts");
        return new(
            parts.Select(part => part.Curve).ToValueList(), parts.Select(part => part.Factor).ToValueList(), stored.Positive("stretch"));
    }
}
