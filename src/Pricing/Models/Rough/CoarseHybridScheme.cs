namespace Pricing.Models;

/// <summary>
/// The hybrid scheme with a variance that moves only at every fourth step. At those steps it has exactly the law of the scheme on a
/// quarter of the steps. It is made from the full scheme's draws, so the two share most of their noise.
/// </summary>
internal sealed class CoarseHybridScheme : HybridScheme
{
    private const int Stride = Extrapolation.Stride;

    /// <summary>What turns a stride's draws of the driver, and last one of the scheme's own, into its remainder's draw.</summary>
    private readonly double[] blend;

    public CoarseHybridScheme(RoughVariance process, double expiry, int steps)
        : base(process, expiry, steps, Stride)
    {
        // The full scheme's weights over one stride, less their mean, are independent of the driver's move over that stride.
        var fine = new HybridKernel(process.Exponent, expiry: 1, Stride);
        double[] weights = [.. Enumerable.Range(0, Stride).Reverse().Select(fine.Weight)];
        double[] parts = [.. weights.Select(weight => weight - weights.Average()), fine.Remainder];
        var size = Math.Sqrt(parts.Sum(part => part * part));
        blend = Array.ConvertAll(parts, part => size > 0 ? part / size : 0);
    }

    public override int Room => Kernel.Room + (Kernel.Steps * Draws.Pairs);

    [MethodImpl(AggressiveOptimization)]
    public override void Prepare<T>(Draws draws, Span<double> room)
    {
        Span<double> driverStore = stackalloc double[Draws.Room];
        Span<double> ownStore = stackalloc double[Draws.Room];
        var remainders = room[Kernel.Room..];
        room.Clear();
        for (var step = 0; step < Steps; step++)
        {
            var (row, place) = Math.DivRem(step, Stride);
            var driver = draws.Next<T>(Draws.DriverStream, step, driverStore);
            var own = draws.Next<T>(Draws.SchemeStream, step, ownStore);
            Row(room, row).AddMultiple(1 / Math.Sqrt(Stride), driver);
            Row(remainders, row).AddMultiple(blend[place], driver);
            if (place == Stride - 1)
            {
                Row(remainders, row).AddMultiple(blend[Stride], own);
            }
        }

        Kernel.Convolve<T>(room);
        for (var row = 0; row < Kernel.Steps; row++)
        {
            Kernel.AddRemainder<T>(Row(remainders, row), Row(room, row));
        }
    }
}
