using System.Text;
using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

public sealed partial class SharedCoordinatorTests
{
    [Fact]
    public void A_run_stops_when_the_last_of_its_owners_cancels_and_resumes_for_one_alone()
    {
        Start(Settings);
        SubmitAs("ann", new ToyStudy(5));
        SubmitAs("bob", new ToyStudy(5));

        Assert.Equal(RunState.Running, Ask<RunStatus>(new CancelRun(Fingerprint, "ann")).State);
        Assert.Equal(RunState.Cancelled, Ask<RunStatus>(new CancelRun(Fingerprint, "bob")).State);
        Assert.Equal(0, Ask<Overview>(new GetOverview()).Waiting);
        Assert.Equal([new("ann"), new Owner("bob", HasCancelled: true)], SubmitAs("ann", new ToyStudy(5)).Owners);
        Assert.Equal(RunState.Cancelled, Ask<RunStatus>(new CancelRun(Fingerprint, "ann")).State);
    }

    [Fact]
    public void Joining_a_run_that_has_no_owner_gives_no_power_over_it()
    {
        Start(Settings);
        Submit(new ToyStudy(5));
        SubmitAs("ann", new ToyStudy(5));

        Ask<RunStatus>(new CancelRun(Fingerprint, "ann"));
        Ask<NoSuchRun>(new DeleteRun(Fingerprint, "ann"));

        RunStatus left = Ask<RunStatus>(new GetRun(Fingerprint));
        Assert.Equal(RunState.Running, left.State);
        Assert.Equal(Owner.Unrecorded, left.Owners);
    }

    [Theory]
    [InlineData(8000, false, 5)]
    [InlineData(5, true, 0)]
    public void Extending_or_redoing_anothers_run_leaves_it_as_it_is(int units, bool redoes, int reused)
    {
        FinishAs("ann", units: 5);

        RunStatus bobs = SubmitAs("bob", new ToyStudy(units), redoes ? Redo.All : Redo.Doubtful);
        Assert.Equal((units, reused), (bobs.Units, bobs.Done));
        Assert.Equal(bobs.Id, SubmitAs("bob", new ToyStudy(units)).Id);
        Ask<RunStatus>(new CancelRun(bobs.Id, "bob"));
        Ask<NoSuchRun>(new DeleteRun(bobs.Id, "bob"));

        RunStatus anns = Assert.Single(Ask<Overview>(new GetOverview()).Runs);
        Assert.Equal((RunState.Finished, 5, "ann"), (anns.State, anns.Units, Assert.Single(anns.Owners).Name));
        Assert.Equal(5, Read(journal => journal.Units(Fingerprint)).Count);
    }

    [Theory]
    [InlineData(true, 90)]
    [InlineData(true, 80)]
    [InlineData(false, 90)]
    [InlineData(false, 80)]
    public void Trying_failures_again_takes_no_result_from_anothers_run(bool isFit, int level)
    {
        byte[] Result(string unit) =>
            unit != "3" ? [1]
            : isFit ? "the method raised ValueError"u8.ToArray()
            : throw new InvalidOperationException("It failed.");
        FinishAs("ann", units: 5, Result);

        RunStatus bobs = SubmitAs("bob", new ToyStudy(5) { Level = level }, isFit ? Redo.Failed : Redo.Doubtful);

        Assert.Equal((RunState.Running, 4), (bobs.State, bobs.Done));
        Assert.Equal(RunState.Finished, Ask<RunStatus>(new GetRun(Fingerprint)).State);
        Assert.Equal(5, Read(journal => journal.Units(Fingerprint)).Count);
        var worker = new ToyStudy(0);
        StartWorker(worker);
        Assert.Equal((RunState.Finished, 5), End(bobs));
        Assert.Equal(["3"], worker.Computed);
    }

    [Fact]
    public void Asking_to_try_failures_again_where_there_are_none_joins_anothers_run()
    {
        FinishAs("ann", units: 5);

        Assert.Equal(Fingerprint, SubmitAs("bob", new ToyStudy(5), Redo.Failed).Id);
    }

    [Fact]
    public void A_short_run_does_not_wait_for_a_later_and_longer_one_on_the_same_results()
    {
        Start(Settings);
        RunStatus brief = SubmitAs("ann", new ToyStudy(5));
        RunStatus endless = SubmitAs("bob", new ToyStudy(10_000_000));
        StartWorker(new ToyStudy(0));

        Assert.Equal((RunState.Finished, 5), End(brief));
        Until(() => Ask<RunStatus>(new GetRun(endless.Id)).Done > 100);
    }

    [Fact]
    public void Cancelling_an_extension_gives_the_finished_run_back_even_after_a_restart()
    {
        FinishAs(Owner.Unnamed, units: 5);
        Assert.Equal(Fingerprint, Submit(new ToyStudy(8000)).Id);
        Submit(new ToyStudy(9000));
        Sys.Stop(Watch(_coordinator));
        ExpectTerminated(_coordinator);
        Start(Settings);

        RunStatus ended = Ask<RunStatus>(new CancelRun(Fingerprint));

        Assert.Equal((RunState.Finished, 5, 5), (ended.State, ended.Units, ended.Done));
        Assert.Contains("5 of 9000 units", ended.Warning, StringComparison.Ordinal);
        Assert.Equal(5, ToyStudy.Open(Read(journal => journal.Study(Fingerprint))).Plan().Count);
        Assert.Equal((RunState.Finished, 5), Read(journal => (journal.Runs()[0].State, journal.Runs()[0].Units)));
    }

    [Fact]
    public void Cancelling_an_extension_gives_the_finished_run_back_while_another_wants_the_longer_one()
    {
        FinishAs("ann", units: 5);
        SubmitAs("ann", new ToyStudy(8000));
        RunStatus bobs = SubmitAs("bob", new ToyStudy(8000));

        RunStatus anns = Ask<RunStatus>(new CancelRun(Fingerprint, "ann"));

        Assert.Equal((RunState.Finished, 5), (anns.State, anns.Units));
        StartWorker(new ToyStudy(0));
        Assert.Equal((RunState.Finished, 8000), End(bobs));
    }

    private RunStatus SubmitAs(string name, ToyStudy study, Redo redo = Redo.Doubtful) =>
        Ask<RunStatus>(new SubmitRun(Fingerprint, study.Definition.ToBytes(), redo) { Submitter = name });

    /// <summary>Leaves a coordinator that has a finished run and no worker.</summary>
    private void FinishAs(string name, int units, Func<string, byte[]> result = null)
    {
        Start(Settings);
        var study = new ToyStudy(units) { Result = result ?? Encoding.UTF8.GetBytes };
        IActorRef worker = Sys.ActorOf(Worker.For(_coordinator, new WorkerSettings("early", 1, _ => study, Quick)));
        End(SubmitAs(name, new ToyStudy(units)));
        Watch(worker).Tell(new HandBack());
        ExpectTerminated(worker);
    }
}
