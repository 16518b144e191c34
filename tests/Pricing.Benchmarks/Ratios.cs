using System.Diagnostics;

namespace Pricing.Benchmarks;

/// <summary>Times each race with the two sides interleaved, so that both meet the same machine load.</summary>
internal static class Ratios
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Measurement = TimeSpan.FromSeconds(3);

    public static void Print(IReadOnlyCollection<string> names)
    {
        var races = typeof(Race).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Race)) && !type.IsAbstract)
            .Select(type => (Race)Activator.CreateInstance(type)!)
            .Where(race => names.Count == 0 || names.Contains(race.Name))
            .OrderBy(race => race.Order);

        Console.WriteLine("name,ours_ns,peer_ns,ratio,worst_error");
        foreach (var race in races)
        {
            var (ours, peer) = Interleaved(race.RunOurs, race.RunPeer);
            Console.WriteLine(FormattableString.Invariant($"{race.Name},{ours:F2},{peer:F2},{peer / ours:F1},{race.WorstError():0.0e+0}"));
        }
    }

    /// <summary>Each side's median nanoseconds an item, after a warm-up. A round returns how many items it did.</summary>
    public static (double Ours, double Peer) Interleaved(Func<long> ours, Func<long> peer)
    {
        MedianTimes(ours, peer, WarmUp);
        return MedianTimes(ours, peer, Measurement);
    }

    private static (double Ours, double Peer) MedianTimes(Func<long> runOurs, Func<long> runPeer, TimeSpan duration)
    {
        List<double> ours = [], peer = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < duration || ours.Count < 9;)
        {
            ours.Add(NanosecondsPerItem(runOurs));
            peer.Add(NanosecondsPerItem(runPeer));
        }

        return (ours.Order().ElementAt(ours.Count / 2), peer.Order().ElementAt(peer.Count / 2));
    }

    private static double NanosecondsPerItem(Func<long> round)
    {
        var start = Stopwatch.GetTimestamp();
        var items = round();
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds / items;
    }
}
