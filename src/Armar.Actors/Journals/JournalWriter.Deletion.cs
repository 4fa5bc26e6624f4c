using Akka.Actor;
using Akka.Event;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

// This part deletes runs, in small steps between which other runs' results are stored. Its row in runs goes last, so
// that no result is ever left without the record of the numerics that computed it.
internal sealed partial class JournalWriter
{
    private const int ResultsPerStep = 250;
    private const int TicksBetweenExpiries = 10;

    private static readonly RunRefused StillRunning = new("The run is still running. Cancel it first.");

    /// <summary>The runs being deleted, each with the requests that wait for that.</summary>
    private readonly Dictionary<string, List<(object Request, IActorRef Asker)>> _deleting = [];

    private long _ticks;

    private void BeginDeleting(string id)
    {
        if (_running.ContainsKey(id))
        {
            Sender.Tell(StillRunning);
        }
        else if (_deleting.TryGetValue(id, out List<(object, IActorRef)>? waiting))
        {
            waiting.Add((new DeleteRun(id), Sender));
        }
        else if (Journal.Runs().FirstOrDefault(run => run.Id == id) is { } run)
        {
            // Should the deletion be cut short, what is left must not pass as a finished run.
            var emptied = new RunStatus(id, run.Title, RunState.Cancelled, run.Units, 0, 0, 0)
            {
                Numerics = run.Numerics,
            };
            Record(emptied);
            Context.Parent.Tell(new RunEnded(emptied), ActorRefs.Nobody);
            _deleting[id] = [];
            Self.Forward(new DeleteSome(id));
        }
        else
        {
            Sender.Tell(new NoSuchRun(id));
        }
    }

    private bool WaitsForDeletion(SubmitRun submit)
    {
        string[] results = Admissions.PossibleResults(submit);
        string? deleted = _deleting.Keys.FirstOrDefault(id => results.Contains(RunIds.Results(id)));
        if (deleted is not null)
            _deleting[deleted].Add((submit, Sender));
        return deleted is not null;
    }

    private void Delete(DeleteSome step)
    {
        bool isGone = false;
        if (!TryWrite(() => isGone = DeleteStep(step.Run)))
        {
            Sender.Tell(NoSpace());
            EndDeleting(step.Run);
        }
        else if (isGone)
        {
            _log.Info("Run {Run} is deleted", step.Run);
            _unrecorded.Remove(step.Run);
            Self.Forward(new ShrinkSome(step.Run));
        }
        else
        {
            Self.Forward(step);
        }
    }

    /// <summary>True once the run is gone.</summary>
    private bool DeleteStep(string run)
    {
        if (!Journal.SharesResults(run))
        {
            DiscardUnstored(RunIds.Results(run));
            if (Journal.DeleteResults(run, ResultsPerStep) == ResultsPerStep)
                return false;
        }

        if (Journal.ReleaseBlocks(run, BlocksPerStep) == BlocksPerStep)
            return false;
        Journal.Delete(run);
        return true;
    }

    private void DiscardUnstored(string results)
    {
        UnitResult[] discarded = [.. _unstored.Where(result => result.Unit.Run == results)];
        if (_unstored.RemoveAll(result => result.Unit.Run == results) > 0)
            Context.Parent.Tell(new ResultsStored(discarded));
    }

    private void Shrink(ShrinkSome step)
    {
        if (Journal.Shrink())
        {
            Self.Forward(step);
            return;
        }

        if (_shortage is not null)
            Retry();
        if (step.Run is null)
            return;
        Context.Parent.Forward(new RunDeleted(step.Run));
        EndDeleting(step.Run);
    }

    private void EndDeleting(string run)
    {
        _deleting.Remove(run, out List<(object Request, IActorRef Asker)>? waiting);
        foreach ((object request, IActorRef asker) in waiting ?? [])
            Self.Tell(request, asker);
    }

    private void ExpireRuns()
    {
        if (_settings.Retention is not { } retention || _ticks++ % TicksBetweenExpiries != 0)
            return;
        Dictionary<string, RunDetails> details = Journal.Details();
        foreach (RunRecord run in Journal.Runs())
        {
            if (_running.ContainsKey(run.Id) || _deleting.ContainsKey(run.Id))
                continue;
            RunDetails? known = details.GetValueOrDefault(run.Id);
            if (known?.Ended is not { } ended)
            {
                // Its end was never recorded, so its time starts now.
                var status = new RunStatus(run.Id, run.Title, run.State, run.Units, run.Done, run.Failed, 0);
                TryWrite(() => Journal.Update(status with { Details = EndingNow(known) }));
            }
            else if (DateTimeOffset.UtcNow - ended > retention)
            {
                _log.Info("Run {Run} ended longer ago than --retention allows", run.Id);
                Self.Tell(new DeleteRun(run.Id), ActorRefs.Nobody);
            }
        }
    }

    private sealed record DeleteSome(string Run);

    /// <param name="Run">The run whose deletion ends with this, if any.</param>
    private sealed record ShrinkSome(string? Run);
}
