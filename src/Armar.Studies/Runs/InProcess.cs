using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Runs a study for a C# program. With a folder, it keeps the same journal as the command.</summary>
internal static class InProcess
{
    /// <summary>Computes and folds every unit, and keeps nothing.</summary>
    public static (ISummary Summary, RunOutcome Outcome) Fold(IStudy study) =>
        new LocalRun(study, null, "") { StopsAtError = true }.Run(CancellationToken.None);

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
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(execution.Workers ?? 1, nameof(execution));
            study.CheckCode();
            return RunInFolder(study, execution, bytes => open(StudyDefinition.FromBytes(bytes)), cancellation);
        }
        finally
        {
            study.Code?.Stop();
        }
    }

    private static (ISummary, RunOutcome) RunInFolder(
        IStudy study,
        ExecutionOptions execution,
        Func<byte[], IStudy> open,
        CancellationToken cancellation
    )
    {
        using RunFolder? folder = execution.Folder is { } path ? RunFolder.Open(path, study, open) : null;
        folder?.PrepareToCompute(execution.Redo);
        ISummary summary;
        RunOutcome outcome;
        using (var earlier = new EarlierRuns(study, open, execution.Redo))
        {
            earlier.Add(folder, execution.Reuse);
            (summary, outcome) = Compute(study, execution, folder, cancellation);
        }

        if (folder is not null)
        {
            outcome.Save(folder.Path);
            folder.Tidy(outcome);
        }

        return (summary, outcome);
    }

    private static (ISummary, RunOutcome) Compute(
        IStudy study,
        ExecutionOptions execution,
        RunFolder? folder,
        CancellationToken cancellation
    )
    {
        // Each round folds the results of those before it again, so they need a journal even without a folder.
        DirectoryInfo? temporary =
            folder is null && study.FirstRound is not null ? Directory.CreateTempSubdirectory("armar-") : null;
        try
        {
            using SqliteJournal? journal = temporary is null
                ? folder?.OpenJournal()
                : SqliteJournal.Open(Path.Combine(temporary.FullName, SqliteJournal.FileName));
            (ISummary Summary, RunOutcome Outcome) latest = RunRound(study.FirstRound ?? study, journal);
            while (latest.Outcome.NextRound() is { } next)
                latest = RunRound(next, journal);
            return latest;
        }
        catch (JournalException error)
        {
            throw new IOException(error.Message, error);
        }
        finally
        {
            temporary?.Delete(recursive: true);
        }

        (ISummary, RunOutcome) RunRound(IStudy round, Journal? journal) =>
            new LocalRun(round, journal, folder?.Run ?? "")
            {
                Workers = execution.Workers ?? Environment.ProcessorCount,
                Progress = status => execution.Progress?.Report(new StudyProgress(status.Done, status.Units)),
                StopsAtError = true,
                Redo = execution.Redo,
            }.Run(cancellation);
    }
}
