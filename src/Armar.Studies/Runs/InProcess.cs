using System.Collections.Concurrent;
using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Runs a study on the thread pool, for a C# program. With a folder, it keeps the same journal as the command.
/// </summary>
internal sealed class InProcess
{
    /// <summary>Units for each thread between two commits. More would hold more results in memory.</summary>
    private const int UnitsPerWorker = 16;

    private readonly IStudy _study;
    private readonly UnitPlan _plan;
    private readonly ParallelOptions _parallel;
    private readonly IProgress<StudyProgress>? _progress;
    private readonly Lock _counting = new();
    private int _done;
    private int _numerics = StudyDefinition.NumericsVersion;

    private InProcess(IStudy study, ExecutionOptions execution, CancellationToken cancellation)
    {
        int workers = execution.Workers ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers, nameof(execution));
        _study = study;
        _plan = study.Plan();
        _progress = execution.Progress;
        _parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = workers };
    }

    /// <summary>Computes and folds every unit, and keeps nothing.</summary>
    public static ISummary Fold(IStudy study) => new InProcess(study, new ExecutionOptions(), default).Fold(null, "");

    /// <param name="study">What to run.</param>
    /// <param name="execution">How.</param>
    /// <param name="open">Opens a stored study of the same kind, to tell whether a folder's is this one.</param>
    /// <param name="cancellation">Stops it, even within a unit.</param>
    public static (ISummary Summary, RunOutcome Outcome) Run(
        IStudy study,
        ExecutionOptions execution,
        Func<StudyDefinition, IStudy> open,
        CancellationToken cancellation
    )
    {
        try
        {
            return new InProcess(study, execution, cancellation).Run(execution, bytes =>
                open(StudyDefinition.FromBytes(bytes))
            );
        }
        finally
        {
            study.Code?.Stop();
        }
    }

    private (ISummary, RunOutcome) Run(ExecutionOptions execution, Func<byte[], IStudy> open)
    {
        _study.CheckCode();
        using RunFolder? folder = execution.Folder is { } path
            ? RunFolder.Open(path, _study, open, mayExtend: true)
            : null;
        folder?.PrepareToCompute();
        ISummary summary;
        using (var earlier = new EarlierRuns(_study, open))
        {
            earlier.Add(folder, execution.Reuse);
            summary = folder is null ? Fold(null, "") : FoldWithJournal(folder);
        }

        var outcome = new RunOutcome(_study, summary.Conclude(), _plan.Count, _plan.Count, []) { Numerics = _numerics };
        if (folder is not null)
        {
            outcome.Save(folder.Path);
            folder.Tidy(outcome);
        }

        return (summary, outcome);
    }

    private ISummary FoldWithJournal(RunFolder folder)
    {
        try
        {
            using SqliteJournal journal = folder.OpenJournal();
            _done = journal.Units(folder.Run, _plan.IndexOf, countFailed: false).Count;
            if (_done > 0)
                _numerics = journal.Runs()[0].Numerics;

            var record = new RunRecord(folder.Run, _study.Title, _numerics, RunState.Running, _plan.Count, _done, 0);
            journal.Admit(record, _study.Definition.ToBytes());
            ISummary summary = Fold(journal, folder.Run);
            journal.Update(new RunStatus(folder.Run, _study.Title, RunState.Finished, _plan.Count, _plan.Count, 0, 0));
            return summary;
        }
        catch (JournalException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private ISummary Fold(Journal? journal, string run)
    {
        ISummary summary = _study.StartSummary();
        _progress?.Report(new StudyProgress(_done, _plan.Count));
        foreach (string[] units in _plan.Chunk(UnitsPerWorker * _parallel.MaxDegreeOfParallelism))
        {
            byte[][] results = Results(units, journal, run);
            foreach (IAggregator aggregator in summary.Aggregators)
                Array.ForEach(results, aggregator.Add);
        }

        foreach (IAggregator aggregator in summary.Aggregators)
            Cancellation.Observe(aggregator.Finish, _parallel.CancellationToken);

        return summary;
    }

    /// <summary>
    /// Reads those that the journal has, and computes the rest. What is finished is stored even on cancellation.
    /// </summary>
    private byte[][] Results(string[] units, Journal? journal, string run)
    {
        var results = new ConcurrentDictionary<string, byte[]>();
        foreach (UnitResult stored in journal?.Read(run, units) ?? [])
            results[stored.Unit.Name] = stored.Bytes;
        string[] missing = Array.FindAll(units, unit => !results.ContainsKey(unit));
        try
        {
            Parallel.ForEach(Partitioner.Create(missing, loadBalance: true), _parallel, unit =>
            {
                results[unit] = _study.Compute(unit, _parallel.CancellationToken);
                lock (_counting)
                    _progress?.Report(new StudyProgress(++_done, _plan.Count));
            });
        }
        finally
        {
            journal?.Store([
                .. missing
                    .Where(results.ContainsKey)
                    .Select(unit => new UnitResult(new UnitId(run, unit), results[unit], null)),
            ]);
        }

        return Array.ConvertAll(units, unit => results[unit]);
    }
}
