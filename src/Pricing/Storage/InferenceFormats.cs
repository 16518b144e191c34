namespace Pricing;

/// <summary>Histories, and what they say of a correlation.</summary>
internal static class InferenceFormats
{
    public static void AddTo(Formats formats)
    {
        formats.Plain<PriceInterval>(check: stored => stored.NonNegative(["lower", "median", "upper"]));
        formats.Plain(read: stored => PriceHistory.FromPrices(stored.List<DateOnly>("dates"), stored.List<double>("prices")));
        formats.Plain<PairedReturns>(check: stored =>
            Require.Length(stored.List<double>("y").Length, stored.List<double>("x").Length, "y"));
        formats.ByHand<CorrelationPosterior>(FormOf, ReadPosterior);
    }

    private static Fields FormOf(CorrelationPosterior posterior) => new()
    {
        { "sampleCorrelation", posterior.SampleCorrelation },
        { "observations", posterior.Observations },
        { "effectiveObservations", posterior.EffectiveObservations },
        { "nextDayCorrelation", posterior.NextDay, 0 },
        { "warnings", posterior.Warnings },
        { "lower", posterior.Lower },
        { "median", posterior.Median },
        { "upper", posterior.Upper },
    };

    private static CorrelationPosterior ReadPosterior(Stored stored) => new(
        stored.Skipping("lower", "median", "upper").Within("sampleCorrelation", -1, 1),
        (int)Require.Within(stored.Get<int>("observations"), CorrelationPosterior.FewestReturns, int.MaxValue, "observations"),
        stored.Within("effectiveObservations", CorrelationPosterior.FewestReturns, int.MaxValue),
        Require.Finite(stored.Get("nextDayCorrelation", 0.0), "nextDayCorrelation"))
    {
        Warnings = stored.Values<Warning>("warnings"),
    };
}
