using Pricing.MarketData;

namespace Pricing.Properties;

/// <summary>Runs a law that accepts an answer or a refusal. Refusing everything would obey it, so it must meet enough of both.</summary>
internal static class Answers
{
    private const double LeastShare = 0.02;

    /// <param name="inputs">Damaged inputs.</param>
    /// <param name="cases">The usual number of them.</param>
    /// <param name="isSound">Reads one, and says whether its answer is sound.</param>
    /// <param name="file">What a refusal must name.</param>
    public static void OrRefusals<T>(Arbitrary<T> inputs, int cases, Func<T, bool> isSound, string file = "file")
    {
        var (answered, refused) = (0, 0);
        var config = Config.QuickThrowOnFailure.WithQuietOnSuccess(true)
            .WithReplay((ulong)Run.Seed, Run.Gamma)
            .WithMaxTest(cases * Run.Multiple);
        Check.One(config, Prop.ForAll(inputs, Holds));
        Assert.True(Math.Min(answered, refused) >= LeastShare * cases, $"{answered} inputs were answered, and {refused} refused");

        bool Holds(T input)
        {
            try
            {
                var holds = isSound(input);
                answered++;
                return holds;
            }
            catch (InputException refusal)
            {
                refused++;
                return refusal.Message.Contains(file, StringComparison.Ordinal);
            }
        }
    }
}
