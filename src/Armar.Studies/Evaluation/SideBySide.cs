using Armar.Numerics.Algebra;

namespace Armar.Studies.Evaluation;

/// <summary>Spreads a fold's independent parts over the cores.</summary>
internal static class SideBySide
{
    /// <summary>The results are in the order of the items. It stops when the calling thread is cancelled.</summary>
    public static TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions
        {
            CancellationToken = Cancellation.Token,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, items.Count, options, k => results[k] = work(items[k]));
        return results;
    }
}
