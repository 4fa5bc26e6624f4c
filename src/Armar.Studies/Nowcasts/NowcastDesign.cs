using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>A design whose origins are months. What is nowcast is a period's transformed value.</summary>
internal sealed class NowcastDesign : Design
{
    /// <summary>A backtest's kinds, but with the nowcast's auto.</summary>
    private static readonly MethodKind[] Catalog =
    [
        .. MethodCatalog.All.Select(kind => kind == Auto.Kind ? NowcastAuto.Kind : kind),
    ];

    public NowcastDesign(SettingTable table, Panel panel, IReadOnlyList<IForecastMethod> userMethods)
        : base(table, panel, new MethodList(table, [NowcastAuto.Kind], userMethods, Catalog))
    {
        CheckCalendar();
        Bridged = Predictors = Array.FindAll(Predictors, j => Bridges[j].Rule != Aggregation.None);
        Finer = Array.FindAll(Predictors, j => Bridges[j].IsFiner);
        Form = TargetForm.Point;
        Window = table.Read(DesignKeys.Window, 2 * Usual.Window);
        Publication = new MonthPublication(table, panel, Choices);
        Schedule = new NowcastSchedule(this);
        Outcomes = ReadOutcomes();
        Complete();
        Lead = Array.IndexOf(Methods, ChooseLead());
    }

    public override bool IsLive => !Table.Has(NowcastKeys.AsOf);

    /// <summary>The most periods in a rolling window.</summary>
    public override int Window { get; }

    public override MethodSettings MethodSettings => Schedule.MethodSettings;

    /// <summary>The predictors that have several values in each of the target's periods.</summary>
    public int[] Finer { get; }

    public MonthPublication Publication { get; }

    public NowcastSchedule Schedule { get; }

    /// <summary>The place of the method that the answer is given for.</summary>
    public int Lead { get; }

    public override string AdviceForMoreErrors =>
        IsLive ? "Longer data leaves more."
        : Publication.ReleaseMonths is null ? "--warm-up adds those of earlier dates."
        : "More releases leave more.";

    public override IEnumerable<Setting> Settled =>
        [
            .. base.Settled,
            NowcastAuto.StoredVersion(Table, Methods),
            Publication.Settled,
            Publication.SettledDating,
            NowcastKeys.FirstDate.Is(Timeline.Label(Schedule.Cases[0].First)),
            NowcastKeys.LastDate.Is(Timeline.Label(Schedule.Cases[0].Last)),
            HasReleasesToScore ? DesignKeys.Outcomes.Is(Outcomes) : DesignKeys.Outcomes.Omitted,
            .. IsLive ? NowcastKeys.OfScoring.Select(key => key.Omitted) : [],
        ];

    private bool HasReleasesToScore => !IsLive && Panel.Series[Targets[0]].Vintages.Count > 0;

    /// <summary>The most periods in a sample's windows.</summary>
    public static int Longest(MethodSample sample) => sample.Expanding ? DesignKeys.MostPeriods : sample.Window;

    /// <summary>A date's value in one release of a target; NaN if it has none.</summary>
    public double Outcome(int target, Observations levels, int date) =>
        Definition(target).Outcome(Series[target].With(levels).Linear, date - 1, 1);

    /// <summary>A series with no code gets one from unit-root tests, on what the first nowcast could know.</summary>
    protected override SeriesCode SettleCode(int series)
    {
        SeriesCode code = Choices.CodeOf(series);
        if (code.Source != CodeSource.Given)
        {
            int month = Schedule.FirstMonth;
            int periods = Schedule.FirstWindow - Schedule.MostSteps - BridgeRows.Lead - 1;
            Series published = Panel.Series[series];
            int last = published.Timeline.LastEndedBy(Months.Start(month - Publication.Lags[series] + 1));
            DateTime released = Months.Start(month + 1).AddTicks(-1);
            code = AutoCodes.Bridged(published, released, last, periods / Timeline.RowsPerYear, Choices.CodeRules);
        }

        // What people ask of a price index is its inflation, and not the step in that.
        return Targets.Contains(series) ? code with { Code = new Transform(code.Code).OfRate.Code } : code;
    }

    protected override void CheckSample(Method method, MethodSample sample)
    {
        int shortest = ShortestWindow(sample.FirstRow, Schedule.MostSteps);
        if (Longest(sample) < shortest)
        {
            throw method.Settings.Error(
                MethodKeys.Window,
                $"{method.Name} needs a window of at least {shortest} periods. Lengthen it, or use fewer lags."
            );
        }
    }

    protected override void CheckData()
    {
        int first = Schedule.Cases.Min(one => one.First);
        int last = Schedule.Cases.Max(one => one.Last);
        foreach (int target in Targets)
            Series[target].Latest.Check(Timeline, first - Samples.Max(Longest), last);
        Outliers.Check(Table, Timeline, Schedule.FirstWindow, first - 1, last - 1);
    }

    private Method ChooseLead() =>
        Array.Find(Asked, method => method.Kind == NowcastAuto.Kind)
        ?? Array.Find(Asked, method => method.Name != Method.Benchmark)
        ?? Asked[0];

    private void CheckCalendar()
    {
        if (Months.PerRow(Timeline) == 0)
        {
            throw Table.Error(
                DesignKeys.Target,
                $"{TargetNames[0]} is {Timeline.Cadence}, and a nowcast's target has periods of a month or more. "
                    + "'armar forecast' takes any frequency."
            );
        }
        if (Months.Before(Timeline.End(Timeline.Length - 1)) != Months.LastOf(Timeline, Timeline.Length - 1))
        {
            throw Table.Error(
                DesignKeys.Target,
                "the target's dates skip some periods, and a nowcast needs each. Read it with --missing-periods blank."
            );
        }
    }

    private OutcomeRelease ReadOutcomes()
    {
        if (HasReleasesToScore)
            return Table.Read(DesignKeys.Outcomes);
        return IsLive || !Table.Has(DesignKeys.Outcomes)
            ? OutcomeRelease.Latest
            : throw Table.Error(
                DesignKeys.Outcomes,
                "it chooses among the target's releases, so the target must have a file or a column for each."
            );
    }
}
