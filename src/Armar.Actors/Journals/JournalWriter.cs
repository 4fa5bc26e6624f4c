using Akka.Actor;
using Akka.Event;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

/// <summary>
/// The coordinator's child, and the only user of the journal, on a dedicated thread. Results that arrive during one
/// commit share the next. A shared journal's full disk is waited out; any other error stops the coordinator.
/// </summary>
internal sealed partial class JournalWriter : ReceiveActor
{
    /// <summary>A commit stays well within the disk's reserve, and keeps no reader waiting long.</summary>
    private const int MostCommitBytes = 2 << 20;

    private readonly CoordinatorSettings _settings;
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly List<UnitResult> _unstored = [];

    /// <summary>Of those that share results, the last is the one that the coordinator computes.</summary>
    private readonly OrderedDictionary<string, LoadedRun> _running = [];

    /// <summary>Ends that a full disk kept from being recorded.</summary>
    private readonly Dictionary<string, RunStatus> _unrecorded = [];

    private Journal? _journal;
    private JournalException? _shortage;

    public JournalWriter(CoordinatorSettings settings)
    {
        _settings = settings;
        Receive<StoreResults>(store =>
        {
            if (_unstored.Count == 0)
                Self.Tell(new Commit());
            _unstored.AddRange(store.Results);
        });
        Receive<Commit>(_ => Flush());
        Receive<MaintainJournal>(_ => Maintain());
        Receive<Recover>(_ => RecoverRuns());
        Receive<SubmitRun>(Admit);
        Receive<StoreBlock>(Store);
        Receive<SendBlock>(Send);
        Receive<EndRun>(End);
        Receive<CancelForOwner>(Cancel);
        Receive<DeleteRun>(delete => delete.Owner is null, delete => BeginDeleting(delete.Run));
        Receive<DeleteRun>(DeleteForOwner);
        Receive<DeleteSome>(Delete);
        Receive<ShrinkSome>(Shrink);
        Receive<QueryJournal>(query => Sender.Tell(query.Query(Journal)));
    }

    private Journal Journal => _journal ??= _settings.OpenJournal();

    private Admissions Admissions => new(Journal, _settings);

    protected override void PreStart() => Self.Tell(new Recover());

    protected override void PostStop() => _journal?.Dispose();

    private void RecoverRuns()
    {
        Recovered recovered = Admissions.Recover();
        foreach (LoadedRun run in recovered.Running)
            _running[run.Status.Id] = run;
        foreach (RunStatus run in recovered.All.Where(run => run is { State: RunState.Cancelled, Warning: not null }))
        {
            if (_settings.IsShared)
                _log.Warning("Run {Run} is unfinished and cannot go on. {Warning:l}", run.Id, run.Warning);
        }

        _settings.Health.Recover();
        Context.Parent.Tell(recovered);
    }

    private void Admit(SubmitRun submit)
    {
        if (WaitsForDeletion(submit))
            return;
        Flush();
        object? admitted = null;
        if (_shortage is not null || !TryWrite(() => admitted = Admissions.Admit(submit)))
            Sender.Tell(NoSpace());
        else if (admitted is LoadedRun run)
            StartAdmitted(run);
        else
            Sender.Tell(admitted);
    }

    private void StartAdmitted(LoadedRun run)
    {
        Context.Parent.Tell(new OwnersChanged(run.Status.Id, run.Status.Owners));
        Start(run, Sender);

        // A shorter run on the same results would otherwise finish only when this one does.
        if (Shortest(run.Status.Id) is { } shortest && shortest.Status.Units < run.Status.Units)
            Resume(shortest);
    }

    private void Resume(LoadedRun run)
    {
        if (Admissions.Resume(run.Status) is { } resumed)
            Start(resumed, ActorRefs.Nobody);
    }

    private void Start(LoadedRun run, IActorRef asker)
    {
        _running.Remove(run.Status.Id);
        _running.Add(run.Status.Id, run);
        Context.Parent.Tell(run, asker);
    }

