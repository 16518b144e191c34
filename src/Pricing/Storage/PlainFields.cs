using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace Pricing.Storage;

/// <summary>
/// The fields of a type that is stored as its properties: those that its fullest constructor takes, and the public ones with a setter.
/// A field may be left out if it is a list or its property is nullable.
/// </summary>
internal sealed class PlainFields<[DynamicallyAccessedMembers(PlainFields<object>.Members)] T>
{
    /// <summary>What a trimmed or native program must keep of the type.</summary>
    public const DynamicallyAccessedMemberTypes Members =
        PublicProperties | NonPublicProperties | PublicConstructors | NonPublicConstructors;

    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly OrderedDictionary<string, PropertyInfo> properties = [];
    private readonly ConstructorInfo? constructor;
    private readonly string[] taken, set, optional, unlessZero, forPeople;

    public PlainFields(string[] unlessZero, string[] forPeople)
    {
        this.unlessZero = unlessZero;
        this.forPeople = forPeople;
        foreach (var property in typeof(T).GetProperties(Own))
        {
            properties.Add(JsonNamingPolicy.CamelCase.ConvertName(property.Name), property);
        }

        constructor = typeof(T).GetConstructors(Own)
            .Where(each => each.GetParameters().All(parameter => properties.ContainsKey(parameter.Name!)))
            .MaxBy(each => each.GetParameters().Length);
        taken = [.. constructor?.GetParameters().Select(parameter => parameter.Name!) ?? []];
        set = [.. properties.Keys.Except(taken).Where(name => properties[name] is { CanWrite: true, GetMethod.IsPublic: true })];

        var nullability = new NullabilityInfoContext();
        var nullable = properties.Keys.Where(name => nullability.Create(properties[name]).ReadState == NullabilityState.Nullable);
        optional = [.. unlessZero, .. nullable];
    }

    public Fields Of(T value, string[]? only)
    {
        Fields fields = [];
        foreach (var name in properties.Keys.Intersect([.. only ?? [.. taken, .. set], .. forPeople]))
        {
            var field = properties[name].GetValue(value);
            var isLeftOut = unlessZero.Contains(name) && Convert.ToDouble(field, CultureInfo.InvariantCulture) == 0;
            fields.Add(name, isLeftOut ? null : field);
        }

        return fields;
    }

    public T Read(Stored stored)
    {
        var parameters = constructor?.GetParameters()
            ?? throw new InvalidOperationException($"{typeof(T).Name} has no constructor whose parameters are named for its properties.");
        object?[] arguments = [.. parameters.Select(parameter => Read(stored, parameter.Name!, parameter.ParameterType))];
        var value = constructor.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
        foreach (var name in set)
        {
            properties[name].SetValue(value, Read(stored, name, properties[name].PropertyType));
        }

        return (T)value;
    }

    /// <summary>Null for a field that is left out, which reflection turns to zero where a type cannot be null.</summary>
    private object? Read(Stored stored, string name, Type type)
    {
        var element = type.IsAssignableTo(typeof(System.Collections.IEnumerable))
            ? type.GetElementType() ?? type.GenericTypeArguments.SingleOrDefault()
            : null;
        return element == typeof(double) ? stored.ListAs<double>(name, type)
            : element == typeof(DateOnly) ? stored.ListAs<DateOnly>(name, type)
            : element is not null ? Formats.Of(element)!.ReadList(stored, name, type)
            : optional.Contains(name) ? stored.Find(name)?.As(type)
            : stored.Field(name).As(type);
    }
}
