using System.Globalization;
using System.Reflection;
using Pricing.Properties;
using Xunit.v3;

[assembly: Laws]
[assembly: ReplayHint]

namespace Pricing.Properties;

/// <summary>
/// The seed and the number of cases. <c>PRICING_SEED</c> is a whole number, or <c>fresh</c> for a new one, and <c>PRICING_CASES</c>
/// multiplies every law's cases.
/// </summary>
internal static class Run
{
    private const int UsualSeed = 12345;

    /// <summary>FsCheck's second seed, which must be odd.</summary>
    public const int Gamma = 67891;

    public static int Seed { get; } = Environment.GetEnvironmentVariable("PRICING_SEED") switch
    {
        null or "" => UsualSeed,
        "fresh" => System.Random.Shared.Next(),
        var text => Positive("PRICING_SEED", text),
    };

    public static int Multiple { get; } = Environment.GetEnvironmentVariable("PRICING_CASES") is { Length: > 0 } text
        ? Positive("PRICING_CASES", text)
        : 1;

    public static string Replay => $"({Seed},{Gamma})";

    private static int Positive(string name, string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0
        ? number
        : throw new InvalidOperationException($"{name} is '{text}', but must be a positive whole number.");
}

// FsCheck's attributes have no constructor that takes a source position.
#pragma warning disable xUnit3003

/// <summary>The usual number of cases for each law of a class.</summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class)]
public sealed class LawsAttribute : PropertiesAttribute
{
    public LawsAttribute(int cases = 100)
    {
        Cases = cases;
        MaxTest = cases * Run.Multiple;
        MaxRejected = 10 * MaxTest + 1000;
        Replay = Run.Replay;
        Arbitrary = [typeof(Domains)];
        QuietOnSuccess = true;
    }

    public int Cases { get; }
}

/// <summary>A law with its own usual number of cases.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LawAttribute : PropertyAttribute
{
    public LawAttribute(int cases)
    {
        Cases = cases;
        MaxTest = cases * Run.Multiple;
    }

    public int Cases { get; }
}

/// <summary>Writes the command that repeats a test, which the runner shows if it fails.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class ReplayHintAttribute : BeforeAfterTestAttribute
{
    public override void Before(MethodInfo methodUnderTest, IXunitTest test) => TestContext.Current.TestOutputHelper?.WriteLine(
        $"To replay: PRICING_SEED={Run.Seed} PRICING_CASES={Run.Multiple} dotnet test properties --filter {methodUnderTest.Name}");
}
