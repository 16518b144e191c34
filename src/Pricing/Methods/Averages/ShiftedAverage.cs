namespace Pricing.Methods.Averages;

/// <summary>An option on averages with its normal prices made lognormal, as <see cref="NormalShift"/> makes a trade's.</summary>
internal sealed class ShiftedAverage
{
    private readonly AverageTrade average;

    /// <exception cref="ArgumentException">A normal price with risk is a spot that grows, which would make its shift grow too.</exception>
    public ShiftedAverage(AverageTrade average)
    {
        this.average = average;
        Trade = average;
        if (average.HasNormalVols || !average.Exposures.Any(exposure => exposure.IsNormal))
        {
            return;
        }

        var exposures = average.Exposures.Select(exposure => exposure.IsNormal ? Shifted(exposure) : exposure).ToValueList();
        var added = exposures.Zip(average.Exposures, (after, before) => (after.Price - before.Price) * before.Units).Sum();
        Trade = average with { Option = average.Option.WithStrike(average.Option.Strike + added), Exposures = exposures };
    }

    public AverageTrade Trade { get; }

    /// <summary>The shifted trade's Greeks, with vegas per unit of normal vol.</summary>
    public Greeks Undone(Greeks greeks)
    {
        if (ReferenceEquals(Trade, average))
        {
            return greeks;
        }

        var table = greeks.ToTable();
        foreach (var (i, exposure) in average.Exposures.Index())
        {
            table.Vega(i) /= exposure.IsNormal ? Trade.Exposures[i].Price : 1;
        }

        return new(table, (ValueList<Warning>)greeks.Warnings);
    }

    private static Exposure Shifted(Exposure exposure)
    {
        if (exposure is { Carry: not 0, Vol: > 0 })
        {
            const string Rule = "must be empty on an average with a normal vol, unless every leg has its own: give a forward";
            throw new Fault("spot", null, Rule, FaultKind.Unsupported, exposure.Place).ToException();
        }

        var level = NormalShift.LevelFor(exposure.Vol, exposure.End, NormalShift.FittedTotalVol);
        var smiles = exposure.Vols.Surface.Smiles.Select(smile => NormalShift.At(smile, level));
        return exposure with { Price = level, Vols = exposure.Vols with { Surface = Surface.FromSmiles(smiles) } };
    }
}
