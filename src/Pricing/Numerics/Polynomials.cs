// Written by tests/Pricing.Coefficients. Change that, and run it with this file's path.
namespace Pricing.Numerics;

internal static class Polynomials
{
    /// <summary>(eˣ − 1 − x)/x² for |x| ≤ 0.35. Error 4e-18.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ExpTail<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 2.763281106197623E-07;
        even = T.Fma(even, square, 2.4801485838100346E-05);
        even = T.Fma(even, square, 0.0013888888950775895);
        even = T.Fma(even, square, 0.04166666666650196);
        even = T.Fma(even, square, 0.5000000000000014);
        T odd = 2.511692479028677E-08;
        odd = T.Fma(odd, square, 2.7557219701302385E-06);
        odd = T.Fma(odd, square, 0.00019841269912956508);
        odd = T.Fma(odd, square, 0.008333333333309626);
        odd = T.Fma(odd, square, 0.16666666666666693);
        return T.Fma(odd, x, even);
    }

    /// <summary>The same, for quadratures. Error 1e-12.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickExpTail<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 2.488925463334365E-05;
        even = T.Fma(even, square, 0.001388879284918067);
        even = T.Fma(even, square, 0.04166666707699641);
        even = T.Fma(even, square, 0.4999999999948099);
        T odd = 0.0001991060845233779;
        odd = T.Fma(odd, square, 0.008333279158134789);
        odd = T.Fma(odd, square, 0.1666666679401649);
        return T.Fma(odd, x, even);
    }

    /// <summary>(2·atanh(s) − 2s)/s³ at x = s² ≤ 0.0402. Error 2e-17.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AtanhTail<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.1537948150929613;
        even = T.Fma(even, square, 0.18186429005721014);
        even = T.Fma(even, square, 0.2857142941726266);
        even = T.Fma(even, square, 0.6666666666667294);
        T odd = 0.1524873335080213;
        odd = T.Fma(odd, square, 0.22222136714646962);
        odd = T.Fma(odd, square, 0.3999999999603848);
        return T.Fma(odd, x, even);
    }

    /// <summary>The normal hazard rate at a, less a, where x = a + 0.75 ≥ 0. Error 5e-17.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T HazardNumerator<T>(T x, T y, out T chord)
        where T : unmanaged, ILanes<T>
    {
        T slope = 1.1271602402678119E-06;
        T value = T.Fma(slope, x, 2.961407822537747E-05);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.00039235604069279333);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.0033820801088462063);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.020761286761503087);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.09407814068529592);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.31636746500523294);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.7711260190885201);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 1.265568495795758);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 1.139382056735927);
        chord = slope;
        return value;
    }

    /// <summary>The denominator of that.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T HazardDenominator<T>(T x, T y, out T chord)
        where T : unmanaged, ILanes<T>
    {
        T slope = 1.1271602407612162E-06;
        T value = T.Fma(slope, x, 2.8768707941015553E-05);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.000372399811912926);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.0031487314835550134);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.01904838188752726);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.08570082275117429);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.29014974400702975);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 0.7324028941270669);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 1.3308190013736492);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 1.5990365622882285);
        slope = T.Fma(slope, y, value);
        value = T.Fma(value, x, 1);
        chord = slope;
        return value;
    }

    /// <summary>Mills' ratio at that a, for quadratures. Error 4e-12.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickMillsNumerator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.0065498522809622475;
        even = T.Fma(even, square, 0.2630182675738758);
        even = T.Fma(even, square, 2.1233837832791242);
        even = T.Fma(even, square, 2.568171754956627);
        T odd = 0.0004200041796320264;
        odd = T.Fma(odd, square, 0.052030115788849925);
        odd = T.Fma(odd, square, 0.9044554332704523);
        odd = T.Fma(odd, square, 3.211751811661857);
        return T.Fma(odd, x, even);
    }

    /// <summary>The denominator of that.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuickMillsDenominator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.0004200041799239205;
        even = T.Fma(even, square, 0.047537735960561794);
        even = T.Fma(even, square, 0.7635372952131794);
        even = T.Fma(even, square, 2.622640278120484);
        even = T.Fma(even, square, 1);
        T odd = 0.006234849085002256;
        odd = T.Fma(odd, square, 0.23086029640591754);
        odd = T.Fma(odd, square, 1.735825794586117);
        odd = T.Fma(odd, square, 2.3899805823217415);
        return T.Fma(odd, x, even);
    }

    /// <summary>The normal quantile of p over 2p − 1, where x = √(4 − ln 4p(1 − p)) − 2. Error 1e-9.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuantileNumerator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.0005367391922321174;
        even = T.Fma(even, square, 0.03253632329801333);
        even = T.Fma(even, square, 0.18447240565712095);
        even = T.Fma(even, square, 0.6827837668214181);
        even = T.Fma(even, square, 1.3643437191056944);
        even = T.Fma(even, square, 1.2533141387528572);
        T odd = 0.010044242195705322;
        odd = T.Fma(odd, square, 0.06665684789957528);
        odd = T.Fma(odd, square, 0.3608049061262138);
        odd = T.Fma(odd, square, 0.9521493150880834);
        odd = T.Fma(odd, square, 1.0347709884286398);
        return T.Fma(odd, x, even);
    }

    /// <summary>The denominator of that.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T QuantileDenominator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.00634647776925395;
        even = T.Fma(even, square, 0.03841665336781631);
        even = T.Fma(even, square, 0.24076415150221606);
        even = T.Fma(even, square, 0.8502965967292515);
        even = T.Fma(even, square, 1);
        T odd = 0.0003795179201251475;
        odd = T.Fma(odd, square, 0.011816243291566162);
        odd = T.Fma(odd, square, 0.0559379584758424);
        odd = T.Fma(odd, square, 0.037948032177442775);
        odd = T.Fma(odd, square, -0.2215695267477951);
        return T.Fma(odd, x, even);
    }

    /// <summary>The same, for first guesses. Error 1e-3.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T RoughQuantileNumerator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 2.4578681447533515;
        even = T.Fma(even, square, 1.2548101295226786);
        T odd = 0.8744526768908367;
        odd = T.Fma(odd, square, 2.0796760826538954);
        return T.Fma(odd, x, even);
    }

    /// <summary>The denominator of that.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T RoughQuantileDenominator<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T even = 0.6138038509109378;
        even = T.Fma(even, square, 1);
        T odd = 0.6547996389293939;
        return T.Fma(odd, x, even);
    }
}
