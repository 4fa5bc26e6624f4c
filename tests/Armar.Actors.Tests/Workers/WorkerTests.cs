using Akka.Actor;
using Akka.TestKit.Xunit2;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Workers;

public class WorkerTests() : TestKit("akka.test.single-expect-default = 20s")
{
    private static readonly UnitId Unit = new("r", "0");

    [Fact]
    public void It_keeps_reporting_while_a_dedicated_thread_computes()
    {
        using var gate = new ManualResetEventSlim();
        StartOnOneUnit(_ => gate.Wait(TimeSpan.FromMinutes(1)) && !Thread.CurrentThread.IsThreadPoolThread ? [1] : [0]);

        for (int report = 0; report < 3; report++)
            FishForMessage<WorkerReport>(report => report.Running.Contains(Unit));
        gate.Set();

        Assert.Equal([1], FishForMessage<ResultPart>(_ => true).Part.Bytes.ToArray());
    }

    [Fact]
    public void It_sends_a_result_again_until_that_is_released()
    {
        IActorRef worker = StartOnOneUnit(_ => [1]);
        FishForMessage<ResultPart>(_ => true);
        FishForMessage<ResultPart>(_ => true);

        worker.Tell(new WorkReleased([Unit]));

        Assert.Empty(FishForMessage<WorkerReport>(report => report.Holding.Length == 0).Running);
    }

    [Fact]
    public void An_exception_becomes_that_units_error()
    {
        StartOnOneUnit(_ => throw new InvalidOperationException("boom"));
        Assert.Equal("InvalidOperationException: boom", FishForMessage<ResultPart>(_ => true).Error);
    }

    [Fact]
    public void It_says_goodbye_when_told_to_hand_back()
    {
        StartOnOneUnit(_ => [1]).Tell(new HandBack());
        Assert.Equal("w", FishForMessage<WorkerLeaving>(_ => true).Worker);
    }

    [Theory]
    [InlineData(false, "without --allow-code", 0)]
    [InlineData(true, "No pandas.", 1)]
    public void It_declines_code_that_it_may_not_or_cannot_run(bool allowsCode, string reason, int checks)
    {
        int made = 0;
        var study = new ToyStudy(1)
        {
            RunsCode = true,
            Check = () => throw new InputException($"{++made}: No pandas."),
        };
        StartOnOneUnit(study, allowsCode);

        WorkerReport report = FishForMessage<WorkerReport>(report => report.Declined.Count > 0);

        Assert.Contains(reason, report.Declined["r"], StringComparison.Ordinal);
        Assert.Equal((checks, 0, 0), (made, study.Computed.Count, report.Holding.Length));
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 30)]
    public void Small_results_share_a_message_if_the_coordinator_takes_that(bool takesBatches, int messages)
    {
        List<IWorkMessage> sent = [];
        var outbox = new Outbox("w", sent.Add) { SendsBatches = takesBatches };
        foreach (string name in ToyStudy.Names(30))
            outbox.Add(new Computed(new Job(new UnitId("r", name), new()), new byte[2300], 0.01, null));
        outbox.Flush();
        Assert.Equal(messages, sent.Count);
    }

    [Fact]
    public void It_asks_again_for_the_rest_of_a_block_and_then_computes_its_unit()
    {
        Part[] parts = [.. Part.Split(ToyStudy.Block(0))];
        IActorRef worker = StartOnOneUnit(new ToyStudy(1) { HasBlocks = true }, allowsCode: false);
        worker.Tell(new StudyPart("r", parts[0], "0"));
        worker.Tell(new StudyPart("r", parts[2], "0"));

        FishForMessage<StudyWanted>(wanted => wanted == new StudyWanted("r", Part.Size, "0"));
        Array.ForEach(parts, part => worker.Tell(new StudyPart("r", part, "0")));

        ResultPart result = FishForMessage<ResultPart>(_ => true);
        Assert.Null(result.Error);
        Assert.Equal([0], result.Part.Bytes.ToArray());
    }

    [Fact]
    public void A_block_with_another_hash_is_its_units_error()
    {
        IActorRef worker = StartOnOneUnit(new ToyStudy(1) { HasBlocks = true }, allowsCode: false);
        worker.Tell(new StudyPart("r", Part.Of([], 0), "0"));
        Assert.Contains("damaged", FishForMessage<ResultPart>(_ => true).Error, StringComparison.Ordinal);
    }

    private IActorRef StartOnOneUnit(Func<string, byte[]> result) =>
        StartOnOneUnit(new ToyStudy(1) { Result = result }, allowsCode: false);

    private IActorRef StartOnOneUnit(ToyStudy study, bool allowsCode)
    {
        var timeouts = new Timeouts { Tick = TimeSpan.FromMilliseconds(20) };
        var settings = new WorkerSettings("w", 1, _ => study, timeouts) { AllowsCode = allowsCode };
        IActorRef worker = Sys.ActorOf(Worker.For(TestActor, settings));
        Assert.Equal(2, ExpectMsg<WorkerReport>().Slots);
        worker.Tell(new WorkGranted([Unit]) { RunsWithBlocks = study.Blocks is null ? [] : ["r"] });
        FishForMessage<StudyWanted>(wanted => wanted is { Run: "r", Unit: null });
        worker.Tell(new StudyPart("r", Part.Of([0], 0)));
        return worker;
    }
}
