namespace Pricing.Properties;

public enum MethodName
{
    Lookup,
    AtTheMoney,
    Optimal,
    Bounded,
    TwoWeight,
    Linear,
    SharedVol,
    Copula,
    Joint,
}

/// <summary>The methods that price every strike under one distribution.</summary>
public enum WholeSmile
{
    SharedVol,
    Copula,
    Joint,
}

internal static class Methods
{
    public static Method ToMethod(this WholeSmile name) => Enum.Parse<MethodName>(name.ToString()).ToMethod();

    public static Method ToMethod(this MethodName name) => name switch
    {
        MethodName.Lookup => Method.Lookup,
        MethodName.AtTheMoney => Method.AtTheMoney,
        MethodName.Optimal => Method.Optimal,
        MethodName.Bounded => Method.Bounded,
        MethodName.TwoWeight => Method.TwoWeight,
        MethodName.Linear => Method.Linear(-0.4),
        MethodName.SharedVol => Method.SharedVol,
        MethodName.Copula => Method.Copula,
        MethodName.Joint => Method.Joint,
        _ => throw new ArgumentException($"name is {name}, but no method is given for it."),
    };

    /// <summary>At its pole <see cref="Method.Optimal"/> has no price, so near it the bounded convention stands in.</summary>
    public static Method For(this MethodName name, Trade trade) =>
        name == MethodName.Optimal
            && Method.BoundedBetween(-20, 20).Price(trade).Warnings.Any(warning => warning.Kind <= WarningKind.WeightUndefined)
            ? Method.Bounded
            : name.ToMethod();
}
