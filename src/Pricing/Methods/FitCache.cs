using System.Collections.Concurrent;

namespace Pricing;

/// <summary>The fits made during one call, so that each is made once. It is emptied when it grows large.</summary>
internal sealed class FitCache<TKey, TFit>(Func<TKey, TFit> fit, int capacity = 8192)
    where TKey : notnull
{
    // A Lazy<TFit> would ask the trimmer to keep a constructor of every kind of fit.
    private readonly ConcurrentDictionary<TKey, Lazy<object?>> fits = new();
    private int added;

    public TFit this[TKey key]
    {
        get
        {
            if (!fits.TryGetValue(key, out var known))
            {
                if (Interlocked.Increment(ref added) % capacity == 0)
                {
                    fits.Clear();
                }

                known = fits.GetOrAdd(key, new Lazy<object?>(() => fit(key)));
            }

            return (TFit)known.Value!;
        }
    }
}
