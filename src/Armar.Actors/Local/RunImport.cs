using Akka.Actor;
using Armar.Actors.Summaries;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Local;

/// <summary>
/// Copies results that are computed elsewhere into a run's folder, and folds them as they arrive. The folder is then as
/// a local run would have left it.
/// </summary>
/// <param name="folder">Ready for results of these numerics.</param>
/// <param name="study">What is being computed.</param>
/// <param name="numerics">The version that computes it.</param>
/// <param name="download">Gives those of some units that are done. It is asked only for what the folder lacks.</param>
internal sealed class RunImport(
    RunFolder folder,
    IStudy study,
    int numerics,
    Func<string[], Task<UnitResult[]>> download
)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    /// <summary>The outcome is unfinished if some results were still missing after <paramref name="ended"/>.</summary>
    public async Task<RunOutcome> FoldAsync(Task ended, CancellationToken cancellation)
    {
        UnitPlan plan = study.Plan();
        using SqliteJournal journal = folder.OpenJournal();
        int present = journal.Units(folder.Run, plan.IndexOf, countFailed: false).Count;
        var record = new RunRecord(folder.Run, study.Title, numerics, RunState.Running, plan.Count, present, 0);
        journal.Admit(record, study.Definition.ToBytes());

        ActorSystem system = EngineConfig.StartLocal();
        try
        {
            var results = new PlannedResults(plan, units => CopyAsync(journal, units));
            IAsyncEnumerable<List<UnitResult>> arriving = results.ArrivingAsync(ended, PollInterval, cancellation);
            RunOutcome outcome = await Summariser.FoldAsync(system, study, numerics, arriving, cancellation);
            if (outcome.IsFinished)
            {
                int failed = outcome.FailedUnits.Count;
                journal.Update(new(folder.Run, study.Title, RunState.Finished, plan.Count, plan.Count, failed, 0));
            }

            return outcome;
        }
        finally
        {
            await system.Terminate();
        }
    }

    private async Task<List<UnitResult>> CopyAsync(Journal journal, string[] units)
    {
        Dictionary<string, UnitResult> found = journal.Read(folder.Run, units).ToDictionary(result => result.Unit.Name);
        string[] missing = Array.FindAll(units, unit => !found.ContainsKey(unit));
        UnitResult[] fetched = missing.Length == 0 ? [] : await download(missing);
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
