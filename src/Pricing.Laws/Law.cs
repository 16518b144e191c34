using static System.FormattableString;

namespace Pricing.Laws;

/// <summary>Something that should be true of a method or a smile, with the random cases that try it.</summary>
public sealed class Law
{
    /// <summary>FsCheck's second seed, which must be odd.</summary>
    private const ulong Gamma = 67891;

    /// <summary>A law gives up once it has skipped this many cases for each that it wants.</summary>
    private const int MostSkippedPerCase = 50;

    private readonly Func<Action<Exception>, Property> property;

    private Law(string name, string statement, Func<Action<Exception>, Property> property)
    {
        Name = name;
        Statement = statement;
        this.property = property;
    }

    /// <summary>A short name, such as <c>parity</c>.</summary>
    public string Name { get; }

    /// <summary>What it says, in a sentence.</summary>
    public string Statement { get; }

    /// <summary>The law for FsCheck's own runners.</summary>
    public Property Property => property(_ => { });

    /// <summary>The laws that every method should obey.</summary>
    /// <param name="method">The method.</param>
    /// <param name="tolerance">How far two prices that should be equal may differ, on forwards near 100.</param>
    /// <param name="where">The trades that the method is meant for. A case that needs any other is skipped.</param>
    public static IReadOnlyList<Law> OfMethod(Method method, double tolerance = 1e-6, Func<Trade, bool>? where = null) =>
        [.. new LawsOfMethods(method, tolerance, where).Common(), new LawsOfShortTimes(method, where).Level()];

    /// <summary>
    /// The further law of a method that claims to be first-order optimal, as Alòs and Coulon's a* is: at short expiries, it gives an
    /// exchange option's implied vol the true slope at the money.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="where">The trades that the claim is made for. A case that needs any other is skipped.</param>
    public static IReadOnlyList<Law> OfOptimal(Method method, Func<Trade, bool>? where = null) =>
        [new LawsOfShortTimes(method, where).Slope()];

    /// <summary>The further laws of a method that prices every strike under one distribution.</summary>
    /// <inheritdoc cref="OfMethod" path="/param"/>
    public static IReadOnlyList<Law> OfDistribution(Method method, double tolerance = 1e-6, Func<Trade, bool>? where = null) =>
        new LawsOfMethods(method, tolerance, where).OfOneDistribution();

    /// <summary>The laws of a smile that is free of arbitrage, within its range and five standard deviations.</summary>
    public static IReadOnlyList<Law> OfSmile(Smile smile) => new LawsOfSmiles(smile).All();

    /// <summary>Tries the law. The same seed gives the same cases.</summary>
    /// <exception cref="LawException">It is broken, or nearly every case was skipped. It has the simplest case found.</exception>
    public void Check(int seed = 1, int cases = 100)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cases);
        var config = Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithReplay((ulong)seed, Gamma)
            .WithMaxTest(cases).WithMaxRejected((int)Math.Min((long)MostSkippedPerCase * cases, int.MaxValue));

        // Each failure after the first is of a simpler case.
        Exception? last = null;
        try
        {
            FsCheck.Check.One(config, property(failure => last = failure));
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException)
        {
            var cause = last ?? thrown;
            var message = Invariant($"{this}\nWith the seed {seed}: {cause.Message.Trim()}");
            throw new LawException(message, cause, (cause as LawException)?.Trade);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Statement}";

    /// <param name="name">Its name.</param>
    /// <param name="statement">Its sentence.</param>
    /// <param name="check">Throws if a case breaks the law, and returns false to skip it.</param>
    internal static Law Of<T>(string name, string statement, Func<T, bool> check) => new(name, statement, onFailure =>
        Prop.ForAll(Generators.Of<T>(), dials =>
        {
            try
            {
                return true.When(check(dials));
            }
            catch (Exception failure)
            {
                onFailure(failure);
                throw;
            }
        }));
}
