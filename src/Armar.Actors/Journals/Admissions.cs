using Armar.Actors.Messages;
using Armar.Studies;

namespace Armar.Actors.Journals;

/// <summary>Works out from the journal what is left to do of a run, when it is submitted and after a restart.</summary>
internal sealed class Admissions(Journal journal, Func<byte[], IStudy> openStudy)
{
    public Recovered Recover()
    {
        (List<RunStatus> idle, List<LoadedRun> running) = ([], []);
        foreach (RunRecord run in journal.Runs())
        {
            // A run begun by other numerics cannot go on; submitting it again says why.
            if (run is { State: RunState.Running, Numerics: StudyDefinition.NumericsVersion } && Stored(run.Id) is { } stored)
            {
                Dictionary<string, string?> units = journal.Units(run.Id);
                running.Add(Load(run.Id, stored, stored.Plan(units.Keys), units));
            }
            else
            {
                idle.Add(new RunStatus(run.Id, run.Title, run.State == RunState.Finished ? run.State : RunState.Cancelled, run.Units, run.Done, run.Failed, 0));
            }
        }

        return new Recovered([.. idle], [.. running]);
    }

    /// <summary>The run as it now stands, or a refusal.</summary>
    public object Admit(SubmitRun submit)
    {
        RunRecord? known = journal.Runs().FirstOrDefault(run => run.Id == submit.Run);
        Dictionary<string, string?> done = journal.Units(submit.Run).Where(unit => unit.Value is null).ToDictionary();
        var edition = new Edition(openStudy(submit.Study), submit.Study);
        IReadOnlyList<string> plan = edition.Plan(done.Keys);
        if (submit.Shared && known is { State: not RunState.Cancelled } && Stored(submit.Run) is { } earlier)
        {
            // The run keeps the larger of the two studies, and computes what either needs.
            (edition, Edition lesser) = edition.Covers(earlier) || edition.Plan([]).Count > earlier.Plan([]).Count ? (edition, earlier) : (earlier, edition);
            plan = edition.Plan(done.Keys);
            plan = [.. plan.Union(lesser.Plan(done.Keys.Concat(plan)))];
        }

        LoadedRun run = Load(submit.Run, edition, plan, done);
        int numerics = done.Count == 0 || known is null ? StudyDefinition.NumericsVersion : known.Numerics;
        if (numerics != StudyDefinition.NumericsVersion && run.Pending.Length > 0)
        {
            return new RunRefused($"The run was begun with version {numerics} of the numerics, and this is version {StudyDefinition.NumericsVersion}, "
                + "so its results would be a mixture. Finish it with the Armar that began it, or start afresh elsewhere.");
        }

        journal.Admit(new RunRecord(submit.Run, run.Status.Title, numerics, RunState.Running, run.Status.Units, run.Status.Done, 0), edition.Bytes);
        return run;
    }

    private static LoadedRun Load(string run, Edition edition, IReadOnlyList<string> plan, Dictionary<string, string?> stored)
    {
        string[] pending = [.. plan.Where(unit => !stored.ContainsKey(unit))];
        int failed = plan.Count(unit => stored.GetValueOrDefault(unit) is not null);
        return new LoadedRun(new RunStatus(run, edition.Study.Title, RunState.Running, plan.Count, plan.Count - pending.Length, failed, 0), edition.Bytes, pending);
    }

    private Edition? Stored(string run)
    {
        try
        {
            return journal.Study(run) is { } bytes ? new Edition(openStudy(bytes), bytes) : null;
        }
        catch (InputException)
        {
            // One study that this release cannot open must not keep the coordinator from all the others.
            return null;
        }
    }

    /// <summary>One of the studies that share a fingerprint, and differ only in how much they ask for.</summary>
    private sealed record Edition(IStudy Study, byte[] Bytes)
    {
        public IReadOnlyList<string> Plan(IEnumerable<string> stored) => Study.Plan(stored.ToHashSet());

        public bool Covers(Edition other)
        {
            HashSet<string> units = [.. Plan([])];
            return units.IsSupersetOf(other.Plan(units));
        }
    }
}
