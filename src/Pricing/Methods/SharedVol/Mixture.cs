using System.Numerics.Tensors;
using Pricing.Formulas;
using Pricing.Formulas.Baskets;

namespace Pricing.Methods.SharedVol;

/// <summary>A call under a fitted shared vol: in each scenario, a call on lognormal legs.</summary>
internal readonly struct Mixture(FittedMixture fit, CallForm call)
{
    private const int Count = VolLaw.Count;

    /// <summary>What one scenario may add to the error of a two-leg price, as a share of the larger leg.</summary>
    private const double PairAllowance = 2e-11;

    public int Legs => call.Amounts.Length;

    private FittedMixture Fit => fit;

    /// <summary>The price on two legs, without allocating.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double PairPrice(FittedMixture fit, double first, double second, double strike)
    {
        Span<double> calls = stackalloc double[Count];
        if (strike == 0 && first > 0 != second > 0)
        {
            Span<double> types = stackalloc double[Count];
            types.Fill((int)(first > 0 ? OptionType.Call : OptionType.Put));
            var forwards = Scaled(fit.Forwards[0], Math.Abs(first), stackalloc double[Count]);
            var strikes = Scaled(fit.Forwards[1], Math.Abs(second), stackalloc double[Count]);
            Lanes.Run(new BlackPrices(types, forwards, strikes, fit.RatioVols, calls), Count);
            return Mean(calls, first + second);
        }

        var options = WeightedPairs(fit, first, second, strike, stackalloc double[PairColumns.RoomFor(Count)]);
        LognormalPair.Calls(options, calls, Allowance(first, second));
        return Math.Max(Sums.Of(calls), first + second - strike);
    }

    public double Price()
    {
        if (Legs == 2)
        {
            return PairPrice(fit, call.Amounts[0], call.Amounts[1], call.Strike);
        }

        Span<double> calls = stackalloc double[Count];
        Span<double> terms = stackalloc double[Legs];
        Span<double> covariance = stackalloc double[Legs * Legs];
        for (var k = 0; k < Count; k++)
        {
            calls[k] = LognormalBasket.Call(Amounts(k, terms), call.Strike, Covariances(k, covariance), Tolerance(k));
        }

        return Mean(calls, call.Forward);
    }

    public double Lesser(LesserPayoff payoff)
    {
        var deviationX = Math.Sqrt(fit.Remaining[0]);
        var deviationY = Math.Sqrt(fit.Remaining[3]);
        var correlation = deviationX * deviationY > 0 ? Math.Clamp(fit.Remaining[1] / (deviationX * deviationY), -1, 1) : 0;
        var total = 0.0;
        for (var k = 0; k < Count; k++)
        {
            var x = Math.Abs(Amount(0).At<OneLane>(k).First);
            var y = Math.Abs(Amount(1).At<OneLane>(k).First);
            var root = Math.Sqrt(fit.Variances[k]);
            total += x * y > 0 ? VolLaw.Weights[k] * payoff.Lognormal(x, y, deviationX * root, deviationY * root, correlation) : 0;
        }

        return total;
    }

    /// <summary>Returns the price, and writes its derivatives in the amounts: by leg, or by pair of legs, and then by scenario.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double PriceWithDerivatives(Span<double> gradients, Span<double> hessians)
    {
        if (Legs == 2 && PairWithDerivatives(gradients, hessians) is { } price)
        {
            return price;
        }

        Span<double> terms = stackalloc double[Legs];
        Span<double> covariance = stackalloc double[Legs * Legs];
        Span<double> gradient = stackalloc double[Legs];
        Span<double> hessian = stackalloc double[Legs * Legs];
        for (var k = 0; k < Count; k++)
        {
            LognormalBasket.Derivatives(Amounts(k, terms), call.Strike, Covariances(k, covariance), gradient, hessian, Tolerance(k));
            for (var i = 0; i < hessian.Length; i++)
            {
                gradients[i % Legs * Count + k] = gradient[i % Legs];
                hessians[i * Count + k] = hessian[i];
            }
        }

        return Price();
    }

    public bool SharesFitWith(Mixture other) => fit == other.Fit;

    [MethodImpl(AggressiveInlining)]
    public ByScenario Amount(int leg) => new(fit.Forwards[leg], call.Amounts[leg]);

    /// <summary>One entry of the row-major covariance.</summary>
    [MethodImpl(AggressiveInlining)]
    public ByScenario Covariance(int entry) => new(fit.Variances, fit.Remaining[entry]);

    private static double Allowance(double first, double second) => PairAllowance * Math.Max(Math.Abs(first), Math.Abs(second));

    /// <summary>Rounding must not take the price below its intrinsic value.</summary>
    private static double Mean(ReadOnlySpan<double> calls, double forward) => Math.Max(Sums.Dot(calls, VolLaw.Weights), forward);

    /// <summary>Each scenario's call times its probability, so that an unlikely one needs fewer digits.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static PairColumns WeightedPairs(FittedMixture fit, double first, double second, double strike, Span<double> room)
    {
        var options = new PairColumns(room);
        for (var k = 0; k < Count; k += VectorLanes.Count)
        {
            var weights = Lanes.At<VectorLanes>(VolLaw.Weights, k);
            options.Set(k, fit.PairsFrom(k, weights * first, weights * second, weights * strike));
        }

        return options;
    }

    private static Span<double> Scaled(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        TensorPrimitives.Multiply(values, factor, destination);
        return destination;
    }

    /// <summary>One pass for both, or null if the option is Black's in some scenario.</summary>
    private double? PairWithDerivatives(Span<double> gradients, Span<double> hessians)
    {
        var (first, second) = (call.Amounts[0], call.Amounts[1]);
        var options = WeightedPairs(fit, first, second, call.Strike, stackalloc double[PairColumns.RoomFor(Count)]);
        Span<double> calls = stackalloc double[Count];
        if (!PairDerivatives.TryFind(options, gradients, hessians, calls, Allowance(first, second)))
        {
            return null;
        }

        // Scaling a call leaves its gradient, and divides its Hessian.
        VolLaw.Weigh(hessians);
        return Math.Max(Sums.Of(calls), first + second - call.Strike);
    }

    private Span<double> Amounts(int scenario, Span<double> destination)
    {
        for (var leg = 0; leg < Legs; leg++)
        {
            destination[leg] = Amount(leg).At<OneLane>(scenario).First;
        }

        return destination;
    }

    private Span<double> Covariances(int scenario, Span<double> destination) => Scaled(fit.Remaining, fit.Variances[scenario], destination);

    /// <summary>An unlikely scenario needs fewer digits, and each leg past the third makes digits much dearer.</summary>
    private double Tolerance(int scenario) => Math.Min((Legs <= 3 ? 1e-11 : 1e-7) / VolLaw.Weights[scenario], 1e-4);
}

/// <summary>A number in each of a mixture's scenarios: the fit's own, times a factor.</summary>
internal readonly ref struct ByScenario(ReadOnlySpan<double> fitted, double factor)
{
    private readonly ReadOnlySpan<double> fitted = fitted;

    [MethodImpl(AggressiveInlining)]
    public T At<T>(int scenario)
        where T : unmanaged, ILanes<T> => fitted.At<T>(scenario) * factor;
}
