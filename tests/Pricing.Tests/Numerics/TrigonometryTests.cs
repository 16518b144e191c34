namespace Pricing.Tests;

public class TrigonometryTests
{
    [Fact]
    public void SineAndCosineMatchTheRuntime()
    {
        foreach (var x in Enumerable.Range(-3000, 6000).Select(i => Math.Sinh(i / 200.0)))
        {
            var sin = Trigonometry.SinCos<OneLane>(x, out var cos);
            Assert.Equal(Math.Sin(x), sin.First, 6e-16);
            Assert.Equal(Math.Cos(x), cos.First, 6e-16);
        }
    }

    [Fact]
    public void AngleInvertsSineAndCosine()
    {
        foreach (var angle in Enumerable.Range(-300, 601).Select(i => i / 100.0))
        {
            Assert.Equal(angle, Trigonometry.Angle<OneLane>(3 * Math.Cos(angle), 3 * Math.Sin(angle), 3).First, 4e-15);
        }
    }

    [Theory]
    [InlineData(1e-20, -3e-21)]
    [InlineData(-2e-9, 1e-8)]
    [InlineData(0.07, 0.3)]
    [InlineData(-4, 2.5)]
    public void LogOnePlusInvertsExpMinusOneToRelativeAccuracy(double re, double im)
    {
        var z = new ComplexLanes<OneLane>(re, im);
        Assert.InRange(Math.Sqrt((z.ExpM1().Log1P() - z).Norm.First / z.Norm.First), 0, 1e-14);
    }
}
