using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

internal sealed record LoadedRun(RunStatus Status, byte[] Study, string[] Pending);

internal sealed record Recovered(RunStatus[] Idle, LoadedRun[] Running);

internal sealed record ResultsStored(UnitResult[] Results);

/// <summary>
/// The coordinator's child, and the only user of the journal, on a thread of its own. Results that
/// arrive during one commit share the next. Any journal error is left to stop the coordinator.
/// </summary>
internal sealed class JournalKeeper : ReceiveActor
{
    private readonly Func<Journal> _open;
    private readonly List<UnitResult> _batch = [];
    private Journal? _journal;

    public JournalKeeper(Func<Journal> open, Func<byte[], IStudy> openStudy)
    {
        _open = open;
        Receive<UnitResult>(result =>
        {
            if (_batch.Count == 0)
                Self.Tell(new Commit());
            _batch.Add(result);
        });
        Receive<Commit>(_ => Flush());
        Receive<Renew>(_ => Flush().Renew());
        Receive<Recover>(_ => Context.Parent.Tell(new Admissions(Flush(), openStudy).Recover()));
        Receive<SubmitRun>(submit => Context.Parent.Tell(new Admissions(Flush(), openStudy).Admit(submit), Sender));
        Receive<RunStatus>(status =>
        {
            Flush().Update(status);
            Context.Parent.Tell(new StateStored(status), Sender);
        });
        Receive<DeleteRun>(delete =>
        {
            Flush().Delete(delete.Run);
            Sender.Tell(new NoSuchRun(delete.Run));
        });
        Receive<QueryJournal>(query => Sender.Tell(query.Query(Flush())));
    }

    protected override void PreStart() => Self.Tell(new Recover());

    protected override void PostStop() => _journal?.Dispose();

    private Journal Flush()
    {
        _journal ??= _open();
        if (_batch.Count > 0)
        {
            _journal.Store(_batch);
            Context.Parent.Tell(new ResultsStored([.. _batch]));
            _batch.Clear();
        }

        return _journal;
    }

    internal sealed record Renew;

    internal sealed record StateStored(RunStatus Status);

    private sealed record Commit;

    private sealed record Recover;
}
