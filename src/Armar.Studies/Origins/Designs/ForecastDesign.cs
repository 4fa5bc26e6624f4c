using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>
/// A design whose origins are the panel's rows. Its window, horizons and lags limit one another, and must fit the data.
/// </summary>
internal abstract class ForecastDesign : Design
{
    private readonly int _firstWindowEnd;

    /// <param name="table">The settings.</param>
    /// <param name="panel">The data.</param>
    /// <param name="methods">The methods.</param>
    /// <param name="isScored">Whether the data must hold outcomes beyond the first window.</param>
    protected ForecastDesign(SettingTable table, Panel panel, MethodList methods, bool isScored)
        : base(table, panel, methods)
    {
        Publication = new RowPublication(table, panel, Choices);
        OnRows = Array.FindAll(Predictors, j => !panel.Series[j].IsApart);
        Bridged = Array.FindAll(Predictors, j => panel.Series[j].IsApart && Bridges[j].Rule != Aggregation.None);
        Known = Choices.Known();
        Form = table.Read(DesignKeys.Form);
        Outcomes = table.Read(DesignKeys.Outcomes);
        FirstRow = Targets.Union(OnRows).Max(j => Provisional(j).Transform.Reach + Publication.Lags[j]);
        (Start, End) = TargetSpan();

        GivenFirstOrigin = ReadDate(DesignKeys.FirstOrigin);
        Window = table.Read(DesignKeys.Window, UsualWindow());
        AskedHorizons = table.Read(DesignKeys.Horizons) ?? UsualHorizons(isScored);
        MethodSettings = ReadMethodSettings(Window);
        CheckWindow(heldBack: isScored ? AskedHorizons[^1] : 0);

        Earliest = Math.Max(Start + Window - 1, FirstReleaseOrigin);
        int firstWithEverySeries = Math.Min(FirstRow + Window - 1, End - AskedHorizons[^1]);
        _firstWindowEnd = GivenFirstOrigin ?? Math.Max(Earliest, firstWithEverySeries);
    }

    public RowPublication Publication { get; }

    /// <summary>The series that are published ahead.</summary>
    public int[] Known { get; }

    public sealed override MethodSettings MethodSettings { get; }

    public sealed override int Window { get; }

    /// <summary>The first row at which every transform has a value.</summary>
    public int FirstRow { get; }

    public int[] AskedHorizons { get; }

    /// <summary>Those that are computed.</summary>
    public virtual int[] Horizons => AskedHorizons;

    public int FirstOrigin { get; protected init; } = int.MaxValue;

    public int LastOrigin { get; protected init; }

    public int OriginStep { get; protected init; } = 1;

    public int Origins => LastOrigin - FirstOrigin + 1;

    /// <summary>The distinct spans of rows that the targets are forecast from.</summary>
    public IEnumerable<(int First, int Last)> OriginSpans => Targets.Select(OriginsOf).Distinct();

    public override IEnumerable<Setting> Settled =>
        [
            .. base.Settled,
            Publication.Settled,
            Publication.HasReleases ? DesignKeys.Outcomes.Is(Outcomes) : DesignKeys.Outcomes.Omitted,
            // Left out where it changes nothing, so that such a study keeps its id.
            FirstTrainingRow < MethodSettings.FirstRow
                ? DesignKeys.TrainingRows.Is(TrainingRows.AfterUsedLags)
                : DesignKeys.TrainingRows.Omitted,
            DesignKeys.Horizons.Is(AskedHorizons),
            DesignKeys.FirstOrigin.Is(Timeline.Label(FirstWindowEnd)),
        ];

    protected sealed override int FirstTrainingRow =>
        Table.Read(DesignKeys.TrainingRows, UsualTrainingRows) == TrainingRows.AfterAllLags
            ? MethodSettings.FirstRow
            : Math.Min(MethodSettings.FirstRow, Methods.Max(method => method.Needs.FirstRow));

    /// <summary>The first and last rows at which some target has a transformed value.</summary>
    protected int Start { get; }

    protected int End { get; }

    /// <summary>The first origin that has a full window.</summary>
    protected int Earliest { get; }

    protected int? GivenFirstOrigin { get; }

    protected int FirstReleaseOrigin => Publication.ReleaseOrigins.FirstOrDefault();

    /// <summary>Where a backtest's first window ends. A live design keeps it, so that it chooses the same codes.</summary>
    protected int FirstWindowEnd => Math.Min(_firstWindowEnd, FirstOrigin);

    /// <summary>How many rows before an origin are forecast from, for their errors.</summary>
    protected long WarmUp => WarmUpStretches * (AskedHorizons[^1] + ((long)ErrorWindow * OriginStep) - 1);

