using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's settings, checked against its data, with every default filled in.</summary>
internal sealed class NowcastDesign
{
    /// <summary>A backtest's kinds, but that a nowcast has an auto of its own.</summary>
    private static readonly MethodKind[] Catalog =
    [
        .. MethodCatalog.All.Select(kind => kind == Auto.Kind ? BridgeRidge.Kind : kind),
    ];

    public NowcastDesign(SettingTable table, Panel panel, IReadOnlyList<IForecastMethod> ownMethods)
    {
        Panel = panel;
        Targets = SeriesChoices.Targets(table, panel);
        CheckCalendar(table);
        Bridge[] bridges = Bridges.Read(table, panel);
        IEnumerable<int> candidates = Enumerable.Range(0, bridges.Length).Except(SeriesChoices.Excluded(table, panel));
        Predictors = [.. candidates.Where(j => bridges[j].Rule != Aggregation.None)];
        Finer = Array.FindAll(Predictors, j => bridges[j].IsFiner);
        Publication = new Publication(table, panel);

        var methods = new MethodList(table, [BridgeRidge.Kind], ownMethods, Catalog);
        methods.Record(showsOnlyAsked: true);
        Schedule = new NowcastSchedule(table, panel, Publication, Targets, Leading, methods.UsesPastErrors);
        (Methods, Method[] asked) = methods.Bind(Schedule.MethodSettings);
        Lead = Array.IndexOf(Methods, ChooseLead(asked));
        Code = methods.RecordCode(Methods);

        MaxGap = table.Read(DesignKeys.MaxGap);
        Samples = NowcastSample.Group(Methods, Schedule, table.Read(DesignKeys.Seasonal), panel);
        Outliers = new DeclaredOutliers(table, Timeline);
        Levels = table.Read(DesignKeys.Levels);
        IntervalRule = table.Read(DesignKeys.Intervals);
        Outcomes = ReadOutcomes(table);
        Series = CodeSeries(table, bridges);
        CheckTargets(table);
    }

    public Panel Panel { get; }

    public Timeline Timeline => Panel.Timeline;

    public BridgedSeries[] Series { get; }

    public int[] Targets { get; }

    public string[] TargetNames => Array.ConvertAll(Targets, target => Panel.Names[target]);

    /// <summary>The candidates: a target, and a series incomplete or constant in a window, drop out.</summary>
    public int[] Predictors { get; }

    /// <summary>Those of them that have several values in each of the target's periods.</summary>
    public int[] Finer { get; }

    /// <summary>Those that decide how far back a window reaches.</summary>
    public int[] Leading => Finer.Length > 0 ? Finer : Predictors;

    public Publication Publication { get; }

    public NowcastSchedule Schedule { get; }

    public bool IsLive => Schedule.IsLive;

    /// <summary>Those asked for, the members of their combinations, and the benchmark.</summary>
    public Method[] Methods { get; }

    /// <summary>The place of the method that the answer is given for.</summary>
    public int Lead { get; }

    public IUserCode? Code { get; }

    public NowcastSample[] Samples { get; }

    public int MaxGap { get; }

    public DeclaredOutliers Outliers { get; }

    /// <summary>The intervals' coverage, in percent.</summary>
    public int[] Levels { get; }

    public IntervalRule IntervalRule { get; }

    public OutcomeRelease Outcomes { get; }

    /// <summary>What is nowcast is the period's own transformed value.</summary>
    public TargetDefinition Definition(int target) =>
        new(Series[target].Latest.Transform, TargetForm.Point, Timeline.RowsPerYear);

    /// <summary>A date's value in one release of a target; NaN if it has none.</summary>
    public double Outcome(int target, double[] levels, int date) =>
        Definition(target).Outcome(Series[target].With(levels).Linear, date - 1, 1);

    private static Method ChooseLead(Method[] asked) =>
        Array.Find(asked, method => method.Kind == BridgeRidge.Kind)
        ?? Array.Find(asked, method => method.Name != Method.Benchmark)
        ?? asked[0];

    private void CheckCalendar(SettingTable table)
    {
        if (Months.PerRow(Timeline) == 0)
        {
            throw table.Error(
                DesignKeys.Target,
                $"{TargetNames[0]} is {Timeline.Cadence}, and a nowcast's target has periods of a month or more. "
                    + "'armar forecast' takes any frequency."
            );
        }

        if (Months.Before(Timeline.End(Timeline.Length - 1)) != Months.LastOf(Timeline, Timeline.Length - 1))
        {
            throw table.Error(
                DesignKeys.Target,
                "the target's dates skip some periods, and a nowcast needs each. Read it with --missing-periods blank."
            );
        }
    }

    private OutcomeRelease ReadOutcomes(SettingTable table)
    {
        if (!IsLive && Panel.Histories[Targets[0]].Vintages.Count > 0)
            return table.Read(DesignKeys.Outcomes);
        return IsLive || !table.Has(DesignKeys.Outcomes)
            ? OutcomeRelease.Latest
            : throw table.Error(
                DesignKeys.Outcomes,
                "it chooses among the target's releases, so the target must come from a folder with a file for each."
            );
    }

    /// <summary>A series with no code gets one from unit-root tests, on what the first nowcast could know.</summary>
    private BridgedSeries[] CodeSeries(SettingTable table, Bridge[] bridges)
    {
        Dictionary<int, (int Code, CodeSource Source)> codes = SeriesChoices.Codes(table, Panel);
        int month = Schedule.FirstMonth;
        double years =
            (Schedule.FirstWindow - Schedule.Cases.Max(one => one.Horizon) - BridgeRows.Lead - 1)
            / Timeline.RowsPerYear;
        return [.. bridges.Select(Coded)];

        BridgedSeries Coded(Bridge bridge, int j)
        {
            SeriesHistory history = Panel.Histories[j];
            if (!codes.TryGetValue(j, out (int Code, CodeSource Source) code))
                code = Panel.Series[j].Code is { } own ? (own, CodeSource.Given) : (0, CodeSource.Auto);
            if (code.Source == CodeSource.Auto)
            {
                int last = history.Timeline.LastEndedBy(Months.Start(month - Publication.Lags[j] + 1));
                code.Code = Bridges.ChooseCode(history, Months.Start(month + 1).AddTicks(-1), last, years);
            }

            // What people ask of a price index is its inflation, and not the step in that.
            if (Targets.Contains(j))
                code.Code = new Transform(code.Code).OfRate.Code;
            return new BridgedSeries(table, history, bridge, code);
        }
    }

    private void CheckTargets(SettingTable table)
    {
        int first = Schedule.Cases.Min(one => one.First);
        int last = Schedule.Cases.Max(one => one.Last);
        foreach (int target in Targets)
            Series[target].Latest.Check(Timeline, first - Samples.Max(sample => sample.Window), last);
        Outliers.Check(table, Timeline, Schedule.FirstWindow, first - 1, last - 1);
    }
}
