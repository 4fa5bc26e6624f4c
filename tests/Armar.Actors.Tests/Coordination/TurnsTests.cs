using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

/// <summary>Which runs a worker holds, when there are many.</summary>
public class TurnsTests
{
    private readonly Ledger _ledger = new(new Timeouts());

    [Fact]
    public void A_single_run_gets_half_of_a_worker_beside_fifty_of_another_persons()
    {
        OpenMany(50, units: 1000);
        _ledger.Open(ToyStudy.Loaded("bob", 1000)).People = ["bob"];
        Join(threads: 16);

        UnitId[] granted = _ledger.Grant("w");

        Assert.Equal((32, 16), (granted.Length, granted.Count(unit => unit.Run == "bob")));
    }

    [Fact]
    public void A_worker_holds_few_runs_at_once_and_all_advance_alike()
    {
        OpenMany(20, units: 1000);
        WorkerLedger worker = Join(threads: 1);
        var queue = new Queue<UnitId>();
        for (int step = 0; step < 2000; step++)
        {
            Array.ForEach(_ledger.Grant("w"), queue.Enqueue);
            Assert.InRange(worker.Runs.Count, 1, WorkerSettings.RunsAtOnce);
            _ledger.Stored(_ledger.Receive(new ResultPart("w", queue.Dequeue(), Part.Of([1], 0), 1, null)));
        }

        Assert.All(_ledger.Runs.Values, run => Assert.InRange(run.Status.Done, 85, 115));
    }

    [Fact]
    public void Runs_of_one_unit_still_fill_every_thread()
    {
        OpenMany(50, units: 1);
        Join(threads: 16);
        Assert.Equal(16, _ledger.Grant("w").Length);
    }

    [Fact]
    public void Large_studies_are_held_one_at_a_time()
    {
        OpenMany(3, units: 1000, studyBytes: 1 << 20);
        WorkerLedger worker = Join(threads: 4, memory: 20 << 20);
        Assert.Equal(8, _ledger.Grant("w").Length);
        Assert.Single(worker.Runs);
    }

    private void OpenMany(int runs, int units, int studyBytes = 0)
    {
        foreach (string run in ToyStudy.Names(runs))
            _ledger.Open(ToyStudy.Loaded(run, units) with { Study = new byte[studyBytes] });
    }

    private WorkerLedger Join(int threads, long memory = 0)
    {
        _ledger.Hear(new WorkerReport("w", 0, threads, 2 * threads, [], []) { SharesThreads = true, Memory = memory });
        return _ledger.Workers["w"];
    }
}
