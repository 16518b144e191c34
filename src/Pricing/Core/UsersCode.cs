namespace Pricing;

/// <summary>What a user's function throws is bad input like any other, and must not cost a batch its other answers.</summary>
internal static class UsersCode
{
    public static bool Failed(Exception thrown) => thrown is not (OperationCanceledException or OutOfMemoryException or FaultException);

    public static FaultException Blame(string function, Exception thrown) =>
        new Fault(function, null, $"threw {thrown.GetType().Name}: {thrown.Message.TrimEnd('.')}", FaultKind.FunctionThrew)
            .ToException(thrown);
}
