namespace Pricing.Storage;

/// <summary>Histories, and what they say of a correlation.</summary>
internal static class InferenceFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<PriceInterval>(check: stored => stored.NonNegative(["lower", "median", "upper"]));
        formats.Plain(read: stored => PriceHistory.FromPrices(stored.List<DateOnly>("dates"), stored.List<double>("prices")));
        formats.Plain<PairedReturns>(check: stored =>
            Require.Length(stored.List<double>("y").Length, stored.List<double>("x").Length, "y"));
        formats.Plain<CorrelationPosterior>(CheckPosterior, unlessZero: ["nextDayCorrelation"], forPeople: ["lower", "median", "upper"]);
    }

    private static void CheckPosterior(Stored stored)
    {
        stored.Within("sampleCorrelation", -1, 1);
        Require.Within(stored.Get<int>("observations"), CorrelationPosterior.FewestReturns, int.MaxValue, "observations");
        stored.Within("effectiveObservations", CorrelationPosterior.FewestReturns, int.MaxValue);
        Require.Finite(stored.Get("nextDayCorrelation", 0.0), "nextDayCorrelation");
    }
}
