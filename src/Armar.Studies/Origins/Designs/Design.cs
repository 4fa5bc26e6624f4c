using Armar.Numerics.Seasonality;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Designs;

/// <summary>
/// The settings of a study that forecasts from origins, checked against its data, with every default filled in. Series
/// and dates are indices. A kind of study adds its list of origins, and ends its constructor with
/// <see cref="Complete"/>.
/// </summary>
internal abstract class Design
{
    public const int FewestTrainingRows = 8;

    private readonly MethodList _methodList;
    private readonly SeasonalRules _seasonalRules;

    protected Design(SettingTable table, Panel panel, MethodList methods)
    {
        Table = table;
        Panel = panel;
        Choices = new SeriesChoices(table, panel);
        Targets = Choices.Targets;
        Bridges = Bridge.ForEach(table, panel, Choices.Aggregations);
        Predictors = [.. Enumerable.Range(0, panel.Series.Count).Except(Choices.Excluded)];
        _methodList = methods;
        Expanding = table.Read(DesignKeys.Expanding);
        ErrorWindow = table.Read(DesignKeys.ErrorWindow, Usual.Window);
        MaxGap = table.Read(DesignKeys.MaxGap);
        Seasonal = table.Read(DesignKeys.Seasonal);
        Outliers = new DeclaredOutliers(table, Timeline);
        Levels = table.Read(DesignKeys.Levels);
        Bounds = new Bounds(Choices.Bounds(), Timeline);

        // An earlier auto brings back the seasons and the intervals that came with it.
        bool isReleased = Auto.IsReleased(table);
        IntervalRule = table.Read(DesignKeys.Intervals, isReleased ? IntervalRule.Scaled : IntervalRule.Seasonal);
        _seasonalRules = (SeasonalRules)table.Read(DesignKeys.SeasonalVersion, isReleased ? 1 : 2);
    }

    /// <summary>The settings as they were given.</summary>
    public SettingTable Table { get; }

    public Panel Panel { get; }

    public Timeline Timeline => Panel.Timeline;

    /// <summary>Whether it forecasts from the latest data, and visits earlier origins only for their errors.</summary>
    public abstract bool IsLive { get; }

    public StudySeries[] Series { get; private set; } = [];

    public int[] Targets { get; }

    public string[] TargetNames => Array.ConvertAll(Targets, target => Panel.Names[target]);

    /// <summary>The candidates: a target, and a series incomplete or constant in a window, drop out.</summary>
    public int[] Predictors { get; protected init; }

    /// <summary>Those that enter a window as they are, row by row.</summary>
    public int[] OnRows { get; protected init; } = [];

    /// <summary>Those that reach the target's dates by their bridges.</summary>
    public int[] Bridged { get; protected init; } = [];

    /// <summary>Those asked for, the members of their combinations, and the benchmark.</summary>
    public Method[] Methods { get; private set; } = [];

    public Method[] Asked { get; private set; } = [];

    /// <summary>The name of the method that the others are held against.</summary>
    public string Benchmark => _methodList.Benchmark;

    /// <summary>Whether some method models the series together.</summary>
    public bool HasJointMethod =>
        Array.Exists(Methods, method => method.Combination is null && method.Forecaster.IsJoint);

    /// <summary>The users' code that the methods run, if they run any.</summary>
    public IUserCode? Code { get; private set; }

    /// <summary>The single methods, by the window and predictors that they see. The study's sample is first.</summary>
    public MethodSample[] Samples { get; private set; } = [];

    /// <summary>The study's values of the methods' options. Its lags fix the training rows.</summary>
    public abstract MethodSettings MethodSettings { get; }

    public abstract int Window { get; }

    public bool Expanding { get; }

    public TargetForm Form { get; protected init; }

    public int MaxGap { get; }

    /// <summary>Whether every method is given seasonally adjusted data, unless its keys say otherwise.</summary>
    public bool Seasonal { get; }

    public DeclaredOutliers Outliers { get; }

    /// <summary>The release that forecasts are scored against.</summary>
    public OutcomeRelease Outcomes { get; protected init; }

    /// <summary>How many origins' errors the intervals and weights rest on.</summary>
    public int ErrorWindow { get; }

    /// <summary>The intervals' coverage, in percent.</summary>
    public int[] Levels { get; }

    /// <summary>That of the columns lower and upper.</summary>
    public int Level => Levels[0];

    public IntervalRule IntervalRule { get; }

    public Bounds Bounds { get; }

    /// <summary>Those under which the future is forecast, besides the baseline.</summary>
    public virtual IReadOnlyList<ForecastScenario> Scenarios => [];

    /// <summary>What would give a forecast more past errors, as a sentence.</summary>
    public abstract string AdviceForMoreErrors { get; }

