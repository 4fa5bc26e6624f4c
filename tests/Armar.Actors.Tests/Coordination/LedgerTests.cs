using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Coordination;

public class LedgerTests
{
    private readonly Ledger _ledger = new(
        new Timeouts
        {
            Lease = 5,
            Stuck = 20,
            UnitTimeout = 100,
        }
    );

    [Fact]
    public void A_worker_gets_no_more_than_it_asks_for_and_no_unit_goes_out_twice()
    {
        Open("r", 5);
        Assert.Equal(["0", "1"], Ask("a", slots: 2));
        Assert.Empty(Ask("a", slots: 2, holding: ["0", "1"]));
        Assert.Equal(["2", "3", "4"], Ask("b", slots: 9));
    }

    [Fact]
    public void A_unit_counts_as_done_and_is_released_only_once_it_is_stored()
    {
        Open("r", 1);
        Ask("a");
        UnitResult result = Return("a", "0");

        Assert.Equal((0, 0), (_ledger.Runs["r"].Status.Done, _ledger.Hear(Report("a", 1, ["0"])).Length));
        Assert.Null(Return("a", "0"));
        _ledger.Stored(result);
        Assert.Equal((1, 1), (_ledger.Runs["r"].Status.Done, _ledger.Hear(Report("a", 1, ["0"])).Length));
    }

    [Fact]
    public void The_wait_for_a_first_worker_does_not_lower_a_runs_rate()
    {
        Open("r", 10);
        Wait(100);
        Ask("a");
        _ledger.Stored(Return("a", "0"));
        Wait(1);

        Assert.Equal(1, _ledger.Runs["r"].Status.UnitsPerSecond);
    }

    [Fact]
    public void A_silent_workers_units_go_to_another_and_a_reporting_ones_do_not()
    {
        Open("r", 2);
        Ask("dead");
        Ask("alive");
        Wait(6, () => Assert.Empty(Ask("alive", holding: ["1"])));

        Assert.Equal(["0"], Ask("new", slots: 5));
        Assert.Equal(1, _ledger.Runs["r"].Status.Retried);
        Assert.DoesNotContain("dead", _ledger.Workers.Keys);
    }

    [Fact]
    public void Units_held_under_an_earlier_coordinator_are_adopted()
    {
        Open("r", 3);
        Ask("a", slots: 2, holding: ["0", "2"]);
        Assert.Equal(["1"], Ask("b", slots: 5));
    }

    [Fact]
    public void A_worker_that_leaves_hands_its_units_back_at_once_and_unblamed()
    {
        Open("r", 2);
        for (int round = 0; round < 10; round++)
        {
            Assert.Equal(["0", "1"], Ask($"w{round}", slots: 2).Order());
            _ledger.Leave($"w{round}");
        }
    }

    [Fact]
    public void A_unit_that_keeps_killing_workers_fails_by_name_and_its_neighbours_finish()
    {
        Open("r", 4);
        (List<UnitResult> failed, int deaths) = ([], 0);
        for (int life = 0; !_ledger.Runs["r"].IsStored; life++)
        {
            string[] units = Ask($"w{life}", slots: 4);
            deaths += units.Contains("2") ? 1 : 0;
            List<UnitResult> results = units.Contains("2")
                ? Wait(6)
                : [.. units.Select(unit => Return($"w{life}", unit))];
            results.ForEach(result => _ledger.Stored(result));
            failed.AddRange(results.Where(result => result.Failure is not null));
        }

        Assert.Equal(("2", 4), (Assert.Single(failed).Unit.Name, deaths));
        Assert.Equal((4, 1), (_ledger.Runs["r"].Status.Done, _ledger.Runs["r"].Status.Failed));
    }

    [Fact]
    public void A_unit_that_raises_errors_fails_at_the_third_with_the_error()
    {
        Open("r", 1);
        IEnumerable<string> outcomes = Enumerable
            .Range(0, 3)
            .Select(_ => Return("a", Assert.Single(Ask("a")), error: "boom")?.Failure);
        Assert.Equal([null, null, "boom"], outcomes.ToList());
    }

