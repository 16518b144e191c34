using Pricing.Coefficients;

namespace Pricing.Benchmarks;

/// <summary>Errors are relative and over the condition number, on every 20th option, against 130-digit arithmetic.</summary>
internal abstract class VanillaRace : Race
{
    protected VanillaWorkload Work { get; } = new();

    protected IEnumerable<(int Index, double Price, double Elasticity)> ExactSample() =>
        from n in Enumerable.Range(0, VanillaWorkload.Count / 20)
        let i = 20 * n
        let exact = BlackOracle.OutOfTheMoney(Work.Forwards[i], Work.Strikes[i], Work.Vols[i], Work.Expiries[i])
        select (i, exact.Price, exact.Elasticity);
}

internal sealed class BlackRace : VanillaRace
{
    public override string Name => "black";

    public override int Order => 1;

    public override long RunOurs()
    {
        Work.PriceSpan();
        return VanillaWorkload.Count;
    }

    public override long RunPeer()
    {
        for (var i = 0; i < VanillaWorkload.Count; i++)
        {
            Work.Answers[i] = Work.PeerPrice(i);
        }

        return VanillaWorkload.Count;
    }

    public override double WorstError()
    {
        Work.PriceSpan();
        return ExactSample().Max(exact => Math.Abs(Work.Answers[exact.Index] / exact.Price - 1) / Math.Max(1, exact.Elasticity));
    }
}

internal sealed class ImpliedVolRace : VanillaRace
{
    public override string Name => "implied-vol";

    public override int Order => 2;

    public override long RunOurs()
    {
        Work.InvertSpan(Work.Prices);
        return VanillaWorkload.Count;
    }

    public override long RunPeer()
    {
        for (var i = 0; i < VanillaWorkload.Count; i++)
        {
            Work.Answers[i] = Work.PeerInvert(i);
        }

        return VanillaWorkload.Count;
    }

    public override double WorstError()
    {
        var (sample, prices) = (ExactSample().ToList(), Work.Prices.ToArray());
        sample.ForEach(exact => prices[exact.Index] = exact.Price);
        Work.InvertSpan(prices);
        return sample.Max(exact => Math.Abs(Work.Answers[exact.Index] / Work.Vols[exact.Index] - 1) * Math.Min(1, exact.Elasticity));
    }
}
