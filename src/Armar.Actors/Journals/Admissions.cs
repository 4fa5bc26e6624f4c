using Armar.Actors.Messages;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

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
            if (
                run is { State: RunState.Running, Numerics: StudyDefinition.NumericsVersion }
                && Stored(run.Id) is var (study, bytes)
            )
            {
                running.Add(Plan(run.Id, study, bytes, journal.Units(run.Id)));
            }
            else
            {
                idle.Add(
                    new RunStatus(
                        run.Id,
                        run.Title,
                        run.State == RunState.Finished ? run.State : RunState.Cancelled,
                        run.Units,
                        run.Done,
                        run.Failed,
                        0
                    )
                );
            }
        }

        return new Recovered([.. idle], [.. running]);
    }

    /// <summary>The run as it now stands, or a refusal.</summary>
    public object Admit(SubmitRun submit)
    {
        RunRecord? known = journal.Runs().FirstOrDefault(run => run.Id == submit.Run);
        (IStudy study, byte[] bytes) =
            submit.YieldsTo is { } yieldsTo
            && known is { State: not RunState.Cancelled }
            && Stored(submit.Run) is { } earlier
            && yieldsTo(earlier.Study)
                ? earlier
                : (openStudy(submit.Study), submit.Study);
        LoadedRun run = Plan(
            submit.Run,
            study,
            bytes,
            journal.Units(submit.Run).Where(unit => unit.Value is null).ToDictionary()
        );
        int numerics = run.Status.Done == 0 || known is null ? StudyDefinition.NumericsVersion : known.Numerics;
        if (numerics != StudyDefinition.NumericsVersion && run.Pending.Length > 0)
        {
            return new RunRefused(
                $"The run was begun with version {numerics} of the numerics, and this is version {StudyDefinition.NumericsVersion}, "
                    + "so its results would be a mixture. Finish it with the Armar that began it, or start afresh elsewhere."
            );
        }

        journal.Admit(
            new RunRecord(
                submit.Run,
                run.Status.Title,
                numerics,
                RunState.Running,
                run.Status.Units,
                run.Status.Done,
                0
            ),
            bytes
        );
        return run;
    }

    private static LoadedRun Plan(string run, IStudy study, byte[] bytes, Dictionary<string, string?> stored)
    {
        UnitPlan plan = study.Plan();
        string[] pending = [.. plan.Where(unit => !stored.ContainsKey(unit))];
        int failed = plan.Count(unit => stored.GetValueOrDefault(unit) is not null);
        return new LoadedRun(
            new RunStatus(run, study.Title, RunState.Running, plan.Count, plan.Count - pending.Length, failed, 0),
            bytes,
            pending
        );
    }

    private (IStudy Study, byte[] Bytes)? Stored(string run)
    {
        try
        {
            return journal.Study(run) is { } bytes ? (openStudy(bytes), bytes) : null;
        }
        catch (InputException)
        {
            // One study that this release cannot open must not keep the coordinator from all the others.
            return null;
        }
    }
}