    /// <summary>The values that depend on the data, as the study stores them.</summary>
    public virtual IEnumerable<Setting> Settled =>
        [
            .. Choices.Settled,
            Choices.StoredCodeRules(Series.Any(series => series.Source == CodeSource.Auto)),
            .. _methodList.Settled(ShowsOnlyAsked),
            .. MethodSettings.Settled(MethodCatalog.Keys),
            Auto.StoredVersion(Table, Methods),
            HasSeasons && Samples.Any(sample => sample.Seasonal)
                ? DesignKeys.SeasonalVersion.Is((int)_seasonalRules)
                : DesignKeys.SeasonalVersion.Omitted,
            DesignKeys.Intervals.Is(IntervalRule),
            DesignKeys.Window.Is(Window),
            DesignKeys.ErrorWindow.Is(ErrorWindow),
        ];

    /// <summary>Whether the stored list leaves out the methods that run only for others' sake.</summary>
    protected virtual bool ShowsOnlyAsked => true;

    protected SeriesChoices Choices { get; }

    protected Bridge[] Bridges { get; }

    protected FrequencyDefaults Usual => FrequencyDefaults.For(Timeline);

    /// <summary>
    /// The stretches of origins that come before the first. Intervals need one of past forecasts, and a weighted
    /// forecast in that stretch needs another.
    /// </summary>
    public int WarmUpStretches =>
        (IsLive || Table.Read(DesignKeys.WarmUp) ? 1 : 0) + (_methodList.UsesPastErrors ? 1 : 0);

    /// <summary>The fewest periods in a window that leave enough rows to train on.</summary>
    public static int ShortestWindow(int firstRow, int steps) => firstRow + steps + FewestTrainingRows;

    public TargetDefinition Definition(int target) => new(Series[target].Transform, Form, Timeline.RowsPerYear);

    /// <summary>How seasonal patterns are removed from a method's data. A combination has no data of its own.</summary>
    public SeasonalRules AdjustmentOf(Method method) =>
        HasSeasons && Samples.FirstOrDefault(sample => sample.Batch.Methods.Contains(method)) is { } seen
            ? seen.Adjustment
            : SeasonalRules.None;

    /// <summary>The methods' options, with as many lags by default as a window of this length affords.</summary>
    public MethodSettings ReadMethodSettings(int window) =>
        MethodSettings.Read(
            Table,
            MethodCatalog.Keys,
            [
                MethodKeys.YLags.Is(Math.Clamp(window / 4, 1, Usual.YLags)),
                MethodKeys.XLags.Is(Math.Min(Usual.XLags, window / 10)),
            ]
        );

    /// <summary>The row that a key's date names. A longer period stands for its first row, or else its last.</summary>
    public int? ReadDate(SettingKey<string?> key, bool isLast = false)
    {
        if (Table.Read(key) is not { } typed)
            return null;
        if (Timeline.Find(typed) is { } row)
            return row;
        DateRange? range = Timeline.Frequency == Frequency.Undated ? null : DateRange.Parse(typed, undated: false);
        int[] rows = range is null
            ? []
            : [.. Enumerable.Range(0, Timeline.Length).Where(t => range.Covers(Timeline, t))];
        return rows.Length > 0
            ? rows[isLast ? ^1 : 0]
            : throw Table.Error(
                key,
                $"'{typed}' is not among the dates of the target, which run from {Timeline.Label(0)} to "
                    + $"{Timeline.Label(Timeline.Length - 1)}."
            );
    }

    /// <summary>Settles the series and the methods, once the window and the origins are known.</summary>
    /// <param name="original">The same study on other data, whose methods and loaded code this one shares.</param>
    protected void Complete(Design? original = null)
    {
        (Methods, Asked) = original is null ? _methodList.Bind(MethodSettings) : (original.Methods, original.Asked);
        Dictionary<Timeline, DeclaredOutliers> outliers = new() { [Timeline] = Outliers };
        Series =
        [
            .. Panel.Series.Select(
                (series, j) =>
                    new StudySeries(series, LatestLevels(j), SettleCode(j), FollowsReleases(j))
                    {
                        Bridge = Bridges[j],
                        Outliers = outliers.GetOrAdd(series.Timeline, dates => new DeclaredOutliers(Table, dates)),
                    }
            ),
        ];
        Samples = MethodSample.Group(Methods, StudySample, _seasonalRules, Panel, CheckSample);
        CheckData();
        Code = original is null ? _methodList.LoadCode(Methods) : original.Code;
    }

    /// <summary>A series' code. One that is chosen rests on what was known before any forecast uses it.</summary>
    protected abstract SeriesCode SettleCode(int series);

    protected virtual Observations LatestLevels(int series) => Panel.Series[series].Levels;

    /// <summary>Whether each of a series' releases is transformed by the code that it gives itself.</summary>
    protected virtual bool FollowsReleases(int series) => false;

    /// <exception cref="InputException">A method's keys leave it too few rows, or ask for too many.</exception>
    protected abstract void CheckSample(Method method, MethodSample sample);

    /// <exception cref="InputException">A level does not suit its code, or too many dates are outliers.</exception>
    protected abstract void CheckData();

    /// <summary>The first row of a window that the methods share, once they are bound.</summary>
    protected virtual int FirstTrainingRow => MethodSettings.FirstRow;

    private MethodSample StudySample =>
        new(Window, Expanding, FirstTrainingRow, Seasonal ? _seasonalRules : SeasonalRules.None);

    private bool HasSeasons => Series.Any(series => series.Timeline.Season > 1);
}
