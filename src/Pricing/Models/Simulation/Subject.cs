namespace Pricing.Models;

/// <summary>What an estimate is of. Only estimates of one subject merge.</summary>
/// <param name="Model">The model.</param>
/// <param name="Expiry">Where its paths end.</param>
/// <param name="Steps">How many they take.</param>
/// <param name="IsExtrapolated">Whether the steps' bias is taken off.</param>
/// <param name="Payoff">An option with its estimator, or a user's functions.</param>
/// <param name="Forwards">Where the paths start.</param>
internal sealed record Subject(Model Model, double Expiry, int Steps, bool IsExtrapolated, object Payoff, ValueList<double> Forwards);
