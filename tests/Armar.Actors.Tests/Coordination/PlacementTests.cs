using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

/// <summary>Which worker gets which units, and how many.</summary>
public class PlacementTests
{
    private const int SetAsideTicks = 3;

    private readonly Ledger _ledger = new(new Timeouts { SetAside = SetAsideTicks }, allowsCode: true);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Workers_that_fail_what_another_can_do_fail_no_unit_and_are_set_aside(int sick)
    {
        RunLedger run = _ledger.Open(ToyStudy.Loaded("r", 40));
        string[] names = [.. Enumerable.Range(0, sick).Select(number => $"sick{number}")];
        Array.ForEach([.. names, "sound"], name => Join(name));

        // Errors come far sooner than results.
        for (int round = 0; round < 100 && !run.IsStored; round++)
        {
            for (int turn = 0; turn < 20; turn++)
                Array.ForEach(names, name => Work(name, _ => "out of memory"));
            Work("sound", _ => null);
        }

        Assert.Equal((40, 0), (run.Status.Done, run.Status.Failed));
        Assert.Equal(names, SetAside());
        Assert.Contains("out of memory", _ledger.Workers["sick0"].Status(TimeSpan.FromSeconds(1)).SetAside);
        Assert.InRange(_ledger.Workers["sick0"].Errors, 2, 12);
    }

    [Fact]
    public void Units_that_fail_everywhere_are_given_up_and_no_worker_is_blamed()
    {
        RunLedger run = _ledger.Open(ToyStudy.Loaded("r", 30));
        string[] names = ["a", "b"];
        Array.ForEach(names, name => Join(name));
        for (int round = 0; round < 100; round++)
            Array.ForEach(names, name => Work(name, unit => unit.Name.Length == 2 ? "boom" : null));

        Assert.Equal((30, 20), (run.Status.Done, run.Status.Failed));
        Assert.Empty(SetAside());
    }

    [Fact]
    public void A_worker_is_set_aside_only_for_a_time()
    {
        SetOneAside();
        Assert.Empty(_ledger.Grant("sick"));
        for (int tick = 0; tick < SetAsideTicks; tick++)
            _ledger.Tick();
        Join("sick");
        Assert.NotEmpty(_ledger.Grant("sick"));
    }

    [Fact]
    public void A_worker_that_is_set_aside_works_again_if_it_is_the_last()
    {
        SetOneAside();
        _ledger.Leave("sound");
        Assert.NotEmpty(_ledger.Grant("sick"));
    }

    [Fact]
    public void Units_go_to_workers_with_the_memory_and_a_run_says_at_once_if_there_is_none()
    {
        RunLedger run = _ledger.Open(ToyStudy.Loaded("r", 9) with { LeastUnitBytes = 500 << 20 });
        _ledger.Hear(Report("small") with { Memory = 100 << 20 });
        Assert.Matches("at least 500 MiB .* more than 100 MiB", _ledger.Obstacle(run));

        _ledger.Hear(Report("large") with { Memory = 600 << 20 });

        Assert.Null(_ledger.Obstacle(run));
        Assert.Equal((0, 2), (_ledger.Grant("small").Length, _ledger.Grant("large").Length));
    }

    [Fact]
    public void Code_goes_only_to_workers_that_allow_it_and_can_run_it()
    {
        RunLedger run = _ledger.Open(ToyStudy.Loaded("r", 2) with { RunsCode = true });
        Join("plain");
        Assert.Empty(_ledger.Grant("plain"));
        Assert.Contains("no worker allows that", _ledger.Obstacle(run));

        WorkerReport bare = Report("bare") with { AllowsCode = true };
        _ledger.Hear(bare);
        Assert.Equal(2, _ledger.Grant("bare").Length);
        _ledger.Hear(bare with { Declined = new Dictionary<string, string> { ["r"] = "No pandas." } });
        Assert.Empty(_ledger.Grant("bare"));
        Assert.EndsWith("bare says: No pandas.", _ledger.Obstacle(run));

        _ledger.Hear(Report("able") with { AllowsCode = true });
        Assert.Equal((2, null), (_ledger.Grant("able").Length, _ledger.Obstacle(run)));
    }

    [Fact]
    public void A_coordinator_that_no_longer_allows_code_hands_out_none_that_it_has_stored()
    {
        var ledger = new Ledger(new Timeouts());
        RunLedger run = ledger.Open(ToyStudy.Loaded("r", 2) with { RunsCode = true });
        ledger.Hear(Report("w") with { AllowsCode = true });

        Assert.Empty(ledger.Grant("w"));
        Assert.Contains("coordinator was started without --allow-code", ledger.Obstacle(run));
    }

    [Theory]
    [InlineData(10, 2)]
    [InlineData(0.08, 4)]
    [InlineData(0.01, 26)]
    [InlineData(0, 64)]
    public void A_batch_is_sized_by_the_time_that_units_have_taken(double seconds, int perThread)
    {
        _ledger.Open(ToyStudy.Loaded("r", 1000));
        Join("w");
        Work("w", _ => null, seconds);
        Assert.Equal(perThread, _ledger.Grant("w").Length);
    }

    [Fact]
    public void A_new_run_reaches_a_worker_whose_slots_are_full()
    {
        _ledger.Open(ToyStudy.Loaded("long", 9));
        Join("w");
        _ledger.Grant("w");
        _ledger.Open(ToyStudy.Loaded("new", 9));
        Assert.Equal(["new", "new"], _ledger.Grant("w").Select(unit => unit.Run));
    }

    [Fact]
    public void Units_that_wait_take_no_memory()
    {
        Join("w");
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int run = 0; run < 10; run++)
            _ledger.Open(ToyStudy.Loaded($"r{run}", 10_000_000));
        Assert.Equal(2 * WorkerSettings.RunsAtOnce, _ledger.Grant("w").Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    private static WorkerReport Report(string worker) => new(worker, 1, 1, 2, [], []) { SharesThreads = true };

    private void Join(string worker) => _ledger.Hear(Report(worker));

    private IEnumerable<string> SetAside() =>
        _ledger.Workers.Values.Where(worker => worker.IsSetAside).Select(worker => worker.Name);

    private void SetOneAside()
    {
        _ledger.Open(ToyStudy.Loaded("r", 9));
        Join("sick");
        Join("sound");
        Work("sick", _ => "boom");
        Work("sound", _ => null);
    }

    private void Work(string worker, Func<UnitId, string> error, double seconds = 10)
    {
        foreach (UnitId unit in _ledger.Grant(worker))
        {
            if (_ledger.Receive(new ResultPart(worker, unit, Part.Of([], 0), seconds, error(unit))) is { } result)
                _ledger.Stored(result);
        }
    }
}
