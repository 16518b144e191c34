using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pricing.Laws;

/// <summary>A method during one case of a law. It skips trades that the method is not meant for, and remembers the first.</summary>
internal sealed partial class Probe(Method method, Func<Trade, bool>? where)
{
    private Trade? first;

    /// <summary>A convention that warns of its weights or its reading makes no promise of smoothness.</summary>
    public bool IsExcused(Greeks greeks) =>
        method is Convention && greeks.Warnings.Any(warning => warning.Kind != WarningKind.OutsideBounds);

    public double Price(Trade trade) => method.Price(Admitted(trade)).Price;

    public double[] Prices(IEnumerable<Trade> trades) =>
        [.. method.PriceAll([.. trades.Select(Admitted)]).Select(result => result.Value.Price)];

    public Greeks Greeks(Trade trade, Sticky sticky = Sticky.Moneyness) => method.Greeks(Admitted(trade), sticky);

    public ImpliedCorrelation ImplyCorrelation(Trade trade, double price) => method.ImplyCorrelation(Admitted(trade), price, 0, 1);

    /// <summary>Whether the case was tried. A failure gains the trade, as JSON that reads back.</summary>
    public bool Run(Action<Probe> check)
    {
        try
        {
            check(this);
            return true;
        }
        catch (Skipped)
        {
            return false;
        }
        catch (Exception failure) when (first is not null)
        {
            var json = JsonSerializer.Serialize(first, TradeJson.Default.Trade);
            throw new LawException($"{failure.Message.TrimEnd('.')}. The case starts from {first}, or as JSON:\n{json}", failure);
        }
    }

    private Trade Admitted(Trade trade)
    {
        first ??= trade;
        return where?.Invoke(trade) ?? true ? trade : throw new Skipped();
    }

    private sealed class Skipped : Exception;

    [JsonSerializable(typeof(Trade))]
    private sealed partial class TradeJson : JsonSerializerContext;
}
