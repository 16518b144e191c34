namespace Pricing.Laws;

/// <summary>
/// Quotes from an SSVI slice within Gatheral and Jacquier's conditions, so free of arbitrage, but often far from any smile that one
/// shared vol gives. There are from 3 to 50 of them, over an uneven range.
/// </summary>
internal sealed record HardSmile(Lean Skew, Share Steepness, Share Count, Share Reach)
{
    private static readonly int[] Counts = [3, 5, 7, 9, 13, 17, 25, 26, 50];

    public int QuoteCount => Counts[(int)Math.Round(Count.Value * (Counts.Length - 1))];

    public (double[] LogMoneyness, double[] Vols) Quotes(double vol, double expiry)
    {
        var deviation = vol * Math.Sqrt(expiry);
        var tilt = -0.15 + 0.75 * Skew.Value;
        var room = 1 + Math.Abs(tilt);
        var steepness = Math.Min(0.15 * Math.Pow(8, Steepness.Value), Math.Min(1.9 / Math.Sqrt(room), 3.6 / (deviation * room)));
        var scores = MathNet.Numerics.Generate.LinearSpaced(QuoteCount, -1.37 - 2.5 * Reach.Value, 2.9 - 1.3 * Reach.Value);
        return (Array.ConvertAll(scores, z => z * deviation), Array.ConvertAll(scores, z => vol * Shape(steepness * z)));

        double Shape(double x) => Math.Sqrt((1 + tilt * x + Math.Sqrt((x + tilt) * (x + tilt) + 1 - tilt * tilt)) / 2);
    }
}

/// <summary>
/// A change of each input of a <see cref="HardMarket"/>, in units over which its price changes by about its own time value.
/// </summary>
internal sealed record Bump(
    double ForwardX = 0, double ForwardY = 0, double Vol = 0, double Tilt = 0, double Quote = 0, double Correlation = 0, double Time = 0);

/// <summary>A call on X − Y near the money, at total vols from 0.01 to 1.5 and correlations up to 0.999.</summary>
internal sealed record HardMarket(HardSmile X, HardSmile Y, Share Size, Lean VolRatio, Share Time, Share Closeness, Lean Strike)
{
    private const double ForwardX = 100;

    public double Expiry => 0.01 * Math.Pow(500, Time.Value);

    public double VolX => Math.Min(0.1 * Math.Pow(10, Size.Value), 1 / Math.Sqrt(Expiry));

    public double VolY => VolX * Math.Pow(1.5, VolRatio.Value);

    /// <summary>From −0.5 to 0.999, and above 0.9 more than half the time.</summary>
    public double Rho => 1 - 1.5 * Math.Pow(0.001 / 1.5, Closeness.Value);

    public double ForwardY => ForwardX * (1 - 0.2 * VolRatio.Value * VolX * Math.Sqrt(Expiry));

    /// <summary>Of X − Y, were the legs normal.</summary>
    public double Deviation
    {
        get
        {
            var (x, y) = (ForwardX * VolX, ForwardY * VolY);
            return Math.Min(Math.Sqrt((x * x + y * y - 2 * Rho * x * y) * Expiry), 0.5 * ForwardX);
        }
    }

    /// <summary>What one unit of each bump is, in the input's own terms.</summary>
    public Bump Units => new(Deviation, Deviation, VolX / 4, 0.1 / Math.Sqrt(Expiry), VolX / 4, 1 - Rho, Expiry);

    public Trade Trade => Bumped(new());

    /// <summary>The trade with its smiles drawn again through bumped quotes. Vols, tilt and quote are X's.</summary>
    public Trade Bumped(Bump bump)
    {
        var (points, vols) = X.Quotes(VolX, Expiry);
        vols = [.. vols.Select((vol, i) => vol + bump.Vol * Units.Vol + bump.Tilt * Units.Tilt * points[i])];
        vols[vols.Length / 2] += bump.Quote * Units.Quote;
        var x = Drawn(ForwardX, bump.ForwardX, (points, vols));
        var y = Drawn(ForwardY, bump.ForwardY, Y.Quotes(VolY, Expiry));
        var option = SpreadOption.Spread(Expiry * (1 + bump.Time), ForwardX - ForwardY + 1.2 * Strike.Value * Deviation);
        return new(option, x, y, Rho + bump.Correlation * Units.Correlation);

        Smile Drawn(double forward, double move, (double[] Points, double[] Vols) quotes)
        {
            var moved = forward + move * Deviation;
            return Smile.FromQuotes(moved, Expiry, quotes.Points.Select(k => moved * Math.Exp(k)), quotes.Vols);
        }
    }
}
