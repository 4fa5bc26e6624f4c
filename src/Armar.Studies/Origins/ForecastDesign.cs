using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins;

/// <summary>
/// A backtest's settings, checked against its data, with every default filled in. Series and dates are indices.
/// </summary>
internal sealed class ForecastDesign
{
    private readonly Schedule _schedule;

    /// <summary>
    /// A live design forecasts from the latest origin, and visits earlier ones only for their errors.
    /// </summary>
    public ForecastDesign(
        SettingTable table,
        Panel panel,
        bool live = false,
        IReadOnlyList<IForecastMethod>? ownMethods = null
    )
    {
        Timeline = panel.Timeline;
        IsLive = live;
        Targets = SeriesChoices.Targets(table, panel);
        Dictionary<int, (int Code, CodeSource Source)> codes = SeriesChoices.Codes(table, panel);
        InformationSet = new InformationSet(table, panel, Targets, codes);
        Predictors = [.. Enumerable.Range(0, Series.Length).Except(SeriesChoices.Excluded(table, panel))];
        var methods = new MethodList(table, live ? [Auto.Kind] : MethodCatalog.Default, ownMethods ?? []);
        methods.Record(showsOnlyAsked: live);
        Form = table.Read(DesignKeys.Form);
        MaxGap = table.Read(DesignKeys.MaxGap);
        Seasonal = table.Read(DesignKeys.Seasonal);
        Outliers = new DeclaredOutliers(table, Timeline);
        Levels = table.Read(DesignKeys.Levels);
        IntervalRule = table.Read(DesignKeys.Intervals);
        OnRows = Array.FindAll(Predictors, j => !panel.Series[j].IsApart);
        _schedule = new Schedule(table, Timeline, InformationSet, Targets, OnRows, live, methods.UsesPastErrors);
        (Methods, Asked) = methods.Bind(MethodSettings);
        Auto.RecordVersion(table, Methods);

        AutoCodes.Settle(codes, InformationSet, _schedule.FirstWindowEnd, Window, MaxGap);
        OtherFrequencies = new OtherFrequencies(table, panel, this, _schedule.FirstWindowEnd, codes);
        if (codes.Values.Any(code => code.Source == CodeSource.Auto))
            InformationSet = new InformationSet(table.Fresh(), panel, Targets, codes);

        Code = methods.RecordCode(Methods);
        CheckLevels();
        Samples = MethodSample.Group(this, panel);
        foreach ((int first, int last) in OriginSpans)
            Outliers.Check(table, Timeline, Samples.Min(sample => sample.Window), first, last);
    }

    public Timeline Timeline { get; }

    public bool IsLive { get; }

    public InformationSet InformationSet { get; }

    public CodedSeries[] Series => InformationSet.Series;

    public int[] Targets { get; }

    public string[] TargetNames => Array.ConvertAll(Targets, target => Series[target].Name);

    /// <summary>The candidates: a target, and a series incomplete or constant in a window, drop out.</summary>
    public int[] Predictors { get; }

    /// <summary>Those of them that have the panel's dates.</summary>
    public int[] OnRows { get; }

    /// <summary>The others.</summary>
    public OtherFrequencies OtherFrequencies { get; }

    /// <summary>Those asked for, the members of their combinations, and the benchmark.</summary>
    public Method[] Methods { get; }

    public Method[] Asked { get; }

    /// <summary>The users' code that the methods run, if they run any.</summary>
    public IUserCode? Code { get; }

    public TargetForm Form { get; }

    public int MaxGap { get; }

    /// <summary>Whether every method is given seasonally adjusted data, unless its own key says otherwise.</summary>
    public bool Seasonal { get; }

    public DeclaredOutliers Outliers { get; }

    /// <summary>The intervals' coverage, in percent.</summary>
    public int[] Levels { get; }

    /// <summary>That of the columns lower and upper.</summary>
    public int Level => Levels[0];

    public IntervalRule IntervalRule { get; }

    /// <summary>
    /// The single methods, by the window and predictors that they see. The study's own sample is first.
    /// </summary>
    public IReadOnlyList<MethodSample> Samples { get; }

    public MethodSettings MethodSettings => _schedule.MethodSettings;

    public int OriginStep => _schedule.OriginStep;