    /// <summary>An earlier auto brings back the rows that it was trained on.</summary>
    private TrainingRows UsualTrainingRows =>
        Auto.IsReleased(Table) ? TrainingRows.AfterAllLags : TrainingRows.AfterUsedLags;

    private int MostSteps => AskedHorizons[^1] + Targets.Max(target => Publication.Lags[target]);

    /// <summary>The rows that a target is forecast from, warm-up included.</summary>
    public virtual (int First, int Last) OriginsOf(int target) =>
        ((int)Math.Max(Earliest, FirstOrigin - WarmUp), LastOrigin);

    public bool IsOriginOf(int target, int row) =>
        OriginsOf(target) is var (first, last) && row >= first && row <= last;

    /// <summary>Whether forecasts are made from a row: it is on the step, and there was a release then.</summary>
    public bool IsOrigin(int row) => (row - FirstOrigin) % OriginStep == 0 && Publication.Serves(row);

    /// <summary>Whether a target's forecasts from an origin are results, and not made for their errors alone.</summary>
    public abstract bool IsShown(int target, int origin);

    /// <summary>Whether a target's forecasts from an origin are made today, with all that has been published.</summary>
    public virtual bool IsToday(int target, int origin) => false;

    /// <summary>The last of a series' own rows that a method which models the series together may read.</summary>
    public virtual int Cutoff(int series, int origin, bool isToday) =>
        Known.Contains(series) ? origin + AskedHorizons[^1] : Publication.Edge(series, origin);

    /// <summary>From observed levels alone, so that a filled value is never scored; NaN if there is none.</summary>
    public double Actual(int target, int origin, int horizon) => Outcome(target, origin, horizon, Outcomes).Value;

    /// <summary>
    /// An outcome, and the origin from which it was known. It is worked out within one release, so that a rebasing does
    /// not enter a growth rate.
    /// </summary>
    public (double Value, int Known) Outcome(int target, int origin, int horizon, OutcomeRelease wanted)
    {
        TargetDefinition definition = Definition(target);
        StudySeries series = Series[target];
        if (!Publication.HasReleases)
        {
            return (
                definition.Outcome(series.Latest.Linear, origin, horizon),
                origin + horizon + Publication.Lags[target]
            );
        }

        IEnumerable<Vintage> releases = Publication.ReleasesFrom(origin, target);
        double knownChange =
            releases.FirstOrDefault() is { } own && own.Origin == origin && Publication.Lags[target] == 0
                ? definition.ChangeAt(own.Levels, origin)
                : double.NaN;
        foreach (Vintage release in wanted == OutcomeRelease.First ? releases : releases.Reverse())
        {
            double value = definition.Outcome(series.With(release.Levels).Linear, origin, horizon);
            if (double.IsNaN(value))
                continue;
            double revisedChange = definition.ChangeAt(release.Levels, origin);
            return (value + definition.ForRevision(knownChange, revisedChange, horizon), release.Origin!.Value);
        }
        return (double.NaN, int.MaxValue);
    }

    /// <summary>Whether an outcome reads or spans a declared outlier, so that its error is not to be learnt from.</summary>
    public bool IsOutlying(int target, int origin, int horizon)
    {
        TargetDefinition definition = Definition(target);
        int firstPeriod = origin + (definition.Averages ? 1 : horizon);
        return Outliers.Touches(Math.Min(origin, firstPeriod - definition.Transform.Reach), origin + horizon);
    }

    /// <summary>A series under its code, or under a provisional one while that is still to be chosen.</summary>
    protected CodedSeries Provisional(int series) =>
        new(Panel.Names[series], LatestLevels(series), new Transform(Choices.CodeOf(series).Code));

    /// <summary>The first origin at which a series has a transformed value.</summary>
    protected int StartOf(int series, Transform transform) =>
        LatestLevels(series).First + transform.Reach + Publication.Lags[series];

    protected void RequireWindow(string key, int origin)
    {
        if (origin < Earliest)
        {
            throw Table.Error(
                key,
                $"the first full window of {Window} periods ends in {Timeline.Label(Earliest)}. "
                    + "Start then or later, or shorten the window."
            );
        }
    }

    protected sealed override Observations LatestLevels(int series) => Panel.Series[series].AtLastOrigin;

    /// <summary>A target keeps one code in every release, so that its forecasts can be scored.</summary>
    protected sealed override bool FollowsReleases(int series) =>
        Publication.HasReleases
        && !Panel.Series[series].IsApart
        && !Choices.SetsCode(series)
        && !Targets.Contains(series);

