namespace Pricing.Cli;

/// <summary>The call cannot be carried out. The message goes to standard error, and the exit code is 2.</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause);
