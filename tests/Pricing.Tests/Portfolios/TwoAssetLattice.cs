namespace Pricing.Tests;

/// <summary>
/// The oracle for early exercise: a plain binomial lattice in two independent shocks, on the payoff X − Y − strike. It shares nothing
/// with the kernel's own.
/// </summary>
internal sealed record TwoAssetLattice(
    OptionType Type, double Strike, TwoAssetLattice.Asset X, TwoAssetLattice.Asset Y, double Correlation, double Expiry, double Rate)
{
    private const int Steps = 150;

    /// <summary>The American value less the European. Its error falls as one over the steps, and alternates with their parity.</summary>
    public double Premium() => PremiumOn(2 * Steps) + PremiumOn(2 * Steps + 1) - (PremiumOn(Steps) + PremiumOn(Steps + 1)) / 2;

    private double PremiumOn(int steps)
    {
        var wait = Expiry / steps;
        var (moveX, moveY) = (X.Vol * Math.Sqrt(wait), Y.Vol * Math.Sqrt(wait));
        var (shared, own) = (moveY * Correlation, moveY * Math.Sqrt(1 - Correlation * Correlation));
        var quarter = Math.Exp(-Rate * wait) / 4;
        var american = new double[steps + 2, steps + 2];
        var european = new double[steps + 2, steps + 2];
        for (var step = steps; step >= 0; step--)
        {
            var x = X.Level * Math.Pow(Math.Exp(X.Growth * wait) / Math.Cosh(moveX), step);
            var y = Y.Level * Math.Pow(Math.Exp(Y.Growth * wait) / Math.Cosh(shared) / Math.Cosh(own), step);
            double[] ownGrowths = [.. Enumerable.Range(0, step + 1).Select(ups => Math.Exp(own * (2 * ups - step)))];
            for (var i = 0; i <= step; i++)
            {
                var (rowX, rowY) = (x * Math.Exp(moveX * (2 * i - step)), y * Math.Exp(shared * (2 * i - step)));
                for (var j = 0; j <= step; j++)
                {
                    var paid = Math.Max((Type == OptionType.Call ? 1 : -1) * (rowX - rowY * ownGrowths[j] - Strike), 0);
                    european[i, j] = step == steps ? paid : quarter * Next(european, i, j);
                    american[i, j] = Math.Max(paid, quarter * Next(american, i, j));
                }
            }
        }

        return american[0, 0] - european[0, 0];
    }

    private static double Next(double[,] values, int i, int j) => values[i, j] + values[i + 1, j] + values[i, j + 1] + values[i + 1, j + 1];

    /// <summary>Today's price, which grows at a rate. A future's is 0.</summary>
    internal sealed record Asset(double Level, double Vol, double Growth);
}
