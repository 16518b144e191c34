using System.Numerics;

namespace Pricing.Coefficients;

/// <summary>A fixed-point number with about 130 decimal places: slow, and far more exact than any double.</summary>
internal readonly record struct Real(BigInteger Scaled)
{
    private const int Bits = 448;

    public static readonly Real Ln2 = 2 * OddSeries((Real)1 / 3, alternate: false);
    public static readonly Real Pi = 16 * OddSeries((Real)1 / 5, alternate: true) - 4 * OddSeries((Real)1 / 239, alternate: true);

    public static implicit operator Real(double value) => new(new BigInteger(Math.ScaleB(value, Bits)));

    public static Real operator +(Real a, Real b) => new(a.Scaled + b.Scaled);
    public static Real operator -(Real a, Real b) => new(a.Scaled - b.Scaled);
    public static Real operator -(Real a) => new(-a.Scaled);
    public static Real operator *(Real a, Real b) => new((a.Scaled * b.Scaled) >> Bits);
    public static Real operator /(Real a, Real b) => new((a.Scaled << Bits) / b.Scaled);

    private bool IsNegligible => Scaled.GetBitLength() < 8;

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        var size = BigInteger.Abs(Scaled);
        var excess = Math.Max((int)size.GetBitLength() - 53, 1);
        var mantissa = (size + (BigInteger.One << (excess - 1))) >> excess;
        return Scaled.Sign * Math.ScaleB((double)mantissa, excess - Bits);
    }

    public static Real Sqrt(Real x)
    {
        Real root = Math.Sqrt(x.ToDouble());
        for (var step = 0; step < 4; step++)
        {
            root = (root + x / root) / 2;
        }

        return root;
    }

    public static Real Exp(Real x)
    {
        var twos = (int)Math.Round((x / Ln2).ToDouble());
        Real rest = x - twos * Ln2, sum = 1, term = 1;
        for (var n = 1; !term.IsNegligible; n++)
        {
            term = term * rest / n;
            sum += term;
        }

        return new(sum.Scaled << twos);
    }

    public static Real Log(Real x)
    {
        var twos = Math.ILogB(x.ToDouble());
        var mantissa = new Real(x.Scaled >> twos);
        return twos * Ln2 + 2 * OddSeries((mantissa - 1) / (mantissa + 1), alternate: false);
    }

    /// <summary>The normal distribution's upper tail over its density.</summary>
    public static Real Mills(Real x)
    {
        if (x.ToDouble() >= 6)
        {
            var fraction = x;
            for (var n = 200; n > 0; n--)
            {
                fraction = x + n / fraction;
            }

            return 1 / fraction;
        }

        Real sum = x, term = x;
        for (var n = 3; !term.IsNegligible; n += 2)
        {
            term = term * x * x / n;
            sum += term;
        }

        return Sqrt(Pi / 2) * Exp(x * x / 2) - sum;
    }

    /// <summary>The series of atanh, or with alternating signs that of atan.</summary>
    private static Real OddSeries(Real x, bool alternate)
    {
        Real sum = 0, ratio = alternate ? -(x * x) : x * x;
        for (var (n, power) = (1, x); !power.IsNegligible; n += 2, power *= ratio)
        {
            sum += power / n;
        }

        return sum;
    }
}
