using System.Collections.Concurrent;

namespace Pricing.Methods;

/// <summary>
/// The latest fits, so that each is made once. They are kept in two generations, and the older is dropped when the newer
/// is full. A fit in use moves to the newer, so a long strip's many fits do not push out those that the rest of a book shares.
/// </summary>
/// <param name="fit">Makes a fit, unless each caller says how.</param>
/// <param name="generationSize">At least this many of the latest fits are kept, and at most twice as many.</param>
internal sealed class FitCache<TKey, TFit>(Func<TKey, TFit>? fit, int generationSize = 1024)
    where TKey : notnull
{
    private readonly Lock admission = new();

    // A Lazy<TFit> would ask the trimmer to keep a constructor of every kind of fit.
    private ConcurrentDictionary<TKey, Lazy<object?>> newer = new();
    private ConcurrentDictionary<TKey, Lazy<object?>>? older;
    private int newerCount;

    public TFit this[TKey key] => Get(key, fit!);

    public T Get<T>(TKey key, Func<TKey, T> make)
        where T : TFit => (T)(newer.TryGetValue(key, out var known) ? known : Admit(key, make)).Value!;

    /// <summary>The fit itself is made later, outside the lock.</summary>
    private Lazy<object?> Admit<T>(TKey key, Func<TKey, T> make)
    {
        lock (admission)
        {
            if (newer.TryGetValue(key, out var justAdmitted))
            {
                return justAdmitted;
            }

            var entry = older?.GetValueOrDefault(key) ?? new(() => make(key));
            if (newerCount == generationSize)
            {
                older = newer;
                newer = new();
                newerCount = 0;
            }

            newerCount++;
            return newer[key] = entry;
        }
    }
}
