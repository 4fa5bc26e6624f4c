using Armar.Studies.Core;

namespace Armar.Studies.Runs;

/// <summary>The words that a journal keeps for a unit that has no result.</summary>
internal static class UnitErrors
{
    private const int MostLength = 1000;

    public static string Describe(Exception error, long memory, int threads)
    {
        string message =
            error is OutOfMemoryException
                ? $"it ran out of memory, on a worker with {memory >> 20} MiB for {Figures.Count(threads, "thread")}"
                : Shortened(error.Message);
        return $"{error.GetType().Name}: {message}";
    }

    public static string Shortened(string text) => text[..Math.Min(text.Length, MostLength)];
}
