using Akka.Actor;
using Akka.TestKit.Xunit2;
using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

/// <summary>A coordinator with several clients, and the troubles of a long life.</summary>
public sealed partial class SharedCoordinatorTests()
    : TestKit(
        "akka.test.single-expect-default = 60s\nakka.loglevel = off\narmar.dedicated-thread.type = PinnedDispatcher"
    )
{
    private const string Fingerprint = "0123456789abcdef";

    private static readonly Timeouts Quick = new()
    {
        Tick = TimeSpan.FromMilliseconds(20),
        Lease = 500,
        Stuck = 5000,
    };

    private readonly ScratchFolder _folder = new();
    private IActorRef _coordinator;

    private string JournalPath => _folder[SqliteJournal.FileName];

    private CoordinatorSettings Settings =>
        new(() => SqliteJournal.OpenShared(JournalPath), ToyStudy.Open, Quick) { IsShared = true };

    [Fact]
    public void Another_evaluation_gets_its_own_id_and_shares_the_results_until_the_last_is_deleted()
    {
        Start(Settings);
        RunStatus first = Submit(new ToyStudy(20));
        RunStatus second = Submit(new ToyStudy(20) { Level = 99 });
        Assert.Equal(20, Ask<Overview>(new GetOverview()).Waiting);
        ToyStudy computed = StartWorker(new ToyStudy(20));

        Assert.All([first, second], run => Assert.Equal((RunState.Finished, 20), End(run)));
        Assert.Equal((Fingerprint, "Toy (level 99)"), (first.Id, second.Title));
        Assert.Equal(second.Id, Submit(new ToyStudy(20) { Level = 99 }).Id);
        Assert.Equal(20, computed.Computed.Count);
        Assert.Equal([90, 99], new[] { first, second }.Select(run => ToyStudy.Open(Read(j => j.Study(run.Id))).Level));

        Ask<NoSuchRun>(new DeleteRun(first.Id));
        Assert.Equal(20, Read(journal => journal.Units(second.Id)).Count);
        End(second);
        Ask<NoSuchRun>(new DeleteRun(second.Id));
        Assert.Empty(Read(journal => journal.Units(second.Id)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Cancelling_a_run_leaves_another_that_shares_its_results_going(int cancelled)
    {
        Start(Settings);
        RunStatus[] runs = [Submit(new ToyStudy(5)), Submit(new ToyStudy(5) { Level = 99 })];
        Ask<RunStatus>(new CancelRun(runs[cancelled].Id));
        StartWorker(new ToyStudy(5));

        Assert.Equal((RunState.Finished, 5), End(runs[1 - cancelled]));
        Assert.Equal(RunState.Cancelled, End(runs[cancelled]).State);
    }

    [Fact]
    public void Fewer_replications_do_not_shorten_a_cancelled_run()
    {
        Start(Settings);
        Ask<RunStatus>(new CancelRun(Submit(new ToyStudy(8000)).Id));
        RunStatus again = Submit(new ToyStudy(16));
        Assert.Equal((Fingerprint, RunState.Running, 8000), (again.Id, again.State, again.Units));
    }

    [Fact]
    public void A_run_of_older_numerics_says_so_and_is_computed_afresh_beside_its_old_results()
    {
        var study = new ToyStudy(3);
        using (var journal = SqliteJournal.Open(JournalPath))
        {
            journal.Admit(new RunRecord(Fingerprint, "Toy", 0, RunState.Running, 3, 0, 0), study.Definition.ToBytes());
            journal.Store([new UnitResult(new UnitId(Fingerprint, "0"), [42], null)]);
        }

        Start(Settings);
        RunStatus old = Ask<RunStatus>(new GetRun(Fingerprint));
        RunStatus fresh = Submit(study);
        StartWorker(study);

        Assert.Equal((RunState.Cancelled, 1, 0), (old.State, old.Done, old.Numerics));
        Assert.Contains("version 0 of the numerics", old.Warning, StringComparison.Ordinal);
        Assert.Equal((RunState.Finished, 3), End(fresh));
        Assert.Equal((3, StudyDefinition.NumericsVersion), (study.Computed.Count, fresh.Numerics));
        Assert.Equal([42], Assert.Single(Read(journal => journal.Read(Fingerprint, ["0", "1"]))).Bytes);
        Ask<NoSuchRun>(new DeleteRun(Fingerprint));
        Assert.Equal(fresh.Id, Submit(study).Id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Cancelling_or_a_time_limit_ends_a_unit_and_frees_its_thread(bool cancel)
    {
        using var started = new ManualResetEventSlim();
        byte[] Endless(string unit)
        {
            started.Set();
            Numerics.Algebra.Cancellation.Token.WaitHandle.WaitOne();
            throw new OperationCanceledException();
        }

        Start(Settings with { Timeouts = Quick with { UnitTimeout = cancel ? int.MaxValue : 10 } });
        ToyStudy Open(byte[] bytes) =>
            ToyStudy.Open(bytes) is { Level: 90 } ? new ToyStudy(1) { Result = Endless } : new ToyStudy(1);
        Sys.ActorOf(Worker.For(_coordinator, new WorkerSettings("w", 1, Open, Quick)));
        RunStatus endless = Submit(new ToyStudy(1));
        Assert.True(started.Wait(TimeSpan.FromMinutes(1)));
        if (cancel)
            Ask<RunStatus>(new CancelRun(endless.Id));

        Assert.Equal(cancel ? 0 : 1, Ask<RunStatus>(new AwaitRun(endless.Id)).Failed);
        Assert.Equal((RunState.Finished, 1), End(Submit(new ToyStudy(1) { Level = 1 }, "next")));
    }

    [Fact]
    public void A_full_journal_names_the_cause_and_deleting_a_run_lets_the_others_go_on()
    {
        CoordinatorSettings settings = Settings with
        {
            OpenJournal = () =>
            {
                var journal = SqliteJournal.OpenShared(JournalPath);
                journal.LimitGrowth(pages: 125);
                return journal;
            },
        };
        Start(settings);
        IActorRef worker = Sys.ActorOf(Worker.For(_coordinator, new WorkerSettings("early", 2, Large, Quick)));
        RunStatus first = Submit(new ToyStudy(700), "first");
        End(first);

        // With a worker, the second run could fill the journal before the third is admitted.
        Watch(worker).Tell(new HandBack());
        ExpectTerminated(worker);
        RunStatus second = Submit(new ToyStudy(700), "second");
        RunStatus third = Submit(new ToyStudy(100_000), "third");
        StartWorker(Large([]));
        Until(() => Ask<RunStatus>(new GetRun(second.Id)).Warning is not null);

        Assert.Contains("disk is full", Ask<RunStatus>(new GetRun(second.Id)).Warning, StringComparison.Ordinal);
        Assert.True(settings.Health is { Errors: > 0, Current.IsFull: true });
        Assert.Equal(RunState.Cancelled, Ask<RunStatus>(new CancelRun(third.Id)).State);
        Ask<NoSuchRun>(new DeleteRun(third.Id));
        Ask<NoSuchRun>(new DeleteRun(first.Id));
        Assert.Equal((RunState.Finished, 700), End(second));
        Assert.Null(settings.Health.Current);
        Assert.Empty(Read(journal => journal.Units(third.Id)));

        static ToyStudy Large(byte[] definition) => new(0) { Result = _ => new byte[4000] };
    }

    [Fact]
    public void A_server_that_a_full_disk_has_stopped_is_still_said_to_be_full()
    {
        var health = new JournalHealth();
        health.Fail(new JournalException("The disk is full.") { IsFull = true, IsLost = true });
        health.Fail(new JournalException("Refused."));
        health.Fail(new JournalException("Refused."));
        Assert.Equal(
            ("Refused. Its disk was full when it last answered.", true),
            (health.Current.Message, health.Current.IsFull)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Deleting_gives_the_space_back_even_in_a_released_journal(bool isReleased)
    {
        if (isReleased)
            File.Copy(Repository.File("tests/fixtures/journal-format-1.sqlite"), JournalPath);
        Start(Settings);
        StartWorker(new ToyStudy(0) { Result = _ => new byte[8000] });
        RunStatus run = Submit(new ToyStudy(1000));
        End(run);
        Assert.True(JournalBytes() > 8_000_000);

        Ask<NoSuchRun>(new DeleteRun(run.Id));

        // Empty tables and indexes take a page of 32 KiB each.
        Assert.InRange(JournalBytes(), 1, isReleased ? 200_000 : 400_000);
    }

    [Fact]
    public void Retention_deletes_a_run_that_has_ended_and_none_that_runs_or_is_recent()
    {
        using (var journal = SqliteJournal.Open(JournalPath))
        {
            foreach ((string id, int days) in new[] { ("old", 3), ("recent", 1) })
            {
                var details = new RunDetails("", null, DateTimeOffset.UtcNow.AddDays(-days));
                journal.Admit(new RunRecord(id, "Toy", 1, RunState.Finished, 0, 0, 0), [], details);
            }

            journal.Admit(new RunRecord("undated", "Toy", 1, RunState.Finished, 0, 0, 0), []);
        }

        Start(Settings with { Retention = TimeSpan.FromDays(2) });
        Submit(new ToyStudy(1), "running");
        Until(() => Ask<object>(new GetRun("old")) is NoSuchRun);

        Assert.Equal(["recent", "undated", "running"], Ask<Overview>(new GetOverview()).Runs.Select(run => run.Id));
        Assert.NotNull(Read(journal => journal.Details())["undated"].Ended);
    }

    protected override void AfterAll()
    {
        Shutdown();
        _folder.Dispose();
    }

    private void Start(CoordinatorSettings settings) => _coordinator = Sys.ActorOf(Coordinator.For(settings));

    private ToyStudy StartWorker(ToyStudy study)
    {
        Sys.ActorOf(Worker.For(_coordinator, new WorkerSettings("w", 2, _ => study, Quick)));
        return study;
    }

    private T Ask<T>(object message)
    {
        _coordinator.Tell(message, TestActor);
        return ExpectMsg<T>();
    }

    private T Read<T>(Func<Journal, T> query) => Ask<T>(new QueryJournal(journal => query(journal)));

    private RunStatus Submit(ToyStudy study, string fingerprint = Fingerprint) =>
        Ask<RunStatus>(new SubmitRun(fingerprint, study.Definition.ToBytes()));

    private (RunState State, int Done) End(RunStatus run)
    {
        RunStatus ended = Ask<RunStatus>(new AwaitRun(run.Id));
        return (ended.State, ended.Done);
    }

    private static void Until(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)));

    private long JournalBytes() =>
        Directory.GetFiles(_folder.Root, $"{SqliteJournal.FileName}*").Sum(file => new FileInfo(file).Length);
}
