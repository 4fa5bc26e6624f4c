using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Armar.Studies.Tests.Backtests;
using Google.Protobuf;

namespace Armar.Studies.Tests.Origins;

public class HeadStartTests
{
    [Fact]
    public void A_node_takes_the_forecasts_that_came_with_a_study_under_another_id()
    {
        BacktestStudy earlier = Study(rows: 80);
        BacktestStudy later = Study(rows: 81);
        string unit = earlier.Plan()[0];
        OriginResult marked = OriginResult.Parser.ParseFrom(earlier.Units.Compute(unit, null));
        marked.Forecasts[0].Value = 1234;
        later.Consult(new EarlierRun(earlier, name => name == unit ? marked.ToByteArray() : null, Redo.Doubtful));
        later.HeadStarts = name => later.Gather(name).Bytes;

        IStudy sent = HeadStartedStudy.ToSubmit(later);
        IStudy received = StudyKinds.OpenSubmitted(sent.Definition.ToBytes());
        received.Blocks.Source = sent.Blocks.Source;

        Assert.Equal(marked, OriginResult.Parser.ParseFrom(received.Compute(unit)));
        Assert.Equal(later.Definition.Fingerprint, received.Definition.Fingerprint);
        Assert.NotEqual(later.Definition.Fingerprint, RunIds.Of(received.Definition));
    }

    [Fact]
    public void Head_starts_that_do_not_suit_the_plan_are_refused() =>
        Assert.Throws<InputException>(() =>
            StudyKinds.OpenSubmitted(Study(rows: 80).Definition.WithHeadStarts([new string('0', 64)]).ToBytes())
        );

    private static BacktestStudy Study(int rows) =>
        new(
            new SettingTable(
                new()
                {
                    ["target"] = "Y",
                    ["window"] = "50",
                    ["horizons"] = "1",
                    ["methods"] = "lasso-y",
                }
            ),
            Samples.Monthly([.. Samples.Persistent(3, 90).Select(series => series[..rows])]),
            ["", "", ""]
        );
}
