using Armar.Studies;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Local;

/// <summary>Puts results that were computed elsewhere into a run's folder, which is then as a local run would have left it.</summary>
internal static class RunImport
{
    /// <summary><paramref name="download"/> is asked for those of the plan's units that the folder lacks, so a broken import resumes.</summary>
    public static async Task CopyAsync(
        RunFolder folder,
        IStudy study,
        int numerics,
        IReadOnlyList<string> plan,
        Func<IEnumerable<string>, IAsyncEnumerable<UnitResult[]>> download
    )
    {
        using SqliteJournal journal = folder.OpenJournal();
        HashSet<string> present =
        [
            .. journal.Units(folder.Run).Where(unit => unit.Value is null).Select(unit => unit.Key),
        ];
        if (present.Count > 0 && journal.Runs()[0].Numerics is var own && own != numerics)
        {
            throw new InputException(
                $"{folder.Path} holds results from version {own} of the numerics, and the cluster's are from version {numerics}. Use another --out."
            );
        }

        journal.Admit(
            new RunRecord(
                folder.Run,
                study.Title,
                numerics,
                RunState.Running,
                plan.Count,
                plan.Count(present.Contains),
                0
            ),
            study.Definition.ToBytes()
        );
        int failed = 0;
        await foreach (UnitResult[] results in download(plan.Where(unit => !present.Contains(unit))))
        {
            journal.Store(
                Array.ConvertAll(results, result => result with { Unit = result.Unit with { Run = folder.Run } })
            );
            failed += results.Count(result => result.Failure is not null);
        }

        journal.Update(new RunStatus(folder.Run, study.Title, RunState.Finished, plan.Count, plan.Count, failed, 0));
    }
}
