namespace Pricing.Portfolios;

/// <summary>The Greeks of one of a position's options, with each of its legs' place in the contract and what that leg is on.</summary>
internal sealed record OptionRisk(ValueList<(int Place, Underlying? Name)> Legs, Greeks Greeks);
