using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

// This part cancels and deletes runs for one owner. Only the last owner's request reaches the run itself.
internal sealed partial class JournalWriter
{
    private void Cancel(CancelForOwner cancel)
    {
        string id = cancel.Status.Id;
        Owner[] owners =
        [
            .. Journal
                .OwnersOf(id)
                .Select(owner => owner.Name == cancel.Owner ? owner with { HasCancelled = true } : owner),
        ];
        if (owners.All(owner => owner.HasCancelled))
            End(new EndRun(cancel.Status with { State = RunState.Cancelled }, null));
        else if (TrySetOwners(id, owners))
            Context.Parent.Forward(new GetRun(id));
        else
            Sender.Tell(NoSpace());
    }

    private void DeleteForOwner(DeleteRun delete)
    {
        IReadOnlyList<Owner> owners = Journal.OwnersOf(delete.Run);
        Owner[] others = [.. owners.Where(owner => owner.Name != delete.Owner)];
        if (others.Length == 0)
            BeginDeleting(delete.Run);
        else if (_running.ContainsKey(delete.Run) && owners.Contains(new Owner(delete.Owner!, HasCancelled: false)))
            Sender.Tell(StillRunning);
        else
            Sender.Tell(TrySetOwners(delete.Run, others) ? new NoSuchRun(delete.Run) : NoSpace());
    }

    private bool TrySetOwners(string run, Owner[] owners)
    {
        if (!TryWrite(() => Journal.SetOwners(run, owners)))
            return false;
        Context.Parent.Tell(new OwnersChanged(run, owners));
        return true;
    }
}