    /// <summary>Whether the forecasts are to be quoted as growth on a year or a quarter before.</summary>
    public bool QuotesGrowth { get; init; }

    public int[] AskedHorizons => _schedule.Horizons;

    /// <summary>Those asked for, and any shorter ones that their growth rates are measured from.</summary>
    public int[] Horizons => field ??= [.. AskedHorizons.Union(BaseHorizons()).Order()];

    public bool SkipsOldTargets => _schedule.SkipsOldTargets;

    public int Window => _schedule.Window;

    public bool Expanding => _schedule.Expanding;

    public int ErrorWindow => _schedule.ErrorWindow;

    public int FirstRow => _schedule.FirstRow;

    public int FirstComputed => _schedule.FirstComputed;

    public int FirstOrigin => _schedule.FirstOrigin;

    public int LastOrigin => _schedule.LastOrigin;

    /// <summary>The distinct spans of rows that the targets are forecast from.</summary>
    public IEnumerable<(int First, int Last)> OriginSpans => Targets.Select(OriginsOf).Distinct();

    public int Origins => LastOrigin - FirstOrigin + 1;

    /// <summary>The rows that a target is forecast from, warm-up included.</summary>
    public (int First, int Last) OriginsOf(int target) =>
        _schedule.OldTargets.GetValueOrDefault(target, (FirstComputed, LastOrigin));

    public bool IsOriginOf(int target, int row) =>
        OriginsOf(target) is var (first, last) && row >= first && row <= last;

    /// <summary>Whether forecasts are made from a row: it is on the step, and there was a release then.</summary>
    public bool IsOrigin(int row) => (row - FirstOrigin) % OriginStep == 0 && InformationSet.At(row) is not null;

    public TargetDefinition Definition(int target) => new(Series[target].Transform, Form, Timeline.RowsPerYear);

    /// <summary>From observed levels alone, so that a filled value is never scored; NaN if there is none.</summary>
    public double Actual(int target, int origin, int horizon) =>
        InformationSet.Outcome(target, Definition(target), origin, horizon);

    /// <summary>
    /// Whether an outcome reads or spans a declared outlier, so that its error is not to be learnt from.
    /// </summary>
    public bool IsOutlying(int target, int origin, int horizon)
    {
        TargetDefinition definition = Definition(target);
        int firstPeriod = origin + (definition.Averages ? 1 : horizon);
        return Outliers.Touches(Math.Min(origin, firstPeriod - definition.Transform.Reach), origin + horizon);
    }

    /// <summary>
    /// A series' window that ends in some row, without its declared outliers and, if asked, its pattern.
    /// </summary>
    public AdjustedWindow Adjust(SeriesWindow window, Transform transform, int lastRow, bool seasonal) =>
        new(window, transform, lastRow, Outliers, seasonal ? FrequencyDefaults.Season(Timeline) : 1);

    /// <summary>
    /// Whether this is the origin that a live design forecasts the target's future from: its latest value.
    /// </summary>
    public bool IsLatest(int target, int origin) =>
        IsLive
        && (origin >= FirstOrigin || _schedule.OldTargets.ContainsKey(target))
        && origin == Schedule.Latest(Series[target], LastOrigin);

    private IEnumerable<int> BaseHorizons()
    {
        if (!QuotesGrowth || !Targets.Any(target => Series[target].Transform.Code is 5 or 6))
            return [];
        int[] steps = Timeline.Frequency switch
        {
            Frequency.Undated => [],
            Frequency.Quarterly => [1, 4],
            _ => [Timeline.PeriodsPerYear],
        };
        return AskedHorizons.SelectMany(_ => steps, (horizon, step) => horizon - step).Where(horizon => horizon > 0);
    }

    private void CheckLevels()
    {
        foreach ((int first, int last) in OriginSpans)
        {
            int firstRead = Expanding ? FirstRow : first - Window + 1;
            foreach (int j in Targets.Union(Predictors))
            {
                bool isScored = Targets.Contains(j) && !IsLive;
                InformationSet.Check(j, Timeline, firstRead, isScored ? last + AskedHorizons[^1] : last);
            }
        }

        foreach (int target in IsLive ? Targets : [])
            Series[target].CheckLatest(Timeline, LastOrigin);
    }
}
