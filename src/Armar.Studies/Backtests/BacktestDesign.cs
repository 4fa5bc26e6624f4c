using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>A backtest forecasts from a span of past origins, each of which has an outcome to be scored against.</summary>
internal sealed class BacktestDesign : ForecastDesign
{
    public BacktestDesign(SettingTable table, Panel panel, IReadOnlyList<IForecastMethod>? userMethods = null)
        : base(
            table,
            panel,
            new MethodList(
                table,
                MethodCatalog.Default,
                userMethods ?? [],
                benchmark: table.Read(DesignKeys.Benchmark) ?? Method.Benchmark
            ),
            isScored: true
        )
    {
        FirstOrigin = FirstWindowEnd;
        LastOrigin = ReadDate(DesignKeys.LastOrigin, isLast: true) ?? Math.Max(FirstOrigin, End - Horizons[0]);
        OriginStep = table.Read(DesignKeys.OriginStep);
        CheckOrigins();
        Complete();
    }

    public override bool IsLive => false;

    public override string AdviceForMoreErrors =>
        "--warm-up adds those of earlier origins, and a shorter --window leaves more.";

    public override IEnumerable<Setting> Settled =>
        [
            .. base.Settled,
            DesignKeys.LastOrigin.Is(Timeline.Label(LastOrigin)),
            DesignKeys.Benchmark.Is(Benchmark == Method.Benchmark ? null : Benchmark),
        ];

    protected override bool ShowsOnlyAsked => false;

    public override bool IsShown(int target, int origin) => origin >= FirstOrigin;

    private void CheckOrigins()
    {
        if (FirstOrigin < FirstReleaseOrigin)
        {
            throw Table.Error(
                DesignKeys.FirstOrigin,
                $"the first release ends in {Timeline.Label(FirstReleaseOrigin)}. Start then or later."
            );
        }
        RequireWindow(DesignKeys.FirstOrigin, FirstOrigin);
        if (LastOrigin < FirstOrigin)
        {
            throw Table.Error(
                DesignKeys.LastOrigin,
                $"{Timeline.Label(LastOrigin)} is before the first origin, {Timeline.Label(FirstOrigin)}."
            );
        }

        int lastWithOutcomes = End - Horizons[^1];
        if (FirstOrigin <= lastWithOutcomes)
            return;
        string problem =
            $"the target ends in {Timeline.Label(End)}, so no forecast from {Timeline.Label(FirstOrigin)} on has an "
            + $"outcome at horizon {Horizons[^1]}.";
        throw lastWithOutcomes >= Earliest
            ? Table.Error(DesignKeys.FirstOrigin, $"{problem} Start in {Timeline.Label(lastWithOutcomes)} or earlier.")
            : Table.Error(DesignKeys.Horizons, $"{problem} Use a shorter horizon, or add a later release.");
    }
}
