using Akka.Actor;
using Akka.Event;
using Armar.Actors.Messages;

namespace Armar.Actors.Journals;

// This part takes studies' blocks of data from clients, and gives them to workers. None stays in memory.
internal sealed partial class JournalWriter
{
    private const int BlocksPerStep = 250;
    private const int TicksBetweenSweeps = 60;

    private int _ticksUntilSweep;

    private void Store(StoreBlock block)
    {
        bool isStored =
            _shortage is null && TryWrite(() => Journal.StoreBlock(block.Hash, block.Content, DateTimeOffset.UtcNow));
        Sender.Tell(isStored ? new BlockStored() : NoSpace());
    }

    /// <summary>A lost block is sent as an empty one, so that its unit fails by its hash and does not wait.</summary>
    private void Send(SendBlock send)
    {
        (string run, int offset, string? unit) = send.Wanted;
        byte[] block = Journal.Block(send.Hash) ?? [];
        foreach (Part part in Part.Split(block, Part.Within(block, offset)))
            Sender.Tell(new StudyPart(run, part, unit));
    }

    /// <summary>
    /// Deletes what abandoned uploads have left, a step at each tick. On a full disk it deletes what any upload has
    /// left, as there is no run whose deletion would free that space.
    /// </summary>
    private void SweepBlocks()
    {
        if (_shortage is null && _ticksUntilSweep-- > 0)
            return;
        DateTimeOffset storedBy = DateTimeOffset.UtcNow - (_shortage is null ? _settings.UploadsKept : TimeSpan.Zero);
        int deleted = 0;
        TryWrite(() => deleted = Journal.DeleteUnclaimedBlocks(storedBy, BlocksPerStep));
        if (deleted > 0)
        {
            _log.Info("{Count} blocks of data that no run has claimed are deleted", deleted);
            Self.Tell(new ShrinkSome(Run: null));
        }

        _ticksUntilSweep = deleted == BlocksPerStep ? 0 : TicksBetweenSweeps;
    }
}
