namespace Pricing.Properties;

/// <summary>A batch gives the scalar form's bits at every length, and a bad element spoils no neighbour.</summary>
[Laws(5)]
public class BatchLaws
{
    private const int Longest = 275;

    private static readonly double[] Spoilers = [double.NaN, -1, double.PositiveInfinity];

    internal sealed record Row(OptionType Type, Level X, Level Y, Vol VolX, Vol VolY, Rho Rho, Years Expiry, byte Luck)
    {
        public double Forward => Luck % 16 == 15 ? Spoilers[Luck / 16 % Spoilers.Length] : X.Value;

        public double Quote => Black.Price(Type, X.Value, Y.Value, VolX.Value, Expiry.Value);
    }

    [Property]
    internal void BlackPrices(NonEmptyArray<Row> sample) => AgreeAtEveryLength(
        sample,
        r => Black.Price(r.Type, r.Forward, r.Y.Value, r.VolX.Value, r.Expiry.Value),
        c =>
            (n, values, statuses) =>
                Black.PriceInto(
                    c.Types.AsSpan(0, n),
                    c.X.AsSpan(0, n),
                    c.Y.AsSpan(0, n),
                    c.VolsX.AsSpan(0, n),
                    c.Expiries.AsSpan(0, n),
                    values,
                    statuses));

    [Property]
    internal void BlackGreeks(NonEmptyArray<Row> sample) => AgreeAtEveryLength(
        sample,
        r => Black.Greeks(r.Type, r.Forward, r.Y.Value, r.VolX.Value, r.Expiry.Value),
        c =>
            (n, values, statuses) =>
                Black.GreeksInto(
                    c.Types.AsSpan(0, n),
                    c.X.AsSpan(0, n),
                    c.Y.AsSpan(0, n),
                    c.VolsX.AsSpan(0, n),
                    c.Expiries.AsSpan(0, n),
                    values,
                    statuses));

    [Property]
    internal void ImpliedVols(NonEmptyArray<Row> sample) => AgreeAtEveryLength(
        sample,
        r => Black.ImpliedVol(r.Type, r.Forward, r.Y.Value, r.Quote, r.Expiry.Value),
        c =>
            (n, values, statuses) =>
                Black.ImpliedVolInto(
                    c.Types.AsSpan(0, n),
                    c.X.AsSpan(0, n),
                    c.Y.AsSpan(0, n),
                    c.Quotes.AsSpan(0, n),
                    c.Expiries.AsSpan(0, n),
                    values,
                    statuses));

    [Property]
    internal void MargrabePrices(NonEmptyArray<Row> sample) => AgreeAtEveryLength(
        sample,
        r => Margrabe.Price(r.Type, r.Forward, r.Y.Value, r.VolX.Value, r.VolY.Value, r.Rho.Value, r.Expiry.Value),
        c =>
            (n, values, statuses) =>
                Margrabe.PriceInto(
                    c.Types.AsSpan(0, n),
                    c.X.AsSpan(0, n),
                    c.Y.AsSpan(0, n),
                    c.VolsX.AsSpan(0, n),
                    c.VolsY.AsSpan(0, n),
                    c.Rhos.AsSpan(0, n),
                    c.Expiries.AsSpan(0, n),
                    values,
                    statuses));

    [Property]
    internal void ExchangesOnTwoSmiles(NonEmptyArray<Row> sample, Pair pair)
    {
        Smile x = pair.X.Smile(pair.Expiry), y = pair.Y.Smile(pair.Expiry);
        foreach (var convention in new[] { Method.Bounded, Method.TwoWeight, Method.FromStrikes((f, g) => (f + g) / 2, (f, g) => f) })
        {
            AgreeAtEveryLength(
                sample,
                r =>
                    convention.Price(
                        SpreadOption.Exchange(pair.Expiry, r.Type),
                        x.WithForward(r.Forward),
                        y.WithForward(r.Y.Value),
                        pair.Rho.Value).Price,
                c =>
                    (n, values, statuses) =>
                        convention.ExchangeInto(
                            c.Types.AsSpan(0, n), c.X.AsSpan(0, n), c.Y.AsSpan(0, n), x, y, pair.Rho.Value, pair.Expiry, values, statuses));
        }
    }

    [Law(20)]
    internal void Books(MethodName name, Pair[] pairs)
    {
        var method = name.ToMethod();
        Trade[] trades =
        [
            .. pairs.Take(12)
            .SelectMany(pair => new[] { pair.Trade, new Trade(SpreadOption.Vanilla(pair.Expiry, 95, pair.Type), pair.Trade.Smiles[0]) })
        ];
        var results = method.PriceAll([null, .. trades]);
        Assert.False(results[0].IsOk);
        Assert.Equal(trades.Select(trade => method.Price(trade)), results.Skip(1).Select(result => result.Value));
    }

    private static void AgreeAtEveryLength<T>(
        NonEmptyArray<Row> sample, Func<Row, T> scalar, Func<Columns, Func<int, T[], Status[], int>> batch)
    {
        Row[] rows =
        [
            .. Enumerable.Range(0, Longest)
            .Select(i => sample.Get[i % sample.Get.Length] with { Luck = (byte)(i * 7 + sample.Get[0].Luck) })
        ];
        var (expected, run) = (Array.ConvertAll(rows, row => Result.Of(() => scalar(row))), batch(new(rows)));
        for (var length = 0; length <= Longest; length++)
        {
            var (values, statuses) = (new T[length], new Status[length]);
            Assert.Equal(expected.Take(length).Count(result => !result.IsOk), run(length, values, statuses));
            var wrong = Enumerable.Range(0, length)
                .Where(i => expected[i].IsOk ? statuses[i] != Status.Ok || !expected[i].Value.Equals(values[i]) : statuses[i] == Status.Ok);
            Assert.Empty(wrong);
        }
    }

    private sealed class Columns(Row[] rows)
    {
        public OptionType[] Types { get; } = Array.ConvertAll(rows, r => r.Type);
        public double[] X { get; } = Array.ConvertAll(rows, r => r.Forward);
        public double[] Y { get; } = Array.ConvertAll(rows, r => r.Y.Value);
        public double[] VolsX { get; } = Array.ConvertAll(rows, r => r.VolX.Value);
        public double[] VolsY { get; } = Array.ConvertAll(rows, r => r.VolY.Value);
        public double[] Rhos { get; } = Array.ConvertAll(rows, r => r.Rho.Value);
        public double[] Expiries { get; } = Array.ConvertAll(rows, r => r.Expiry.Value);
        public double[] Quotes { get; } = Array.ConvertAll(rows, r => r.Quote);
    }
}
