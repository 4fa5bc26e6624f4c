using Armar.Numerics.Methods;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A backtest's settings, checked against its data, with every default filled in. Series and dates are indices.</summary>
internal sealed class ForecastDesign
{
    private readonly Schedule _schedule;

    /// <summary>A live design forecasts from the latest origin, and visits earlier ones only for their errors.</summary>
    public ForecastDesign(SettingTable table, Panel panel, bool live = false, IReadOnlyList<Method>? ownMethods = null)
    {
        (Timeline, IsLive) = (panel.Timeline, live);
        Targets = SeriesChoices.Targets(table, panel);
        Dictionary<int, (int Code, CodeSource Source)> codes = SeriesChoices.Codes(table, panel);
        InformationSet = new InformationSet(table, panel, Targets, codes);
        Predictors = [.. Enumerable.Range(0, Series.Length).Except(SeriesChoices.Excluded(table, panel))];
        (Methods, Asked) = MethodChoices.Read(table, live ? [Method.Named(Method.Auto)] : Method.All, ownMethods ?? []);

        // Naming the benchmark makes no other study, unless it changes what is shown or what a bare combination pools.
        table.Record(
            "methods",
            [
                .. (
                    live || Methods.Any(method => MethodChoices.Poolings.Contains(method.Name)) ? Asked : Methods
                ).Select(method => method.Name),
            ]
        );
        Form = table.Choice("target-form", TargetForm.Average);
        MaxGap = table.Int("max-gap", 3, 0, 100);
        Level = table.Int("level", 90, 1, 99);
        _schedule = new Schedule(
            table,
            Timeline,
            InformationSet,
            Targets,
            Predictors,
            live,
            Methods.Any(method => method.Combination?.Pooling == Pooling.Weighted)
        );

        AutoCodes.Settle(codes, InformationSet, _schedule.FirstWindowEnd, Window, MaxGap);
        InformationSet = new InformationSet(table.Fresh(), panel, Targets, codes);

        int firstRead = Expanding ? FirstRow : FirstComputed - Window + 1;
        foreach (int j in Targets.Union(Predictors))
        {
            InformationSet.Check(
                j,
                Timeline,
                firstRead,
                Targets.Contains(j) && !live ? LastOrigin + Horizons[^1] : LastOrigin
            );
        }
        foreach (CodedSeries target in live ? Targets.Select(j => Series[j]) : [])
            target.CheckLatest(Timeline, LastOrigin);
    }

    public Timeline Timeline { get; }

    public bool IsLive { get; }

    public InformationSet InformationSet { get; }

    public CodedSeries[] Series => InformationSet.Series;

    public int[] Targets { get; }

    public string[] TargetNames => Array.ConvertAll(Targets, target => Series[target].Name);

    /// <summary>The candidates: a target, and a series incomplete or constant in a window, drop out.</summary>
    public int[] Predictors { get; }

    /// <summary>Those asked for, the members of their combinations, and the benchmark.</summary>
    public Method[] Methods { get; }

    public Method[] Asked { get; }

    public TargetForm Form { get; }

    public int MaxGap { get; }

    /// <summary>The intervals' coverage, in percent.</summary>
    public int Level { get; }

    public MethodOptions Options => _schedule.Options;

    public int[] Horizons => _schedule.Horizons;

    public int Window => _schedule.Window;

    public bool Expanding => _schedule.Expanding;

    public int ErrorWindow => _schedule.ErrorWindow;

    public int FirstRow => _schedule.FirstRow;

    public int FirstComputed => _schedule.FirstComputed;

    public int FirstOrigin => _schedule.FirstOrigin;

    public int LastOrigin => _schedule.LastOrigin;

    public int Origins => LastOrigin - FirstOrigin + 1;

    public TargetDefinition Definition(int target) => new(Series[target].Transform, Form, Timeline.PeriodsPerYear);

    /// <summary>From observed levels alone, so that a filled value is never scored; NaN if there is none.</summary>
    public double Actual(int target, int origin, int horizon) =>
        InformationSet.Outcome(target, Definition(target), origin, horizon);

    /// <summary>Whether this is the origin that a live design forecasts the target's future from: its latest value.</summary>
    public bool IsLatest(int target, int origin) =>
        IsLive && origin >= FirstOrigin && origin == Schedule.Latest(Series[target], LastOrigin);
}
