namespace Armar.Studies.Methods.External.Processes;

/// <summary>A process ended before it answered. The message completes "the process ...".</summary>
/// <param name="exitCode">On Unix, 128 and the signal's number if a signal ended it.</param>
/// <param name="lastWords">The last lines of its standard error.</param>
internal sealed class ProcessEndedException(int exitCode, string lastWords)
    : Exception($"ended with exit code {exitCode}")
{
    public string LastWords => lastWords;
}
