namespace Armar.Node.Api;

/// <summary>A request cannot be met. The message names the cause and the cure, and goes to the client.</summary>
internal sealed class ApiException(int status, string message) : Exception(message)
{
    public int Status => status;

    /// <summary>The places of the blocks of data that a submitted study waits for.</summary>
    public int[]? MissingBlocks { get; init; }
}
