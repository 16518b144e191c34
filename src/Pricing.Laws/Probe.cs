using static System.FormattableString;

namespace Pricing.Laws;

/// <summary>A method during one case of a law. It skips trades that the method is not meant for, and remembers the first.</summary>
internal sealed class Probe(Method method, Func<Trade, bool>? where)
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

    /// <summary>Whether the case was tried. A failure gains the trade.</summary>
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
            throw new LawException($"{failure.Message.TrimEnd('.')}.\nCase: {Briefly(first)}.", failure, first);
        }
    }

    private static string Briefly(Trade trade)
    {
        var (option, x, y) = (trade.Option, trade.Smiles[0], trade.Smiles[1]);
        return Invariant($"{option.Type}, strike {option.Strike:G4}, expiry {option.Expiry:G3}, ")
            + Invariant($"forwards {x.Forward:G5} and {y.Forward:G5}, vols {x.AtmVol:G3} and {y.AtmVol:G3}, ")
            + Invariant($"skews {x.AtmSkew:F2} and {y.AtmSkew:F2}, correlation {trade.Correlation[0, 1]:G4}");
    }

    private Trade Admitted(Trade trade)
    {
        first ??= trade;
        return where?.Invoke(trade) ?? true ? trade : throw new Skipped();
    }

    private sealed class Skipped : Exception;
}
