using System.Runtime.InteropServices;
using Pricing.Cli;
using Pricing.MarketData;

namespace Pricing.Native;

/// <summary>One of the kernel's formulas, on numpy's arrays.</summary>
/// <param name="Batch">The span call. It writes a tile's results, with NaN for a bad element, and counts those.</param>
/// <param name="One">The single call for one element of a tile, whose error names the bad value.</param>
internal sealed record Formula(Func<Tile, int> Batch, Func<Tile, int, double> One)
{
    public static Formula Named(Request request) => request.Text("formula") switch
    {
        "black" => new(
            t => Black.PriceInto(t.Types, t[1], t[2], t[3], t[4], t.Results, t.Statuses),
            (t, i) => Black.Price(t.Types[i], t[1][i], t[2][i], t[3][i], t[4][i])),
        "implied_vol" => new(
            t => Black.ImpliedVolInto(t.Types, t[1], t[2], t[3], t[4], t.Results, t.Statuses),
            (t, i) => Black.ImpliedVol(t.Types[i], t[1][i], t[2][i], t[3][i], t[4][i])),
        "margrabe" => new(
            t => Margrabe.PriceInto(t.Types, t[1], t[2], t[3], t[4], t[5], t[6], t.Results, t.Statuses),
            (t, i) => Margrabe.Price(t.Types[i], t[1][i], t[2][i], t[3][i], t[4][i], t[5][i], t[6][i])),
        "spread" => new(
            t => LognormalSpread.PriceInto(t.Types, t[1], t[2], t[3], t[4], t[5], t[6], t[7], t.Results, t.Statuses),
            (t, i) => LognormalSpread.Price(t.Types[i], t[1][i], t[2][i], t[3][i], t[4][i], t[5][i], t[6][i], t[7][i])),
        "exchange" => Exchange(ConventionOf(request), request.Kept<Smile>("x"), request.Kept<Smile>("y")),
        "optimal_weight" => OptimalWeight(request.Kept<Smile>("x"), request.Kept<Smile>("y")),
        "smile_vol" => OneByOne(request.Kept<Smile>("smile").VolAtStrike),
        var unknown => throw new NotSupportedException(unknown),
    };

    /// <summary>Writes every result, and returns how many are NaN, with the reason for the first.</summary>
    public int Apply(Tile tile, out string? reason)
    {
        reason = null;
        var failures = 0;
        while (tile.MoveNext())
        {
            failures += Batch(tile);
            reason ??= failures > 0 ? WhyNot(tile, tile.Results.IndexOf(double.NaN)) : null;
        }

        return failures;
    }

    private static Convention ConventionOf(Request request)
    {
        if (request.Has("a"))
        {
            return Method.Linear(request.Number("a"));
        }

        var name = request.Text("method");
        var names = string.Join(", ", MethodOptions.All.OfType<Convention>().Select(known => known.Name));
        return MethodOptions.Named(name) as Convention
            ?? throw new UsageException($"method is {UserText.Quoted(name)}, but must be a weight, or one of {names}.");
    }

    private static Formula OptimalWeight(Smile x, Smile y) =>
        OneByOne(correlation => Method.Optimal.Price(SpreadOption.Exchange(x.Expiry), x, y, correlation).A ?? double.NaN);

    /// <summary>The span call takes one correlation and expiry, so it is made for each run of elements that share them.</summary>
    private static Formula Exchange(Convention convention, Smile x, Smile y)
    {
        return new(Batch, One);

        int Batch(Tile t)
        {
            var failures = 0;
            for (int start = 0, end; start < t.Count; start = end)
            {
                end = start + Math.Min(RunLength(t[3][start..]), RunLength(t[4][start..]));
                failures += PriceRun(t, start..end, correlation: t[3][start], expiry: t[4][start]);
            }

            return failures;
        }

        int PriceRun(Tile t, Range run, double correlation, double expiry)
        {
            try
            {
                return convention.ExchangeInto(
                    t.Types[run], t[1][run], t[2][run], x, y, correlation, expiry, t.Results[run], t.Statuses[run]);
            }
            catch (FaultException)
            {
                t.Results[run].Fill(double.NaN);
                return t.Results[run].Length;
            }
        }

        double One(Tile t, int i)
        {
            // Margrabe's checks say which of the two forwards is bad.
            Margrabe.Price(t.Types[i], t[1][i], t[2][i], x.AtmVol, y.AtmVol, t[3][i], t[4][i]);
            var option = SpreadOption.Exchange(t[4][i], t.Types[i]);
            return convention.Price(option, x.WithForward(t[1][i]), y.WithForward(t[2][i]), t[3][i]).Price;
        }
    }

    /// <summary>How many values at the start have the same bits.</summary>
    private static int RunLength(ReadOnlySpan<double> values)
    {
        var bits = MemoryMarshal.Cast<double, long>(values);
        var other = bits.IndexOfAnyExcept(bits[0]);
        return other < 0 ? bits.Length : other;
    }

    /// <summary>A function of one number that has no span call.</summary>
    private static Formula OneByOne(Func<double, double> function)
    {
        return new(Batch, (t, i) => function(t[1][i]));

        int Batch(Tile t)
        {
            for (var i = 0; i < t.Count; i++)
            {
                t.Results[i] = OrNaN(t[1][i]);
            }

            return t.Results.Count(double.NaN);
        }

        double OrNaN(double argument)
        {
            try
            {
                return function(argument);
            }
            catch (FaultException)
            {
                return double.NaN;
            }
        }
    }

    private string WhyNot(Tile tile, int index)
    {
        try
        {
            One(tile, index);
            return "these inputs have no answer.";
        }
        catch (FaultException thrown)
        {
            return Reply.Describe(thrown);
        }
    }
}
