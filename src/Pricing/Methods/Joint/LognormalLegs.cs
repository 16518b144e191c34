namespace Pricing.Methods.Joint;

/// <summary>Two lognormal prices: their means, the standard deviations of their logs, and the correlation of those.</summary>
internal readonly record struct LognormalLegs(double X, double Y, double DeviationX, double DeviationY, double Correlation)
{
    /// <summary>A scenario is narrow and has many neighbours, so few nodes serve even a payoff with kinks.</summary>
    private static readonly GaussHermite Rule = new(6);

    private double Independence => Math.Sqrt((1 - Correlation) * (1 + Correlation));

    /// <exception cref="ArgumentException">The legs lie on a line.</exception>
    public double Density(double x, double y)
    {
        var area = DeviationX * DeviationY * Independence;
        if (area == 0)
        {
            throw Require.Unsupported("the joint law", "has no density, since its legs move as one");
        }

        var scoreX = Math.Log(x / X) / DeviationX + DeviationX / 2;
        var scoreY = Math.Log(y / Y) / DeviationY + DeviationY / 2;
        var rest = (scoreY - Correlation * scoreX) / Independence;
        return Math.Exp(-(scoreX * scoreX + rest * rest) / 2) / (Math.Tau * area * x * y);
    }

    public double Mean(Func<double, double, double> payoff)
    {
        var sum = 0.0;
        for (var i = 0; i < Rule.Nodes.Length; i++)
        {
            var x = X * Math.Exp(DeviationX * (Rule.Nodes[i] - DeviationX / 2));
            for (var j = 0; j < Rule.Nodes.Length; j++)
            {
                var score = Correlation * Rule.Nodes[i] + Independence * Rule.Nodes[j];
                sum += Rule.Weights[i] * Rule.Weights[j] * payoff(x, Y * Math.Exp(DeviationY * (score - DeviationY / 2)));
            }
        }

        return sum;
    }
}
