namespace Pricing.MarketData;

/// <summary>
/// One row cannot be used; the message names the column, the value and the rule.
/// It is an <see cref="ArgumentException"/>, so that one handler takes the kernel's refusals of the row too.
/// </summary>
internal sealed class RowException(string message) : ArgumentException(message);
