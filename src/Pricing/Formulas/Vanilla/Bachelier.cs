using Pricing.Formulas;

namespace Pricing;

/// <summary>
/// Bachelier's (1900) formula for a European option on a normal forward, which may be negative, undiscounted. As with
/// <see cref="Black"/>, each operation has a scalar, a span and an array form, and all three give the same bits.
/// </summary>
public static class Bachelier
{
    /// <summary>The option's price.</summary>
    /// <param name="type">Call or put.</param>
    /// <param name="forward">The forward, of any sign.</param>
    /// <param name="strike">The strike, of any sign.</param>
    /// <param name="vol">The normal vol, in price units per root year.</param>
    /// <param name="expiry">The time to expiry, in years.</param>
    /// <exception cref="ArgumentException">An argument breaks its rule.</exception>
    public static double Price(OptionType type, double forward, double strike, double vol, double expiry)
    {
        var (price, status) = (0.0, Status.Ok);
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in vol), new(in expiry));
        var work = new BachelierWork(inputs, new(ref status)) { Prices = new(ref price) };
        work.Run<OneLane>(0, 1);
        return status == Status.Ok ? price : throw work.Explain(status);
    }

    /// <inheritdoc cref="Black.PriceInto"/>
    public static int PriceInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> vols,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, vols, expiries, destination, destination.Length, statuses);
        Lanes.Run(new BachelierWork(inputs, statuses) { Prices = destination }, destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <inheritdoc cref="Black.PriceAll"/>
    public static Result<double>[] PriceAll(OptionType[] types, double[] forwards, double[] strikes, double[] vols, double[] expiries) =>
        Result.Collect(
            types.Length,
            (prices, statuses) => PriceInto(types, forwards, strikes, vols, expiries, prices, statuses),
            i => Price(types[i], forwards[i], strikes[i], vols[i], expiries[i]));

    /// <summary>The option's delta, gamma, vega and theta.</summary>
    /// <inheritdoc cref="Price" path="/param|/exception"/>
    public static VanillaGreeks Greeks(OptionType type, double forward, double strike, double vol, double expiry)
    {
        var greeks = VanillaGreeks.None;
        var status = Status.Ok;
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in vol), new(in expiry));
        var work = new BachelierWork(inputs, new(ref status)) { Greeks = new(ref greeks) };
        work.Run<OneLane>(0, 1);
        return status == Status.Ok ? greeks : throw work.Explain(status);
    }

    /// <inheritdoc cref="Black.GreeksInto"/>
    public static int GreeksInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> vols,
        ReadOnlySpan<double> expiries,
        Span<VanillaGreeks> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, vols, expiries, [], destination.Length, statuses);
        Lanes.Run(new BachelierWork(inputs, statuses) { Greeks = destination }, destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <inheritdoc cref="Black.GreeksAll"/>
    public static Result<VanillaGreeks>[] GreeksAll(
        OptionType[] types, double[] forwards, double[] strikes, double[] vols, double[] expiries) =>
        Result.Collect(
            types.Length,
            (greeks, statuses) => GreeksInto(types, forwards, strikes, vols, expiries, greeks, statuses),
            i => Greeks(types[i], forwards[i], strikes[i], vols[i], expiries[i]));

    /// <summary>The normal vol at which the option has an undiscounted price. The intrinsic value has vol 0.</summary>
    /// <exception cref="ArgumentException">
    /// The price is below the intrinsic value, the expiry is not positive, or a number is not finite.
    /// </exception>
    public static double ImpliedVol(OptionType type, double forward, double strike, double price, double expiry)
    {
        var (vol, status) = (0.0, Status.Ok);
        var inputs = new BlackInputs(new(in type), new(in forward), new(in strike), new(in price), new(in expiry));
        var work = new BachelierWork(inputs, new(ref status)) { Vols = new(ref vol) };
        work.Run<OneLane>(0, 1);
        return status == Status.Ok ? vol : throw work.Explain(status);
    }

    /// <summary><see cref="ImpliedVol"/>, returning false where that throws.</summary>
    public static bool TryImpliedVol(OptionType type, double forward, double strike, double price, double expiry, out double vol)
    {
        vol = 0;
        return ImpliedVolInto([type], [forward], [strike], [price], [expiry], new(ref vol), stackalloc Status[1]) == 0;
    }

    /// <inheritdoc cref="Black.ImpliedVolInto"/>
    public static int ImpliedVolInto(
        ReadOnlySpan<OptionType> types,
        ReadOnlySpan<double> forwards,
        ReadOnlySpan<double> strikes,
        ReadOnlySpan<double> prices,
        ReadOnlySpan<double> expiries,
        Span<double> destination,
        Span<Status> statuses)
    {
        var inputs = BlackInputs.Checked(types, forwards, strikes, prices, expiries, destination, destination.Length, statuses);
        Lanes.Run(new BachelierWork(inputs, statuses) { Vols = destination }, destination.Length);
        return InputRules.CountFaults(statuses);
    }

    /// <inheritdoc cref="Black.ImpliedVolAll"/>
    public static Result<double>[] ImpliedVolAll(
        OptionType[] types, double[] forwards, double[] strikes, double[] prices, double[] expiries) =>
        Result.Collect(
            types.Length,
            (vols, statuses) => ImpliedVolInto(types, forwards, strikes, prices, expiries, vols, statuses),
            i => ImpliedVol(types[i], forwards[i], strikes[i], prices[i], expiries[i]));
}
