namespace Pricing;

/// <summary>Which side of the strike an option pays on.</summary>
public enum OptionType
{
    /// <summary>Pays the underlying less the strike, if that is positive.</summary>
    Call,

    /// <summary>Pays the strike less the underlying, if that is positive.</summary>
    Put,
}
