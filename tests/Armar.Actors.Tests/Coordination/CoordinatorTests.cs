using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

public sealed class CoordinatorTests()
    : TestKit("akka.test.single-expect-default = 20s\narmar.dedicated-thread.type = PinnedDispatcher")
{
    private static readonly Timeouts Quick = new() { Tick = TimeSpan.FromMilliseconds(20), Lease = 25 };

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void A_result_is_in_the_journal_before_it_is_released()
    {
        IActorRef coordinator = Submit(new ToyStudy(2));
        TestProbe worker = CreateTestProbe();
        worker.Send(coordinator, new WorkerReport("w", StudyDefinition.NumericsVersion, 1, 1, [], []));
        UnitId unit = worker.FishForMessage<WorkGranted>(_ => true).Units.Single();

        worker.Send(coordinator, new ResultPart("w", unit, Part.Of([42], 0), 1, null));

        worker.FishForMessage<WorkReleased>(released => released.Units.Contains(unit));
        using SqliteJournal journal = OpenJournal();
        Assert.Equal([42], Assert.Single(journal.Read("r", [unit.Name])).Bytes);
    }

    [Fact]
    public void A_worker_with_other_numerics_is_refused_with_the_reason()
    {
        Submit(new ToyStudy(2)).Tell(new WorkerReport("w", 999, 1, 1, [], []));
        Assert.Contains("version 999", ExpectMsg<WorkerRefused>().Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_new_coordinator_carries_on_from_the_journal_without_being_asked()
    {
        var study = new ToyStudy(3);
        IActorRef first = Submit(study);
        TestProbe worker = CreateTestProbe();
        worker.Send(first, new WorkerReport("w", StudyDefinition.NumericsVersion, 1, 0, [], []));
        worker.Send(first, new ResultPart("w", new UnitId("r", "1"), Part.Of([], 0), 1, null));
        worker.FishForMessage<WorkReleased>(released => released.Units.Length > 0);
        Watch(first).Tell(PoisonPill.Instance);
        ExpectTerminated(first);

        Finish(Sys.ActorOf(Coordinator.For(new(OpenJournal, _ => study, Quick))), study);

        Assert.Equal(["0", "2"], study.Computed.Order());
    }

    [Fact]
    public void Studies_and_results_larger_than_a_frame_get_through_a_link_that_loses_messages()
    {
        var study = new ToyStudy(4, dataBytes: 500_000)
        {
            Result = unit => [.. Enumerable.Range(0, 250_000).Select(i => (byte)(i + unit[0]))],
        };
        IActorRef coordinator = Submit(study);
        byte[] fetched = null;

        Sys.ActorOf(
            Worker.For(
                Sys.ActorOf(Props.Create<LossyLink>(coordinator)),
                new WorkerSettings("w", 2, bytes => (fetched = bytes) is null ? null : study, Quick)
            )
        );
        coordinator.Tell(new AwaitRun("r"));

        Assert.Equal((4, 0), ExpectMsg<RunStatus>() is var status ? (status.Done, status.Failed) : default);
        Assert.Equal(study.Definition.ToBytes(), fetched);
        using SqliteJournal journal = OpenJournal();
        Assert.Equal(
            ToyStudy.Names(4).Select(study.Result),
            journal.Read("r", [.. ToyStudy.Names(4)]).Select(result => result.Bytes)
        );
    }

    [Fact]
    public void A_cancelled_run_can_be_resumed_or_deleted_and_a_running_one_cannot_be_deleted()
    {
        var study = new ToyStudy(3);
        IActorRef coordinator = Submit(study);
        coordinator.Tell(new DeleteRun("r"));
        ExpectMsg<RunRefused>();
        coordinator.Tell(new CancelRun("r"));
        Assert.Equal(RunState.Cancelled, ExpectMsg<RunStatus>().State);

        coordinator.Tell(new SubmitRun("r", study.Definition.ToBytes()));
        Assert.Equal(RunState.Running, ExpectMsg<RunStatus>().State);
        Finish(coordinator, study);
        coordinator.Tell(new DeleteRun("r"));

        ExpectMsg<NoSuchRun>();
        using SqliteJournal journal = OpenJournal();
        Assert.Equal((0, 0), (journal.Runs().Count, journal.Units("r").Count));
    }

    [Fact]
    public void A_run_begun_with_other_numerics_is_not_continued()
    {
        var study = new ToyStudy(2);
        using (SqliteJournal journal = OpenJournal())
        {
            journal.Admit(new RunRecord("r", "Toy", 0, RunState.Running, 2, 0, 0), study.Definition.ToBytes());
            journal.Store([new UnitResult(new UnitId("r", "0"), [], null)]);
        }

        Sys.ActorOf(Coordinator.For(new(OpenJournal, _ => study, Quick)))
            .Tell(new SubmitRun("r", study.Definition.ToBytes()));

        Assert.Contains("begun with version 0", ExpectMsg<RunRefused>().Reason, StringComparison.Ordinal);
    }

    protected override void AfterAll()
    {
        Shutdown();
        _folder.Dispose();
    }

    private SqliteJournal OpenJournal() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);

    private IActorRef Submit(ToyStudy study)
    {
        IActorRef coordinator = Sys.ActorOf(Coordinator.For(new(OpenJournal, _ => study, Quick)));
        coordinator.Tell(new SubmitRun("r", study.Definition.ToBytes()));
        ExpectMsg<RunStatus>();
        return coordinator;
    }

    private void Finish(IActorRef coordinator, ToyStudy study)
    {
        Sys.ActorOf(Worker.For(coordinator, new WorkerSettings("real", 2, _ => study, Quick)));
        coordinator.Tell(new AwaitRun("r"));
        Assert.Equal(RunState.Finished, ExpectMsg<RunStatus>().State);
    }

    /// <summary>Stands between a worker and the coordinator, and drops one message in five.</summary>
    private sealed class LossyLink : ReceiveActor
    {
        public LossyLink(IActorRef coordinator)
        {
            (var draws, IActorRef worker) = (new Draws(1), null);
            ReceiveAny(message =>
            {
                worker ??= Sender;
                if (draws.Between(1, 5) > 1)
                    (Sender.Equals(worker) ? coordinator : worker).Tell(message);
            });
        }
    }
}
