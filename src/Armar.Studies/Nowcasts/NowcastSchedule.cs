using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>The nowcasts of one target at one as-of. Dates are rows of the panel, and may lie past its end.</summary>
/// <param name="Target">The series.</param>
/// <param name="AsOf">The months from a date's last month to the one in which its nowcast is made.</param>
/// <param name="Horizon">The periods from the target's latest published value to the date.</param>
/// <param name="FirstComputed">Dates from here up to the first are nowcast only for their errors.</param>
/// <param name="First">The first date that is scored; without scoring, the one date that is wanted.</param>
/// <param name="Last">The last.</param>
internal sealed record NowcastCase(int Target, int AsOf, int Horizon, int FirstComputed, int First, int Last)
{
    public IEnumerable<int> Dates => Enumerable.Range(FirstComputed, Last - FirstComputed + 1);
}

/// <summary>A nowcast's as-ofs and dates, which must fit its data and its window.</summary>
internal sealed class NowcastSchedule
{
    /// <summary>Errors from shorter windows than this say little of later ones.</summary>
    private const int ShortestWarmUpWindow = 20;

    private readonly NowcastDesign _design;
    private readonly SettingTable _table;
    private readonly Panel _panel;
    private readonly MonthPublication _publication;

    /// <summary>The first row that any window has, and the last at which a target has a value.</summary>
    private readonly int _start;
    private readonly int _end;

    /// <param name="design">With its targets, predictors, window and publication settled.</param>
    public NowcastSchedule(NowcastDesign design)
    {
        _design = design;
        _table = design.Table;
        _panel = design.Panel;
        _publication = design.Publication;
        int[]? asOfs = ReadAsOfs();
        (int First, int Last)[] spans = Array.ConvertAll(design.Targets, Span);
        _end = spans.Max(span => span.Last);
        int begun = Math.Max(spans.Min(span => span.First) + 1, new MonthOrigin(design, _publication.Today).Earliest);
        _start = Math.Min(begun, _end);

        int first = asOfs is null ? _end + 1 : design.ReadDate(NowcastKeys.FirstDate) ?? UsualFirstDate(asOfs);
        FirstWindow = Math.Max(1, Math.Min(Window, first - _start));
        MethodSettings = design.ReadMethodSettings(FirstWindow);
        Cases = asOfs is null ? [.. design.Targets.SelectMany(LiveCases)] : ScoredCases(design.Targets, asOfs, first);
        CheckWindow();
    }

    /// <summary>About the length of the window for the first date, which the data may cut short.</summary>
    public int FirstWindow { get; }

    public MethodSettings MethodSettings { get; }

    /// <summary>The most periods from a target's latest value to a date that is nowcast.</summary>
    public int MostSteps => Cases.Max(one => one.Horizon);

    /// <summary>By target, and then by date or by as-of.</summary>
    public NowcastCase[] Cases { get; }

    /// <summary>The as-ofs that were asked for, and at which a target is already published.</summary>
    public List<(int Target, int AsOf)> Published { get; } = [];

    /// <summary>When the first nowcast is made that is not for its error alone.</summary>
    public int FirstMonth => Cases.Min(one => MonthOf(one, one.First));

    private Timeline Timeline => _panel.Timeline;

    private int Window => _design.Window;

    public int MonthOf(NowcastCase one, int date) => Months.LastOf(Timeline, date) + one.AsOf;

    private (int First, int Last) Span(int target) =>
        _panel.Series[target].Levels is { IsEmpty: false } levels
            ? (levels.First, levels.Last)
            : throw _table.Error(DesignKeys.Target, $"{_panel.Names[target]} has no values.");

    private int UsualFirstDate(int[] asOfs)
    {
        int first = _start + Math.Min(Window, FrequencyDefaults.For(Timeline.Frequency).WindowFor(_end - _start + 1));
        return _publication.ReleaseMonths is var (released, _)
            ? Math.Max(_start + 1, Months.RowOf(Timeline, released - asOfs[^1]))
            : first;
    }

    /// <summary>The last unpublished period, this one and the next.</summary>
    private IEnumerable<NowcastCase> LiveCases(int target)
    {
        Snapshot today = _publication.Today;
        if (today.Series[target] is not { } known)
        {
            (int first, int last) = Span(target);
            throw _table.Error(
                DesignKeys.Target,
                $"{_panel.Names[target]} runs from {Timeline.Label(first)} to {Timeline.Label(last)}, and has no "
                    + $"recent value as of {Months.Label(today.Month)}, where the other data ends. Use files of the "
                    + "same date, or score past nowcasts with --as-of."
            );
        }

        int latest = known.Last;
        int current = Months.RowOf(Timeline, today.Month);
        for (int date = Math.Max(latest + 1, current - 1); date <= current + 1; date++)
            yield return Case(target, today.Month - Months.LastOf(Timeline, date), date - latest, date, date);
    }