    protected sealed override SeriesCode SettleCode(int series)
    {
        SeriesCode code = Choices.CodeOf(series);
        if (code.Source != CodeSource.Auto)
            return code;
        if (!Panel.Series[series].IsApart)
        {
            IEnumerable<KnownSeries?> known = Enumerable
                .Range(FirstWindowEnd, Timeline.Length - FirstWindowEnd)
                .Select(origin => Publication.At(origin, series));
            return AutoCodes.OnRows(LatestLevels(series), known, Window, MaxGap, Choices.CodeRules);
        }
        double years = (Window - BridgeRows.Lead - 1) / Timeline.RowsPerYear;
        int last = Publication.Edge(series, FirstWindowEnd);
        return Bridged.Contains(series)
            ? AutoCodes.Bridged(Panel.Series[series], Timeline.End(FirstWindowEnd), last, years, Choices.CodeRules)
            : code with
            {
                Code = 1,
            };
    }

    protected sealed override void CheckSample(Method method, MethodSample sample)
    {
        int shortest = ShortestWindow(sample.FirstRow, MostSteps);
        if (sample.Window < shortest)
        {
            throw new InputException(
                $"{method.Name}: a window of {sample.Window} periods leaves fewer than {FewestTrainingRows} "
                    + $"rows to train on at horizon {AskedHorizons[^1]}, once its own and the study's lags are "
                    + $"taken. Use a window of at least {shortest}, or fewer lags."
            );
        }
        if (sample.Window <= Window)
            return;
        int longest = LastOrigin - Targets.Min(target => StartOf(target, Series[target].Transform)) + 1;
        if (sample.Window > longest)
        {
            throw method.Settings.Error(
                MethodKeys.Window,
                $"the target has only {longest} periods by the last origin. Use a window of at most that."
            );
        }
    }

    protected override void CheckData()
    {
        foreach ((int first, int last) in OriginSpans)
        {
            int firstRead = Expanding ? FirstRow : first - Window + 1;
            foreach (int j in Targets.Union(OnRows))
            {
                int lastRead = Targets.Contains(j) && !IsLive ? last + AskedHorizons[^1] : last;
                IEnumerable<CodedSeries> releases = Panel.Series[j].AtOrigins.Select(one => Series[j].With(one.Levels));
                foreach (CodedSeries release in releases.Append(Series[j].Latest))
                    release.Check(Timeline, firstRead - release.Transform.Reach - Publication.Lags[j], lastRead);
            }
            Outliers.Check(Table, Timeline, Samples.Min(sample => sample.Window), first, last);
        }
    }

    private (int Start, int End) TargetSpan()
    {
        int[] observed = Array.FindAll(Targets, target => !LatestLevels(target).IsEmpty);
        if (observed.Length == 0)
            throw Table.Error(DesignKeys.Target, $"{TargetNames[0]} has no values.");
        int start = observed.Min(target => StartOf(target, Provisional(target).Transform));
        return (Math.Max(Expanding ? FirstRow : 0, start), observed.Max(target => LatestLevels(target).Last));
    }

    private int UsualWindow() =>
        GivenFirstOrigin > Start
            ? Math.Min(Usual.Window, GivenFirstOrigin.Value - Start + 1)
            : Usual.WindowFor(End - Start + 1);

    private int[] UsualHorizons(bool isScored)
    {
        bool hasRoom = Usual.LongHorizon <= Math.Min(Window / 4, End - FirstReleaseOrigin);
        int longest = hasRoom ? Usual.LongHorizon : 1;
        return [.. Enumerable.Range(1, longest).Where(horizon => !isScored || horizon == 1 || horizon == longest)];
    }

    private void CheckWindow(int heldBack)
    {
        int periods = Math.Max(0, End - Start + 1);
        int horizon = AskedHorizons[^1];
        int yLags = MethodSettings.Get(MethodKeys.YLags);
        int shortest = ShortestWindow(MethodSettings.FirstRow, MostSteps);
        if (periods < shortest + heldBack)
        {
            throw Table.Error(
                Table.Has(DesignKeys.Horizons) ? DesignKeys.Horizons : DesignKeys.Target,
                $"the target has {periods} periods once transformed, but horizon {horizon} with "
                    + $"{yLags} lags needs {shortest + heldBack}. Use more data, a shorter horizon or fewer --y-lags."
            );
        }
        if (Window + heldBack > periods)
        {
            string fault = heldBack > 0 ? $"leaves nothing to test at horizon {heldBack}" : "is too long";
            throw Table.Error(
                DesignKeys.Window,
                $"a window of {Window} periods {fault}, as the target has "
                    + $"{periods} periods once transformed. Use a window of at most {periods - heldBack}."
            );
        }
        if (Window < shortest)
        {
            throw Table.Error(
                DesignKeys.Window,
                $"a window of {Window} periods leaves fewer than {FewestTrainingRows} rows to train on at "
                    + $"horizon {horizon} with {yLags} lags. Use a window of at least {shortest}, a shorter "
                    + "horizon or fewer --y-lags."
            );
        }
    }
}
