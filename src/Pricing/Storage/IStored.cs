namespace Pricing;

/// <summary>A value that has a stored form.</summary>
internal interface IStored
{
    /// <summary><see cref="Fields"/>, or one text or number.</summary>
    object Form { get; }
}

/// <inheritdoc/>
/// <typeparam name="T">The type itself.</typeparam>
internal interface IStored<out T> : IStored
{
    /// <summary>The value, made through the checks of its constructors.</summary>
    static abstract T Read(Stored stored);
}
