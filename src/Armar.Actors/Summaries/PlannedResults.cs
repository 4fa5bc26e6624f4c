using System.Runtime.CompilerServices;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Summaries;

/// <summary>
/// Reads a run's results in plan order, so few at a time that memory is bounded however long the run.
/// </summary>
/// <param name="plan">The units.</param>
/// <param name="read">Gives those of some units that are stored, in the order asked for.</param>
internal sealed class PlannedResults(UnitPlan plan, Func<string[], Task<List<UnitResult>>> read)
{
    private readonly ReadingBatch _batch = new();

    /// <summary>Those that a journal held when it was asked.</summary>
    public async IAsyncEnumerable<List<UnitResult>> StoredAsync(StoredUnits stored)
    {
        var units = new List<string>();
        foreach (int index in stored.Indices())
        {
            units.Add(plan[index]);
            if (units.Count < _batch.Size)
                continue;
            yield return await ReadAsync([.. units]);
            units.Clear();
        }

        yield return await ReadAsync([.. units]);
    }

    /// <summary>Waits for each result in turn. Once the run has ended, it passes over any that is missing.</summary>
    public async IAsyncEnumerable<List<UnitResult>> ArrivingAsync(
        Task ended,
        TimeSpan pollInterval,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (int next = 0; next < plan.Count; )
        {
            cancellation.ThrowIfCancellationRequested();
            bool hasEnded = ended.IsCompleted;
            if (hasEnded)
                await ended;
            int count = Math.Min(_batch.Size, plan.Count - next);
            string[] units = [.. Enumerable.Range(next, count).Select(index => plan[index])];
            List<UnitResult> results = await ReadAsync(units);
            if (!hasEnded)
                results = [.. results.TakeWhile((result, place) => result.Unit.Name == units[place])];
            next += hasEnded ? count : results.Count;
            if (results.Count > 0)
                yield return results;
            if (results.Count < count)
                await Task.WhenAny(ended, Task.Delay(pollInterval, cancellation));
        }
    }

    private async Task<List<UnitResult>> ReadAsync(string[] units)
    {
        List<UnitResult> results = await read(units);
        _batch.Adapt(results);
        return results;
    }
}
