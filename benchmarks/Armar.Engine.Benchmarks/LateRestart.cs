using Armar.Studies.Catalog;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Engine.Benchmarks;

/// <summary>
/// What it costs a coordinator to start again when a long run has one unit left. The results are empty, and are written
/// straight into a SQLite journal.
/// </summary>
internal static class LateRestart
{
    private const int ResultsPerCommit = 100_000;

    public static async Task MeasureAsync(int units)
    {
        if (!CoordinatorProcess.UsesSqlite)
            throw new InvalidOperationException("This measurement fills a SQLite journal. Unset ARMAR_DATABASE.");
        using var coordinator = new CoordinatorProcess(stableAfter: 5);
        await coordinator.UntilWorkersAsync(0);
        Report("With an empty journal");
        string run = await coordinator.SubmitAsync(units);

        coordinator.Restart(() => StoreAllButOne(coordinator.JournalPath));
        await coordinator.UntilWorkersAsync(0);
        Report($"With {(int)(await coordinator.GetAsync(run))["done"]!:N0} of {units:N0} units stored");

        void Report(string state) =>
            Console.WriteLine(
                $"{state}, it served after {coordinator.ProcessorTime.TotalSeconds:F1} s of CPU, "
                    + $"and peaked at {coordinator.PeakBytes >> 20} MiB"
            );
    }

    private static void StoreAllButOne(string path)
    {
        using var journal = SqliteJournal.Open(path);
        string run = journal.Runs()[0].Id;
        UnitPlan plan = StudyKinds.Open(journal.Study(run)!).Plan();
        foreach (string[] units in plan.Take(plan.Count - 1).Chunk(ResultsPerCommit))
            journal.Store([.. units.Select(unit => new UnitResult(new UnitId(run, unit), [], null))]);
    }
}
