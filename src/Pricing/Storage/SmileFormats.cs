using Pricing.Smiles;

namespace Pricing.Storage;

/// <summary>Smiles, their quotes and their fits.</summary>
internal static class SmileFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<VolQuote>(unlessZero: ["halfSpread"]);
        formats.Plain<SmileQuotes>();
        formats.Plain<WingQuote>();
        formats.Plain<DeltaQuoting>();
        formats.Plain<Sabr>();
        formats.Plain<Arbitrage>(check: stored => stored.NonNegative(["expiry", "strike", "gain"]));
        formats.Plain<PutCallParity>(check: stored => stored.NonNegative(["forward", "discountFactor", "rmsError"]));
        formats.Plain<ParityPair>(read: stored =>
            new(stored.Get<double>("strike"), stored.Get<double>("call"), stored.Get<double>("put"), stored.Get("spread", 0.0)));
        formats.Plain(read: stored => Surface.FromSmiles(stored.List<Smile>("smiles")));
        formats.ByHand<Smile>(FormOf, ReadSmile);
        formats.ByHand<Svi>(FormOf, ReadSvi);
    }

    private static Fields FormOf(Smile smile) => new()
    {
        { "forward", smile.Forward },
        { "expiry", smile.Expiry },
        { "quotedExpiry", smile.QuotedExpiry, smile.Expiry },
        { "curve", CurveFormat.Form(smile.Curve) },
    };

    private static Smile ReadSmile(Stored stored)
    {
        var expiry = stored.Get<double>("expiry");
        var quotedExpiry = Require.NonNegative(stored.Get("quotedExpiry", expiry), "quotedExpiry");
        return new(stored.Get<double>("forward"), expiry, CurveFormat.Read(stored, "curve"), quotedExpiry);
    }

    private static Fields FormOf(Svi svi) => new()
    {
        { "expiry", svi.Expiry },
        { "a", svi.A },
        { "leftSlope", svi.Shape.LeftSlope },
        { "rightSlope", svi.Shape.RightSlope },
        { "m", svi.M },
        { "sigma", svi.Sigma },
        { "rmsError", svi.RmsError },
    };

    private static Svi ReadSvi(Stored stored)
    {
        var shape = new SviShape(
            stored.Finite("a"),
            stored.NonNegative("leftSlope"),
            stored.NonNegative("rightSlope"),
            stored.Finite("m"),
            stored.NonNegative("sigma"));
        return shape.IsArbitrageFree()
            ? new(shape, stored.Positive("expiry"), stored.NonNegative("rmsError"))
            : throw stored.Broken("has a butterfly arbitrage, or a variance that is not positive");
    }
}
