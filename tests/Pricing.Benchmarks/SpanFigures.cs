using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Pricing.Benchmarks;

/// <summary>The C# side of <c>tests/Python/benchmark.py</c>: the span calls on that script's own inputs.</summary>
internal static class SpanFigures
{
    private const int Columns = 9, Rounds = 15;

    /// <summary>Prints each call's least time for an element, in nanoseconds, and the sum of its results.</summary>
    /// <param name="file">Doubles, a column after a column, in the order of the script's <c>Inputs</c>.</param>
    public static void Print(string file)
    {
        var all = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file)).ToArray();
        var columns = all.Chunk(all.Length / Columns).ToArray();
        var types = Array.ConvertAll(columns[0], isPut => (OptionType)isPut);
        var (x, y, strikes, volsX) = (columns[1], columns[2], columns[3], columns[4]);
        var (volsY, correlations, expiries, prices) = (columns[5], columns[6], columns[7], columns[8]);
        var (results, statuses) = (new double[types.Length], new Status[types.Length]);
        var smileX = Smile.FromQuotes(100, 0.5, [50, 80, 100, 120, 200], [0.42, 0.34, 0.3, 0.28, 0.27]);
        var smileY = Smile.FromQuotes(100, 0.5, [50, 80, 100, 120, 200], [0.27, 0.25, 0.245, 0.25, 0.28]);

        Time("black", () => Black.PriceInto(types, x, y, volsX, expiries, results, statuses));
        Time("implied_vol", () => Black.ImpliedVolInto(types, x, y, prices, expiries, results, statuses));
        Time("margrabe", () => Margrabe.PriceInto(types, x, y, volsX, volsY, correlations, expiries, results, statuses));
        Time("spread", () => LognormalSpread.PriceInto(types, x, y, strikes, volsX, volsY, correlations, expiries, results, statuses));
        Time("exchange", () => Method.Bounded.ExchangeInto(types, x, y, smileX, smileY, 0.5, 0.5, results, statuses));

        void Time(string name, Action work)
        {
            var least = TimeSpan.MaxValue;
            for (var round = 0; round < Rounds; round++)
            {
                var start = Stopwatch.GetTimestamp();
                work();
                least = TimeSpan.FromTicks(Math.Min(least.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
            }

            Console.WriteLine(FormattableString.Invariant($"{name},{least.TotalNanoseconds / results.Length:F2},{results.Sum()}"));
        }
    }
}
