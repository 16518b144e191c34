using Pricing.Smiles;

namespace Pricing.Methods.Conventions;

/// <summary>What moves: one or two forwards, each by its own size; a leg's vol or skew; a pair's correlation; or the expiry.</summary>
internal enum Input { Forwards = 1, Vol, Skew, Correlation, Expiry }

/// <summary>The one direction in which a trade's inputs move while its look-ups are differentiated. The default is none.</summary>
internal readonly record struct InputDirection(Input Input, int First = -1, int Second = -1, Sticky Sticky = Sticky.Moneyness)
{
    public bool Moves(Input input, int leg) => Input == input && (leg == First || leg == Second);

    public bool MovesSmile(int leg) => Input == Input.Expiry || Moves(Input.Vol, leg) || Moves(Input.Skew, leg) || Slides(leg);

    /// <summary>How a leg's log forward rises against its quotes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Jet Slide(int leg) => Slides(leg) ? SmileMove.Sliding.Slide : default;

    /// <summary>How a smile that moves rises at a point that stays still.</summary>
    public double Rise(Smile smile, double point) => Input switch { Input.Vol => 1, Input.Skew => smile.Curve.TiltResponse(point), _ => 0 };

    /// <summary>The at-the-money vol and skew of a smile that moves, as their fit follows it and its window.</summary>
    [MethodImpl(AggressiveInlining)]
    public AtmFit Fit(Smile smile)
    {
        if (Input is Input.Forwards or Input.Skew)
        {
            return Input == Input.Skew ? smile.AtmMoves.Tilting : smile.AtmMoves.Sliding;
        }

        // The window is the vol times the root of the expiry wide. A shift passes through the quadratic unchanged.
        var (growth, shift) = Input == Input.Expiry ? (0.5 / smile.Expiry, 0) : (1 / smile.Curve.Vol(0), 1);
        growth = double.IsFinite(growth) ? growth : 0;
        var widening = smile.AtmMoves.Widening;
        return new(new(smile.AtmVol, shift + growth * widening.Level.Slope, 0), new(smile.AtmSkew, growth * widening.Skew.Slope, 0));
    }

    private bool Slides(int leg) => Sticky == Sticky.Strike && Moves(Input.Forwards, leg);
}