    private NowcastCase[] ScoredCases(int[] targets, int[] asOfs, int first)
    {
        int last = _design.ReadDate(NowcastKeys.LastDate, isLast: true) ?? LastWithRelease(asOfs[0]);
        if (first > Math.Min(last, _end))
        {
            throw _table.Error(
                NowcastKeys.FirstDate,
                last < _end
                    ? $"{Timeline.Label(first)} is after the last date, {Timeline.Label(last)}."
                    : $"the target ends in {Timeline.Label(_end)}, so nothing later can be scored."
            );
        }

        List<NowcastCase> cases = [];
        foreach ((int target, int asOf) in targets.SelectMany(_ => asOfs, (target, asOf) => (target, asOf)))
        {
            int monthsToWait = Math.Max(1, _publication.Lags[target]) - asOf;
            int horizon = (int)Math.Ceiling((double)monthsToWait / Months.PerRow(Timeline));
            if (horizon > 0 || _panel.Series[target].Vintages.Count > 0)
                cases.Add(Case(target, asOf, Math.Max(1, horizon), first, last));
            else
                Published.Add((target, asOf));
        }

        return cases.Count > 0 ? [.. cases] : throw _table.Error(NowcastKeys.AsOf, WhyPublished(targets[0], asOfs[0]));
    }

    /// <summary>The rest of a sentence on an as-of at which there is nothing to nowcast.</summary>
    public string WhyPublished(int target, int asOf) =>
        $"{_panel.Names[target]} is already published as of {Months.Signed(asOf)}, as its publication lag is "
        + $"{Figures.Count(Math.Max(1, _publication.Lags[target]), "month")}. If it comes out later, say so, as in "
        + $"--publication-lag {_panel.Names[target]}={asOf + 1}.";

    private int LastWithRelease(int asOf) =>
        _publication.ReleaseMonths is var (_, released)
            ? Math.Min(_end, Months.RowOf(Timeline, released - asOf + 1) - 1)
            : _end;

    private NowcastCase Case(int target, int asOf, int horizon, int first, int last)
    {
        int shortest = Math.Max(
            Design.ShortestWindow(MethodSettings.FirstRow, horizon),
            Math.Min(Window, ShortestWarmUpWindow)
        );
        long wanted = first - (_design.WarmUpStretches * (horizon + (long)_design.ErrorWindow - 1));
        int earliest = _start + shortest - 1 + horizon;
        return new NowcastCase(target, asOf, horizon, (int)Math.Min(first, Math.Max(earliest, wanted)), first, last);
    }

    private void CheckWindow()
    {
        NowcastCase farthest = Cases.MaxBy(one => one.Horizon)!;
        int shortest = Design.ShortestWindow(MethodSettings.FirstRow, farthest.Horizon);
        if (Window < shortest)
        {
            throw _table.Error(
                DesignKeys.Window,
                $"a window of {Window} periods leaves fewer than {Design.FewestTrainingRows} rows to train on. "
                    + $"Use a window of at least {shortest}, or fewer --y-lags."
            );
        }

        int earliest = _start + shortest - 1 + farthest.Horizon;
        if (farthest.First >= earliest)
            return;
        string problem =
            $"the target and most predictors begin in {Timeline.Label(_start)}, and a window needs {shortest} periods.";
        const string Exclude = "--exclude the series that begin late";
        throw _design.IsLive || earliest > _end
            ? _table.Error(DesignKeys.Target, $"{problem} Use longer data, or {Exclude}.")
            : _table.Error(NowcastKeys.FirstDate, $"{problem} Start in {Timeline.Label(earliest)}, or {Exclude}.");
    }

    private int[]? ReadAsOfs()
    {
        // The words "as of" invite a date.
        if (_table.List(NowcastKeys.AsOf)?.FirstOrDefault(IsDate) is not { } date)
            return _table.Read(NowcastKeys.AsOf);
        throw _table.Error(
            NowcastKeys.AsOf,
            $"'{date}' is a date, and an as-of counts months from a period's last month, as in --as-of=-2,-1,0. "
                + "--first-date and --last-date choose the periods."
        );

        static bool IsDate(string text) => DateRange.Parse(text, undated: false) is not null;
    }
}
