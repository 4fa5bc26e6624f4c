using Armar.Numerics.Algebra;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Feeds a study's results to its summary in plan order, reading so few at a time that memory is bounded. It writes
/// nothing, so it can always be done again.
/// </summary>
/// <param name="study">What was computed.</param>
/// <param name="mayBeStored">Whether the unit at an index of the plan is worth asking for.</param>
/// <param name="read">Gives those of some units that are stored, in the order asked for.</param>
internal sealed class ResultFold(IStudy study, Func<int, bool> mayBeStored, Func<List<string>, List<UnitResult>> read)
{
    private const int LeastInBatch = 8;
    private const int MostInBatch = 256;
    private const int BytesInBatch = 1 << 20;

    private readonly UnitPlan _plan = study.Plan();
    private readonly List<(string Unit, string Reason)> _failed = [];
    private readonly LateCode _lateCode = new();
    private string? _mixture;
    private int _batchSize = LeastInBatch;
    private int _next;
    private int _done;

    public ISummary Summary { get; } = study.StartSummary();

    /// <summary>Whether the next result in plan order is worth asking for.</summary>
    public bool CanAdvance => _next < _plan.Count && mayBeStored(_next);

    /// <summary>Folds a few more results, up to the first that is not stored yet.</summary>
    /// <returns>Whether it got all that it asked for, so that more may be waiting.</returns>
    public bool Advance()
    {
        List<string> units = [.. NextBatch().TakeWhile(mayBeStored).Select(index => _plan[index])];
        if (units.Count == 0)
            return false;

        List<UnitResult> results = [.. read(units).TakeWhile((result, place) => result.Unit.Name == units[place])];
        _next += results.Count;
        Add(results);
        return results.Count == units.Count;
    }

    /// <summary>Folds the rest, passing over units that are not stored.</summary>
    public RunOutcome Conclude(int numerics, CancellationToken cancellation)
    {
        while (_next < _plan.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] batch = [.. NextBatch()];
            _next += batch.Length;
            List<string> units = [.. batch.Where(mayBeStored).Select(index => _plan[index])];
            if (units.Count > 0)
                Add(read(units));
        }

        StudyOutput output = Cancellation.Observe(Summary.Conclude, cancellation);
        if (_mixture is not null)
        {
            output = output with
            {
                Failure =
                    $"The results mix two versions of some code: {_mixture}. The same command computes them again.",
            };
        }

        return new RunOutcome(study, output, _plan.Count, _done, _failed) { Numerics = numerics };
    }

    private IEnumerable<int> NextBatch() => Enumerable.Range(_next, Math.Min(_batchSize, _plan.Count - _next));

    private void Add(List<UnitResult> results)
    {
        foreach ((UnitId unit, byte[] bytes, string? failure) in results)
        {
            if (failure is null)
            {
                Summary.Add(bytes);
                _mixture ??= _lateCode.Add(LateCode.In(study, bytes));
                _done++;
            }
            else
            {
                _failed.Add((unit.Name, failure));
            }
        }

        // The next results are probably about as large as these.
        if (results.Count > 0)
        {
            int largest = results.Max(result => result.Bytes.Length);
            _batchSize = Math.Clamp(BytesInBatch / (largest + 1), LeastInBatch, Math.Min(MostInBatch, 2 * _batchSize));
        }
    }
}
