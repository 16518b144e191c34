using System.Numerics.Tensors;
using MathNet.Numerics;
using Pricing.Formulas;

namespace Pricing.Methods.Joint;

/// <summary>Two lognormal legs in each scenario of the <see cref="ScenarioGrid"/>.</summary>
/// <param name="X">The first leg's forward in each, over its forward today.</param>
/// <param name="Y">The second's.</param>
/// <param name="VariancesX">The total variance that the first leg's log has left.</param>
/// <param name="VariancesY">The second's.</param>
/// <param name="RatioVariances">That of the log of their ratio.</param>
internal sealed record Scenarios(double[] X, double[] Y, double[] VariancesX, double[] VariancesY, double[] RatioVariances)
{
    private static readonly double[] Ones = Generate.Repeat(ScenarioGrid.Count, 1.0);

    public double[] ForwardsOf(int leg) => leg == 0 ? X : Y;

    public NarrowSpread.Term TermX(double amount) => new(amount, X, VariancesY);

    public NarrowSpread.Term TermY(double amount) => new(amount, Y, VariancesX);

    public NarrowSpread.Term Cash(double amount) => new(amount, Ones, RatioVariances);

    public void CallsInto(double amountX, double amountY, double strike, Span<double> calls) =>
        NarrowSpread.CallInto(TermX(amountX), TermY(amountY), Cash(-strike), calls);

    public double Call(double amountX, double amountY, double strike, ReadOnlySpan<double> weights)
    {
        Span<double> calls = stackalloc double[ScenarioGrid.Count];
        CallsInto(amountX, amountY, strike, calls);
        return Sums.Dot(calls, weights);
    }

    /// <summary>Each of a leg's options, in each scenario.</summary>
    public double[][] OptionsOn(int leg, JointLeg options)
    {
        var totalVols = new double[ScenarioGrid.Count];
        TensorPrimitives.Sqrt(leg == 0 ? VariancesX : VariancesY, totalVols);
        var prices = new double[JointLeg.Options][];
        for (var i = 0; i < prices.Length; i++)
        {
            prices[i] = new double[ScenarioGrid.Count];
            Lanes.Run(new Vanillas(JointLeg.TypeAt(i), options.Strikes[i], ForwardsOf(leg), totalVols, prices[i]), ScenarioGrid.Count);
        }

        return prices;
    }

    /// <summary>The scenarios with each leg's forwards scaled to average exactly 1.</summary>
    public Scenarios Centred(double[] weights) => this with { X = Centred(X, weights), Y = Centred(Y, weights) };

    public LognormalLegs LegsOf(int scenario, double sizeX, double sizeY)
    {
        var x = Math.Sqrt(VariancesX[scenario]);
        var y = Math.Sqrt(VariancesY[scenario]);
        var covariance = (VariancesX[scenario] + VariancesY[scenario] - RatioVariances[scenario]) / 2;
        return new(sizeX * X[scenario], sizeY * Y[scenario], x, y, x * y > 0 ? Math.Clamp(covariance / (x * y), -1, 1) : 0);
    }

    private static double[] Centred(double[] forwards, double[] weights)
    {
        var centred = new double[forwards.Length];
        TensorPrimitives.Divide(forwards, Sums.Dot(forwards, weights), centred);
        return centred;
    }

    private readonly struct Vanillas(OptionType type, double strike, double[] forwards, double[] totalVols, double[] prices) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : unmanaged, ILanes<T>
        {
            Span<double> types = stackalloc double[Lanes.Tile];
            Span<double> strikes = stackalloc double[Lanes.Tile];
            types.Fill((int)type);
            strikes.Fill(strike);
            BlackFormula.Prices<T>(types, forwards.AsSpan(start), strikes, totalVols.AsSpan(start), prices.AsSpan(start, count));
        }
    }
}
