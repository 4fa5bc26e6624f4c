using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Computes in this process whatever a journal lacks of a study, and folds the results as they arrive. It leaves the
/// same journal as a cluster's coordinator, without the time that actors take to start.
/// </summary>
/// <param name="study">What to run.</param>
/// <param name="journal">Null to keep nothing.</param>
/// <param name="run">The study's id there.</param>
internal sealed class LocalRun(IStudy study, Journal? journal, string run)
{
    /// <summary>A user's method may fail by chance, as when its process is killed.</summary>
    private const int Tries = 3;

    /// <summary>A commit is all or nothing, so on a disk that fills, smaller ones keep more.</summary>
    private const int MostInCommit = 500;

    /// <summary>About the most finished work that a crash can lose.</summary>
    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(200);

    private readonly UnitPlan _plan = study.Plan();
    private readonly Lock _counting = new();

    /// <summary>With no journal, results wait here until the fold has read them.</summary>
    private readonly Dictionary<string, UnitResult> _unfolded = [];
    private readonly FailureTally _failures = new();
    private readonly TaskCompletionSource _decided = new();
    private FirstFits _firstFits = new();
    private ExceptionDispatchInfo? _foldError;
    private int _done;
    private int _failed;

    /// <summary>The most threads that compute or fold at once.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Told at the start and after each unit, by one thread at a time.</summary>
    public Action<RunStatus>? Progress { get; init; }

    public Redo Redo { get; init; }

    public Action<string>? Log { get; init; }

    /// <summary>Whether a unit's exception ends the run. If not, the unit is tried again, and then left out.</summary>
    public bool StopsAtError { get; init; }

    /// <exception cref="JournalException">The journal cannot be written; what it holds is kept.</exception>
    /// <exception cref="OperationCanceledException">What was finished is stored.</exception>
    public (ISummary Summary, RunOutcome Outcome) Run(CancellationToken cancellation)
    {
        StoredUnits stored = journal?.Units(run, _plan.IndexOf, countFailed: false) ?? new StoredUnits();
        int numerics = Admit(stored.Count);
        _done = stored.Count;
        _firstFits = FirstFits.Of(study, journal, run, Redo);
        ApplyFirstFits();
        Progress?.Invoke(Status(RunState.Running));
        Log?.Invoke($"Computing {_plan.Count - _done} of {_plan.Count} units on {Figures.Count(Workers, "thread")}.");

        var fold = new ResultFold(study, stored.Contains, Read);
        ComputeMissing(stored, fold, cancellation);
        journal?.Update(Status(RunState.Finished));
        _foldError?.Throw();
        return (fold.Summary, FoldThreads.Limit(Workers, () => fold.Conclude(numerics, cancellation)));
    }

    /// <returns>The version of the numerics behind its results.</returns>
    private int Admit(int done)
    {
        long memory = ProcessMemory.Limit;
        if (done < _plan.Count && study.LeastUnitBytes > memory)
        {
            throw new InputException(
                $"The study's largest unit needs at least {study.LeastUnitBytes >> 20} MiB of memory, and this process "
                    + $"may use {memory >> 20} MiB. Make the study smaller, or run it on a larger machine."
            );
        }

        int numerics =
            done > 0 ? journal!.Runs().First(one => one.Id == run).Numerics : StudyDefinition.NumericsVersion;
        var record = new RunRecord(run, study.Title, numerics, RunState.Running, _plan.Count, done, 0);
        journal?.Admit(record, study.Definition.ToBytes());
        return numerics;
    }

    private void ComputeMissing(StoredUnits stored, ResultFold fold, CancellationToken cancellation)
    {
        int count = Math.Min(Workers, _plan.Count - stored.Count);
        using var threads = new UnitThreads(Workers, count, Missing(stored.Copy()), Compute, cancellation);
        bool isBehind = false;
        while (true)
        {
            (List<UnitResult> results, bool areLast) = threads.Collect(isBehind ? TimeSpan.Zero : CommitInterval);
            Store(results, stored);
            if (areLast)
                break;

            // The fold takes the place of a computing thread, so that the run keeps to its number of workers.
            isBehind = _foldError is null && fold.CanAdvance;
            if (isBehind && threads.BorrowCore(CommitInterval))
                isBehind = FoldSome(fold);
            if (!isBehind)
                threads.ReturnCore();
        }

        cancellation.ThrowIfCancellationRequested();
        if (threads.Error is { } error)
            throw new AggregateException(error);
    }

