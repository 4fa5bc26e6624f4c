using Armar.Actors.Workers;

namespace Armar.Actors.Coordination;

/// <summary>
/// Which runs a worker is given units of. Each run costs the worker its data and perhaps an interpreter, so it holds
/// only a few of each person's runs at once, and the others take turns with those.
/// </summary>
internal static class Turns
{
    /// <summary>A run keeps its place until it is this far ahead, on each thread, of one that waits.</summary>
    private const double TurnSeconds = 10;

    /// <summary>The runs whose turn it is, each with the part of the worker's threads that is its due.</summary>
    public static List<(RunLedger Run, double Part)> On(WorkerLedger worker, RunLedger[] runs)
    {
        ILookup<string, RunLedger> byPerson = runs.SelectMany(run => run.People, (run, person) => (run, person))
            .ToLookup(pair => pair.person, pair => pair.run);
        Dictionary<RunLedger, double> parts = [];
        foreach (IGrouping<string, RunLedger> own in byPerson)
        {
            List<RunLedger> chosen = OfPerson(worker, own.Key, own);
            foreach (RunLedger run in chosen)
                parts[run] = parts.GetValueOrDefault(run) + (1.0 / byPerson.Count / chosen.Count);
        }

        return [.. runs.Where(parts.ContainsKey).Select(run => (run, parts[run]))];
    }

    private static List<RunLedger> OfPerson(WorkerLedger worker, string person, IEnumerable<RunLedger> runs)
    {
        double lead = TurnSeconds * worker.Report.Threads;
        IEnumerable<RunLedger> due = runs.OrderBy(run => run.HasBegun)
            .ThenBy(run => run.Share - (worker.Holds(run) ? lead : 0));

        // A run whose turn has come still waits for the worker to finish the units of the one that it replaces.
        List<RunLedger> held = [.. worker.Runs.Where(run => run.People.Contains(person))];
        List<RunLedger> chosen = [];
        List<RunLedger> entitled = [];
        foreach (RunLedger run in due.TakeWhile(run => HasRoom(worker, entitled, run)))
        {
            entitled.Add(run);
            if (!worker.Holds(run))
            {
                if (!HasRoom(worker, held, run))
                    continue;
                held.Add(run);
            }

            chosen.Add(run);
        }

        return chosen;
    }

    private static bool HasRoom(WorkerLedger worker, List<RunLedger> runs, RunLedger another) =>
        runs.Count < WorkerSettings.RunsAtOnce && Fits(worker, runs, another);

    /// <summary>A run by itself always does, as it could not be computed otherwise.</summary>
    public static bool Fits(WorkerLedger worker, IReadOnlyCollection<RunLedger> runs, RunLedger another)
    {
        long stored = runs.Append(another).Sum(run => (long)run.Loaded.Study.Length);
        return runs.Count == 0
            || worker.Report.Memory == 0
            || stored * WorkerSettings.MemoryPerStoredByte <= worker.Report.Memory;
    }
}
