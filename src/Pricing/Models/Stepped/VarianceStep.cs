namespace Pricing;

/// <summary>A variance's next value, which must be finite and not negative. It is called from several threads at once.</summary>
/// <param name="variance">Its value at the start of the step.</param>
/// <param name="time">That start, in years.</param>
/// <param name="interval">The length of the step, in years.</param>
/// <param name="shock">A standard normal draw. The driver Z moves by this times the root of the interval.</param>
public delegate double VarianceStep(double variance, double time, double interval, double shock);
