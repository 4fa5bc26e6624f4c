using System.Text.Json.Nodes;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Origins;

public class EngineTests
{
    [Fact]
    public void A_fingerprint_depends_neither_on_the_order_of_the_keys_nor_on_what_was_read()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(3, 90));
        (string, string)[] keys =
        [
            ("target", "Y"),
            ("window", "50"),
            ("max-gap", "1"),
            ("trees", "7"),
            ("lambda", "1"),
        ];
        SettingTable forward = Table(keys);
        SettingTable backward = Table(Enumerable.Reverse(keys));
        string before = backward.ToJson().ToJsonString();

        Assert.Equal(Fingerprint(forward), Fingerprint(backward));
        Assert.Equal(Fingerprint(forward), Fingerprint(backward));
        Assert.Equal(before, backward.ToJson().ToJsonString());

        string Fingerprint(SettingTable table) => new BacktestStudy(table, panel, ["", "", ""]).Definition.Fingerprint;
        static SettingTable Table(IEnumerable<(string Key, string Value)> pairs) =>
            new(new JsonObject(pairs.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode)pair.Value))));
    }

    [Fact]
    public void A_series_keeps_only_its_span_and_reads_as_missing_outside_it()
    {
        var levels = Observations.Of([double.NaN, double.NaN, 1, double.NaN, 3, double.NaN]);

        Assert.Equal((2, 4), (levels.First, levels.Last));
        Assert.Equal([double.NaN, 1, double.NaN, 3, double.NaN, double.NaN], levels.Window(1, 6));
        Assert.Equal([-1, 2, 2, 4], new[] { 1, 2, 3, 9 }.Select(levels.LatestBy));
        Assert.Equal(2, levels.UpTo(3).Last);
        Assert.True(levels.UpTo(1).IsEmpty);
    }

    [Fact]
    public void A_nowcast_takes_an_earlier_runs_forecasts_and_has_a_fresh_runs_tables()
    {
        using var folder = new ScratchFolder();
        double[] months = new Draws(1).Walk(240);
        Panel panel = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", Economy.Quarters(months), 5),
            Economy.Of(Frequency.Monthly, "IP", months, 5)
        );
        int calls = 0;
        NowcastOptions options = Economy.Options with
        {
            AsOf = [-1, 0],
            FirstDate = "2015",
            LastDate = "2017",
            OwnMethods =
            [
                new CustomMethod("counted", data => data.Outcomes[^1] + (0 * Interlocked.Increment(ref calls)))
                {
                    Version = "1",
                },
            ],
        };
        NowcastOptions larger = options with { LastDate = "2018", Methods = ["auto", "ridge", "mean:auto+counted"] };
        NowcastResult fresh = Nowcast.Run(panel, larger);
        Nowcast.Run(panel, options with { Execution = new() { Folder = folder["first"] } });

        calls = 0;
        NowcastResult reusing = Nowcast.Run(panel, larger with { Execution = new() { Reuse = [folder["first"]] } });

        // Only the four quarters of 2018 are new, at two as-ofs.
        Assert.Equal(8, calls);
        Assert.Equal(fresh.Nowcasts, reusing.Nowcasts);
    }

    [Fact]
    public void A_thread_gets_the_units_of_a_batch_in_turn_and_the_last_batch_is_shared()
    {
        var queue = new UnitQueue([("a1", 1), ("a2", 1), ("b1", 2), ("c1", 3), ("c2", 3), ("c3", 3)], threads: 2);

        string[] taken = [.. new[] { 0, 1, 1, 0, 0, 1, 0 }.Select(queue.Next)];

        Assert.Equal(["a1", "b1", "c1", "a2", "c2", "c3", null], taken);
    }

    [Fact]
    public void A_unit_has_the_same_bytes_after_its_origins_other_blocks_as_alone()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(100, 140));
        const string Settings = """
            target = "all"
            methods = ["auto", "armar-lasso(max-p=1,max-q=0)", "arma(max-p=1,max-q=0)"]
            window = 120
            horizons = [1, 2]
            last-origin = "2010-01"
            """;
        BacktestStudy Study() => new(StudyFile.Parse(Settings, "s.toml"), panel, [.. panel.Names.Select(_ => "")]);
        BacktestStudy study = Study();

        byte[][] inTurn = [.. study.Plan().Select(study.Compute)];

        Assert.Equal(8, inTurn.Length);
        Assert.Equal(inTurn, study.Plan().Select(unit => Study().Compute(unit)));
    }
}
