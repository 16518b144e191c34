namespace Pricing;

/// <summary>
/// The latest result of some slow work on an immutable value. It follows from that value, so it takes no part in comparing it. Copies of
/// the value share it, and only one result is kept, so memory stays bounded.
/// </summary>
internal sealed class Memo
{
    // Threads that race make equal results, and an entry is published whole.
    private Entry? latest;

    /// <param name="owner">The very value that the work is on.</param>
    /// <param name="key">All else that the result depends on.</param>
    /// <param name="work">Finds the result.</param>
    public T Get<T>(object owner, object? key, Func<T> work)
        where T : class
    {
        if (latest is { Result: T known } entry && ReferenceEquals(entry.Owner, owner) && Equals(entry.Key, key))
        {
            return known;
        }

        var result = work();
        latest = new(owner, key, result);
        return result;
    }

    public override bool Equals(object? obj) => obj is Memo;

    public override int GetHashCode() => 0;

    private sealed record Entry(object Owner, object? Key, object Result);
}