    private void End(EndRun end)
    {
        string id = end.Status.Id;
        if (!_running.TryGetValue(id, out LoadedRun? run) || (end.Loaded is not null && end.Loaded != run))
        {
            Context.Parent.Forward(new GetRun(id));
            return;
        }

        bool wasComputed = Sharing(id).Last() == run;
        _running.Remove(id);
        RunDetails? details = _settings.IsShared ? EndingNow(run.Status.Details) : null;
        RunStatus ended = end.Status with { UnitsPerSecond = 0, Warning = null, Details = details };
        Flush();
        if (ended.State == RunState.Cancelled && UndoExtension(ended) is { } finished)
            ended = finished;
        else
            Record(ended);
        Context.Parent.Forward(new RunEnded(ended));
        if (wasComputed && Shortest(id) is { } next)
            Resume(next);
    }

    /// <summary>Null unless the run had finished before it was extended, and now stands as it did then.</summary>
    private RunStatus? UndoExtension(RunStatus cancelled)
    {
        if (Admissions.BeforeExtension(cancelled) is not { } earlier)
            return null;
        RunStatus finished = earlier.Status with
        {
            State = RunState.Finished,
            Warning =
                $"Its extension was cancelled with {cancelled.Done} of {cancelled.Units} units done, so it is "
                + "as it had finished before. Submitting the longer study again resumes the extension.",
        };
        return TryWrite(() => Journal.UndoExtension(finished, earlier.Study)) ? finished : null;
    }

    private static RunDetails EndingNow(RunDetails? details) =>
        new(details?.Methods ?? "", details?.Submitted, DateTimeOffset.UtcNow);

    private IEnumerable<LoadedRun> Sharing(string run) =>
        _running.Values.Where(other => RunIds.Results(other.Status.Id) == RunIds.Results(run));

    private LoadedRun? Shortest(string run) => Sharing(run).MinBy(other => other.Status.Units);

    private void Record(RunStatus ended)
    {
        _unrecorded[ended.Id] = ended;
        if (TryWrite(() => Journal.Update(ended)))
            _unrecorded.Remove(ended.Id);
    }

    private void Maintain()
    {
        TryWrite(Journal.Renew);
        SweepBlocks();
        if (_shortage is not null)
            Retry();
        ExpireRuns();
    }

    private void Retry()
    {
        foreach (RunStatus ended in _unrecorded.Values.ToList())
            Record(ended);
        if (_unrecorded.Count > 0 || !TryWrite(Journal.RequireRoom) || !TryWrite(StoreAll))
            return;
        _log.Info("The journal has room again, and work goes on");
        _shortage = null;
        _settings.Health.Recover();
        Context.Parent.Tell(new JournalSpace(null));
    }

    private void Flush()
    {
        if (_shortage is null)
            TryWrite(StoreAll);
    }

    private void StoreAll()
    {
        while (_unstored.Count > 0)
        {
            int count = 0;
            for (long bytes = 0; count < _unstored.Count && bytes < MostCommitBytes; count++)
                bytes += _unstored[count].Bytes.Length + _unstored[count].Unit.Name.Length;
            UnitResult[] results = [.. _unstored.Take(count)];
            Journal.Store(results);
            _unstored.RemoveRange(0, count);
            Context.Parent.Tell(new ResultsStored(results));
        }
    }

    /// <summary>False if the disk is full.</summary>
    private bool TryWrite(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (JournalException error) when (error is { IsFull: true, IsLost: false } && _settings.IsShared)
        {
            if (_shortage is null)
            {
                _log.Error("Work is paused. {Reason:l}", error.Message);
                Context.Parent.Tell(new JournalSpace(error.Message));
            }

            _shortage = error;
            _settings.Health.Fail(error);
            return false;
        }
    }

    private RunRefused NoSpace() => new(_shortage!.Message) { IsForLackOfSpace = true };

    private sealed record Commit;

    private sealed record Recover;
}
