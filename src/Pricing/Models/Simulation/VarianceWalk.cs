namespace Pricing.Models;

/// <summary>Takes a tile of paths through time: each leg's variance, and the part of its growth that the variance explains.</summary>
internal readonly ref struct VarianceWalk<T>
    where T : unmanaged, ILanes<T>
{
    private const int StepsPerSettling = 16;
    private const int DriverRoom = Lanes.Tile + Draws.Room;

    private readonly PathPlan plan;
    private readonly Scheme scheme;
    private readonly Draws draws;
    private readonly Span<double> store, shocks, legs, prepared;

    public VarianceWalk(PathPlan plan, Scheme scheme, Draws draws, Span<double> room)
    {
        this.plan = plan;
        this.scheme = scheme;
        this.draws = draws;
        shocks = room.Tile(0);
        store = room.Slice(Lanes.Tile, Draws.Room);
        legs = room.Slice(DriverRoom, plan.Legs * LegState.Room);
        prepared = room.Slice(DriverRoom + legs.Length, scheme.Room);
        scheme.Prepare<T>(draws, prepared);
        for (var leg = 0; leg < plan.Legs; leg++)
        {
            this[leg].Reset(plan.Model.Variance.V0);
        }
    }

    /// <summary>The driver's standard normal draws in the last step.</summary>
    public ReadOnlySpan<double> Shocks => shocks;

    public LegState this[int leg] => new(legs.Slice(leg * LegState.Room, LegState.Room));

    public static int Room(PathPlan plan) => DriverRoom + (plan.Legs * LegState.Room) + plan.SchemeRoom;

    /// <summary>Takes the next step. After the last one every leg's norm is settled.</summary>
    /// <param name="step">The step's number, from 0.</param>
    /// <param name="moving">The legs to advance.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(int step, ReadOnlySpan<int> moving)
    {
        Draws.Mirror(draws.Next<T>(Draws.DriverStream, step, store), shocks);
        foreach (var leg in moving)
        {
            scheme.Advance<T>(step, plan.Model.NuOf(leg), plan.Model.Legs[leg].Loading, shocks, prepared, this[leg]);
            if ((plan.Steps - 1 - step) % StepsPerSettling == 0)
            {
                this[leg].Settle<T>();
            }
        }
    }
}
