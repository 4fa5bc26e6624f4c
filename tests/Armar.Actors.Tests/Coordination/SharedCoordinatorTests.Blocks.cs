using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

// Studies that keep their data in blocks.
public sealed partial class SharedCoordinatorTests
{
    private static readonly ToyStudy InBlocks = new(6) { HasBlocks = true };

    private CoordinatorSettings BlockSettings => Settings with { OpenStudy = _ => InBlocks };

    [Fact]
    public void A_study_is_admitted_with_its_last_block_even_after_a_restart_and_its_blocks_go_with_it()
    {
        var submit = new SubmitRun(Fingerprint, InBlocks.Definition.ToBytes());
        Start(BlockSettings);
        Upload(0, 2, 3, 5);
        Assert.Equal([1, 4], Ask<BlocksMissing>(submit).Places);
        Assert.Empty(Ask<Overview>(new GetOverview()).Runs);
        Upload(1, 4);
        RunStatus run = Ask<RunStatus>(submit);

        Watch(_coordinator).Tell(PoisonPill.Instance);
        ExpectTerminated(_coordinator);
        Start(BlockSettings);
        StartWorker(new ToyStudy(6) { HasBlocks = true });

        Assert.Equal((RunState.Finished, 6), End(run));
        List<UnitResult> results = Read(journal => journal.Read(run.Id, [.. ToyStudy.Names(6)]));
        Assert.Equal([0, 1, 2, 3, 4, 5], results.SelectMany(result => result.Bytes));
        Ask<NoSuchRun>(new DeleteRun(run.Id));
        Assert.Equal(6, MissingBlocks());
        Assert.InRange(JournalBytes(), 1, 700_000);
    }

    [Fact]
    public void An_abandoned_upload_is_deleted_in_time()
    {
        Start(BlockSettings with { UploadsKept = TimeSpan.Zero });
        Upload(0, 1);
        Until(() => MissingBlocks() == 6);
    }

    [Fact]
    public void An_upload_that_fills_the_disk_is_refused_and_deleted_so_that_work_goes_on()
    {
        CoordinatorSettings settings = BlockSettings with
        {
            OpenJournal = () =>
            {
                var journal = SqliteJournal.OpenShared(JournalPath);
                journal.LimitGrowth(pages: 30);
                return journal;
            },
        };
        Start(settings);
        Upload(0, 1);

        RunRefused refused = Ask<RunRefused>(new StoreBlock("large", new byte[2_000_000]));

        Assert.True(refused.IsForLackOfSpace);
        Until(() => settings.Health.Current is null);
        Assert.Equal(6, MissingBlocks());
    }

    private void Upload(params int[] places)
    {
        foreach (int place in places)
            Ask<BlockStored>(new StoreBlock(InBlocks.Blocks.Hashes[place], ToyStudy.Block(place)));
    }

    private int MissingBlocks() => Read(journal => journal.MissingBlocks(InBlocks.Blocks.Hashes)).Length;
}
