using Armar.Numerics.Algebra;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Feeds a study's results to its aggregators in plan order, reading so few at a time that memory is bounded.
/// </summary>
/// <param name="study">What was computed.</param>
/// <param name="stored">The units that can be read. It may grow.</param>
/// <param name="read">Gives some of them, in the order asked for.</param>
internal sealed class ResultFold(IStudy study, StoredUnits stored, Func<List<string>, List<UnitResult>> read)
{
    private readonly UnitPlan _plan = study.Plan();
    private readonly ReadingBatch _batch = new();
    private readonly List<(string Unit, string Reason)> _failed = [];
    private int _next;
    private int _done;

    public ISummary Summary { get; } = study.StartSummary();

    /// <summary>Folds a few more results. False if the next one is not stored yet, or there is none.</summary>
    public bool Advance()
    {
        List<string> units = [];
        while (units.Count < _batch.Size && stored.Contains(_next))
            units.Add(_plan[_next++]);
        if (units.Count == 0)
            return false;

        List<UnitResult> results = read(units);
        _batch.Adapt(results);
        List<byte[]> computed = [];
        foreach ((UnitId unit, byte[] bytes, string? failure) in results)
        {
            if (failure is null)
                computed.Add(bytes);
            else
                _failed.Add((unit.Name, failure));
        }

        _done += computed.Count;
        ForEachAggregator(aggregator => computed.ForEach(aggregator.Add), CancellationToken.None);
        return true;
    }

    /// <summary>Folds the rest, passing over units that are not stored.</summary>
    public RunOutcome Finish(int numerics, CancellationToken cancellation)
    {
        while (_next < _plan.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Advance())
                _next++;
        }

        ForEachAggregator(aggregator => aggregator.Finish(), cancellation);
        return new RunOutcome(study, Summary.Conclude(), _plan.Count, _done, _failed) { Numerics = numerics };
    }

    private void ForEachAggregator(Action<IAggregator> work, CancellationToken cancellation)
    {
        List<Task> others = [];
        foreach (IAggregator aggregator in Summary.Aggregators.Skip(1))
            others.Add(Task.Run(() => Cancellation.Observe(() => work(aggregator), cancellation), cancellation));
        if (Summary.Aggregators is [var first, ..])
            Cancellation.Observe(() => work(first), cancellation);
        others.ForEach(other => other.GetAwaiter().GetResult());
    }
}
