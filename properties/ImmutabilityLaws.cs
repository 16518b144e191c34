using System.Reflection;
using System.Runtime.CompilerServices;

namespace Pricing.Properties;

public class ImmutabilityLaws
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Type[] Kernel =
    [
        .. typeof(Black).Assembly.GetTypes()
            .Where(type => type.Namespace?.Split('.')[0] == "Pricing")
            .Where(type => !type.IsEnum && !type.IsDefined(typeof(CompilerGeneratedAttribute))),
    ];
    private static readonly Type[] Public = [.. Kernel.Where(type => type.IsVisible && !type.IsSubclassOf(typeof(Delegate)))];

    /// <summary>What an exception inherits is .NET's own.</summary>
    private static IEnumerable<PropertyInfo> Properties =>
        Public.SelectMany(type => type.GetProperties()).Where(property => property.DeclaringType.Assembly == typeof(Black).Assembly);

    [Fact]
    public void PublicTypesHaveOnlyReadOnlyFields()
    {
        Assert.Contains(typeof(Smile), Public);
        Assert.Empty(
            Public.SelectMany(type => type.GetFields(Declared | BindingFlags.Instance)).Where(field => !field.IsInitOnly).Select(Name));
    }

    [Fact]
    public void NoPropertyCanBeSetEvenByWith() =>
        Assert.Empty(Properties.Where(property => property.GetSetMethod() is not null).Select(Name));

    [Fact]
    public void NoPropertyHandsOutAMutableCollection() => Assert.Empty(Properties
        .Where(
            property => typeof(System.Collections.ICollection).IsAssignableFrom(property.PropertyType)
                && property.PropertyType.Namespace != "System.Collections.Immutable")
        .Select(Name));

    [Fact]
    public void TheKernelHasNoStaticVariables() =>
        Assert.Empty(Kernel.SelectMany(type => type.GetFields(Declared | BindingFlags.Static))
            .Where(field => !field.IsInitOnly && !field.IsLiteral)
            .Select(Name));

    [Law(20)]
    internal void ValuesKeepNoHoldOnTheirInputsAndCompareByValue(Pair pair)
    {
        double[] weights = [1, -1], strikes = [80, 100, 120], vols = [0.3, 0.25, 0.24], correlations = [pair.Rho.Value];
        var (trade, twin) = (Build(), Build());
        var price = Method.Lookup.Price(trade);
        (weights[0], strikes[1], vols[1], correlations[0]) = (2, 90, 0.5, 0.123);
        Assert.Equal(twin, trade);
        Assert.Equal(price, Method.Lookup.Price(trade));
        Assert.NotEqual(trade, Build());

        Trade Build() =>
            new(
                SpreadOption.FromWeights(pair.Expiry, 0, weights),
                [Smile.FromQuotes(100, 1, strikes, vols), pair.Y.Smile(1)],
                Correlation.FromUpperTriangle(correlations));
    }

    private static string Name(MemberInfo member) => $"{member.DeclaringType.Name}.{member.Name}";
}
