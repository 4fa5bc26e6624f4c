using Armar.Numerics.Algebra;

namespace Armar.Studies.Runs;

/// <summary>Spreads a fold's independent parts over as many threads as its run may use.</summary>
internal static class FoldThreads
{
    /// <summary>Kept for each thread, like the cancellation token, so that evaluation need not pass it on.</summary>
    [ThreadStatic]
    private static int? Most;

    /// <summary>Runs work whose calls of <see cref="Map"/> use at most this many threads, or every core.</summary>
    public static T Limit<T>(int? threads, Func<T> work)
    {
        int? outer = Most;
        Most = threads;
        try
        {
            return work();
        }
        finally
        {
            Most = outer;
        }
    }

    /// <summary>The results are in the order of the items. It stops when the calling thread is cancelled.</summary>
    public static TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions
        {
            CancellationToken = Cancellation.Token,
            MaxDegreeOfParallelism = Math.Clamp(Most ?? int.MaxValue, 1, Environment.ProcessorCount),
        };
        Parallel.For(0, items.Count, options, k => results[k] = work(items[k]));
        return results;
    }
}
