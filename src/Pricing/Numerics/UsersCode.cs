namespace Pricing;

/// <summary>What a user's function throws is bad input like any other, and must not cost a batch its other answers.</summary>
internal static class UsersCode
{
    public static bool Failed(Exception thrown) => thrown is not (ArgumentException or OperationCanceledException or OutOfMemoryException);

    public static ArgumentException Fault(string function, Exception thrown) =>
        new($"{function} threw {thrown.GetType().Name}: {thrown.Message}", thrown);
}
