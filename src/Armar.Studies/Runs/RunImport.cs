using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// Copies results that are computed elsewhere into a run's folder, and folds them as they arrive. The folder is then as
/// a local run would have left it.
/// </summary>
/// <param name="folder">Ready for results of these numerics.</param>
/// <param name="study">What is being computed.</param>
/// <param name="numerics">The version that computes it.</param>
/// <param name="download">Gives those of some units that are done. It is asked only for what the folder lacks.</param>
internal sealed class RunImport(RunFolder folder, IStudy study, int numerics, Func<string[], UnitResult[]> download)
{
    private const int PollMilliseconds = 1000;

    /// <summary>The outcome is unfinished if some results were still missing after <paramref name="ended"/>.</summary>
    public RunOutcome Fold(Task ended, CancellationToken cancellation)
    {
        UnitPlan plan = study.Plan();
        using SqliteJournal journal = folder.OpenJournal();
        int present = journal.Units(folder.Run, plan.IndexOf, countFailed: false).Count;
        var record = new RunRecord(folder.Run, study.Title, numerics, RunState.Running, plan.Count, present, 0);
        journal.Admit(record, study.Definition.ToBytes());

        var fold = new ResultFold(study, _ => true, units => Copy(journal, units));
        while (!ended.IsCompleted && fold.CanAdvance)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!fold.Advance())
                Task.WaitAny([ended], PollMilliseconds, cancellation);
        }

        // A run that was cancelled, or a cluster that was lost, ends the import with that error.
        if (ended.IsCompleted)
            ended.GetAwaiter().GetResult();
        RunOutcome outcome = fold.Conclude(numerics, cancellation);
        if (outcome.IsFinished)
        {
            int failed = outcome.FailedUnits.Count;
            journal.Update(new(folder.Run, study.Title, RunState.Finished, plan.Count, plan.Count, failed, 0));
        }

        return outcome;
    }

    private List<UnitResult> Copy(Journal journal, List<string> units)
    {
        Dictionary<string, UnitResult> found = journal.Read(folder.Run, units).ToDictionary(result => result.Unit.Name);
        string[] missing = [.. units.Where(unit => !found.ContainsKey(unit))];
        UnitResult[] fetched = missing.Length == 0 ? [] : download(missing);
        if (fetched.Length > 0)
        {
            journal.Store([
                .. fetched.Select(result => result with { Unit = new UnitId(folder.Run, result.Unit.Name) }),
            ]);
        }
        foreach (UnitResult result in fetched)
            found[result.Unit.Name] = result;
        return [.. units.Where(found.ContainsKey).Select(unit => found[unit])];
    }
}
