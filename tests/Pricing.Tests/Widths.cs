namespace Pricing.Tests;

/// <summary>Runs batch work on a chosen lane type, whether or not this processor accelerates it.</summary>
internal static class Widths
{
    public const string One = nameof(OneLane), Vector = nameof(VectorLanes), Wide = nameof(WideLanes);

    public static void Run<TWork>(string width, TWork work, int length)
        where TWork : ITileWork, allows ref struct
    {
        switch (width)
        {
            case One:
                Lanes.Run<OneLane, TWork>(work, length);
                break;
            case Vector:
                Lanes.Run<VectorLanes, TWork>(work, length);
                break;
            default:
                Lanes.Run<WideLanes, TWork>(work, length);
                break;
        }
    }
}