    private IEnumerable<(string Unit, int Batch)> Missing(StoredUnits stored)
    {
        // Each is a batch of its own, so that all are taken before any thread comes to a unit that waits for them.
        foreach (int index in _firstFits.Indices.Where(index => !stored.Contains(index)))
            yield return (_plan[index], -1 - index);
        for (int index = 0; index < _plan.Count; index++)
        {
            if (!stored.Contains(index) && !_firstFits.Indices.Contains(index))
                yield return (_plan[index], _plan.BatchOf(index));
        }
    }

    private void ApplyFirstFits()
    {
        if (!_firstFits.IsDecided)
            return;
        study.Code?.GiveUp(_firstFits.Stopped);
        _decided.TrySetResult();
    }

    private UnitResult Compute(string unit, CancellationToken cancellation)
    {
        int index = _plan.IndexOf(unit);
        if (!_firstFits.Indices.Contains(index))
            _decided.Task.Wait(cancellation);

        UnitResult result = Attempt(unit, cancellation);
        for (int tries = 1; result.Failure is not null && tries < Tries; tries++)
        {
            Log?.Invoke($"Unit {unit} is tried again, after {result.Failure}");
            result = Attempt(unit, cancellation);
        }

        Fit[] fits = study.FitsOf(result);
        lock (_counting)
        {
            _failures.Add(fits);
            _firstFits.Add(index, fits);
            ApplyFirstFits();
            _done++;
            _failed += result.Failure is null ? 0 : 1;
            Progress?.Invoke(Status(RunState.Running));
        }

        return result;
    }

    private UnitResult Attempt(string unit, CancellationToken cancellation)
    {
        try
        {
            return new UnitResult(new UnitId(run, unit), study.Compute(unit, cancellation), null);
        }
        catch (Exception error) when (!StopsAtError && !cancellation.IsCancellationRequested)
        {
            long memory = ProcessMemory.Limit;
            return new UnitResult(new UnitId(run, unit), [], UnitErrors.Describe(error, memory, Workers));
        }
    }

    private void Store(List<UnitResult> results, StoredUnits stored)
    {
        for (int first = 0; first < results.Count; first += MostInCommit)
            journal?.Store(results.GetRange(first, Math.Min(MostInCommit, results.Count - first)));
        foreach (UnitResult result in results)
        {
            if (journal is null)
                _unfolded[result.Unit.Name] = result;
            stored.Add(_plan.IndexOf(result.Unit.Name), result.Failure is not null);
        }
    }

    private List<UnitResult> Read(List<string> units)
    {
        List<UnitResult> results = journal?.Read(run, units) ?? units.ConvertAll(unit => _unfolded[unit]);
        units.ForEach(unit => _unfolded.Remove(unit));
        return results;
    }

    /// <summary>Folds until the next commit is due, and says whether more is waiting.</summary>
    private bool FoldSome(ResultFold fold)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            // With no journal there is no commit to stop for, and unfolded results would pile up in memory.
            while (fold.Advance())
            {
                if (journal is not null && Stopwatch.GetElapsedTime(started) > CommitInterval)
                    return true;
            }
        }
        catch (Exception error) when (journal is not null && error is not JournalException)
        {
            // The run goes on, as its results are still worth storing. The error is thrown at the end.
            _foldError = ExceptionDispatchInfo.Capture(error);
        }

        return false;
    }

    private RunStatus Status(RunState state) =>
        new(run, study.Title, state, _plan.Count, _done, _failed, 0)
        {
            FailedFits = _failures.Count,
            Warning = _firstFits.Warning ?? _failures.Warning,
        };
}