    [Fact]
    public void A_stuck_unit_is_copied_to_another_worker_and_the_first_result_wins()
    {
        Open("r", 1);
        Ask("stuck");
        Wait(21, () => Assert.Empty(Ask("stuck", slots: 2, holding: ["0"])));

        Assert.Empty(Ask("stuck", slots: 2, holding: ["0"]));
        Assert.Equal(["0"], Ask("fresh"));
        Assert.NotNull(Return("fresh", "0"));
        Assert.Null(Return("stuck", "0"));
    }

    [Fact]
    public void A_unit_that_never_ends_fails_at_its_timeout()
    {
        Open("r", 1);
        Ask("a");
        Assert.Equal("it ran for more than 100 s", Assert.Single(Wait(102, () => Ask("a", holding: ["0"]))).Failure);
    }

    [Fact]
    public void Runs_share_computing_time_equally_whatever_their_units_cost()
    {
        Open("slow", 1000);
        Open("quick", 1000);
        var seconds = new Dictionary<string, double> { ["slow"] = 0, ["quick"] = 0 };
        for (int turn = 0; turn < 500; turn++)
        {
            _ledger.Hear(Report("a", 1, []));
            UnitId unit = Assert.Single(_ledger.Grant("a"));
            double cost = unit.Run == "slow" ? 10 : 1;
            _ledger.Stored(_ledger.Receive(new ResultPart("a", unit, Part.Of([], 0), cost, null)));
            seconds[unit.Run] += cost;
        }

        Assert.Equal(seconds["slow"], seconds["quick"], 20.0);
    }

    [Fact]
    public void Under_any_seeded_mix_of_losses_every_unit_is_stored_exactly_once() => Draws.ForAll(50, draws =>
        {
            var ledger = new Ledger(new Timeouts { Lease = 4 });
            ledger.Open(ToyStudy.Loaded("r", 30));
            (List<string> stored, int step) = ([], 0);
            for (; !ledger.Runs["r"].IsStored && step < 5000; step++)
            {
                string worker = $"w{draws.Between(0, 3)}";
                ledger.Hear(Report(worker, draws.Between(0, 4), []));
                IEnumerable<UnitResult> results = ledger
                    .Grant(worker)
                    .Where(_ => draws.Between(0, 2) > 0)
                    .SelectMany(unit => Enumerable.Repeat(unit, draws.Between(1, 2)))
                    .Select(unit => ledger.Receive(new ResultPart(worker, unit, Part.Of([], 0), 1, null)));
                foreach (
                    UnitResult result in results.Concat(ledger.Tick()).Where(result => result is not null).ToList()
                )
                {
                    ledger.Stored(result);
                    stored.Add(result.Unit.Name);
                }

                if (draws.Between(0, 9) == 0)
                    ledger.Leave(worker);
            }

            Assert.Equal(ToyStudy.Names(30).Order(), stored.Order());
        });

    private static WorkerReport Report(string worker, int slots, string[] holding)
    {
        UnitId[] units = [.. holding.Select(unit => new UnitId("r", unit))];
        return new WorkerReport(worker, 1, 1, slots, units, units);
    }

    private void Open(string run, int units) => _ledger.Open(ToyStudy.Loaded(run, units));

    private string[] Ask(string worker, int slots = 1, string[] holding = null)
    {
        _ledger.Hear(Report(worker, slots, holding ?? []));
        return [.. _ledger.Grant(worker).Select(unit => unit.Name)];
    }

    private UnitResult Return(string worker, string unit, string error = null) =>
        _ledger.Receive(new ResultPart(worker, new UnitId("r", unit), Part.Of([], 0), 0.1, error));

    private List<UnitResult> Wait(int ticks, Action between = null) =>
        [
            .. Enumerable
                .Range(0, ticks)
                .SelectMany(_ =>
                {
                    between?.Invoke();
                    return _ledger.Tick();
                }),
        ];
}
