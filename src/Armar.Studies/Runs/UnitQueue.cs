namespace Armar.Studies.Runs;

/// <summary>
/// Hands out units in their order, but gives all those of one batch to one thread while there are other batches for the
/// other threads. Not thread-safe.
/// </summary>
/// <param name="units">Each with its batch. Those of one batch follow one another.</param>
/// <param name="threads">How many threads ask.</param>
internal sealed class UnitQueue(IEnumerable<(string Unit, int Batch)> units, int threads)
{
    private readonly IEnumerator<(string Unit, int Batch)> _units = units.GetEnumerator();
    private readonly Queue<string>[] _reserved = [.. Enumerable.Range(0, threads).Select(_ => new Queue<string>())];
    private bool? _hasMore;

    /// <summary>Null once there are none.</summary>
    public string? Next(int thread)
    {
        Queue<string> queue = _reserved[thread];
        _hasMore ??= _units.MoveNext();
        if (queue.Count == 0 && _hasMore.Value)
        {
            int batch = _units.Current.Batch;
            while (_hasMore.Value && _units.Current.Batch == batch)
            {
                queue.Enqueue(_units.Current.Unit);
                _hasMore = _units.MoveNext();
            }
        }
        if (queue.Count == 0)
            queue = _reserved.MaxBy(other => other.Count)!;
        return queue.TryDequeue(out string? unit) ? unit : null;
    }
}
