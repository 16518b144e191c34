namespace Pricing.Portfolios;

/// <summary>The Greeks of one of a position's options, with each of its legs' place in the contract and what that leg is on.</summary>
internal sealed record OptionRisk(ValueList<RiskLeg> Legs, Greeks Greeks);

/// <summary>One leg of such an option, with the lot size of its contract if the curve gives one.</summary>
internal readonly record struct RiskLeg(int Place, Underlying? Name, double? LotSize);
