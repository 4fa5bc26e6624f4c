using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A design's window, horizons, lags and origins, which limit one another and must fit the data.</summary>
internal sealed class Schedule
{
    public const int FewestTrainingRows = 8;

    private readonly SettingTable _table;
    private readonly Timeline _timeline;

    /// <summary>The first and last rows at which some target has a transformed value.</summary>
    private readonly int _start,
        _end;

    /// <summary>The first origin that has a full window.</summary>
    private readonly int _earliest;

    public Schedule(
        SettingTable table,
        Timeline timeline,
        InformationSet information,
        int[] targets,
        int[] predictors,
        bool live,
        bool weighs
    )
    {
        _table = table;
        _timeline = timeline;
        var usual = FrequencyDefaults.For(timeline.Frequency);
        FirstRow = targets.Union(predictors).Max(j => information.Series[j].Transform.Reach + information.Lags[j]);
        Expanding = table.Read(DesignKeys.Expanding);
        (_start, _end) = TargetSpan(information, targets);
        int firstRelease = information.HasReleases ? information.ReleaseOrigins[0] : 0;
        int? firstOrigin = ReadDate(DesignKeys.FirstOrigin);

        Window = table.Read(DesignKeys.Window, UsualWindow(usual, firstOrigin));
        Horizons = table.Read(DesignKeys.Horizons, UsualHorizons(usual, firstRelease, live))!;
        MethodSettings = MethodSettings.Read(table, MethodCatalog.Keys, UsualLags(usual));
        ErrorWindow = table.Read(DesignKeys.ErrorWindow, usual.Window);
        CheckWindow(targets.Max(j => information.Lags[j]), live ? 0 : Horizons[^1]);

        _earliest = Math.Max(_start + Window - 1, firstRelease);
        int firstWithEverySeries = Math.Min(FirstRow + Window - 1, _end - Horizons[^1]);
        FirstWindowEnd = firstOrigin ?? Math.Max(_earliest, firstWithEverySeries);
        (FirstOrigin, LastOrigin) = live
            ? LatestOrigins([.. targets.Select(j => information.Series[j])], firstOrigin)
            : ScoredOrigins(firstRelease);
        FirstWindowEnd = Math.Min(FirstWindowEnd, FirstOrigin);
        table.Record(DesignKeys.FirstOrigin, timeline.Label(FirstWindowEnd));
        table.Record(live ? DesignKeys.Origin : DesignKeys.LastOrigin, timeline.Label(LastOrigin));

        // Intervals need one stretch of past forecasts, and a weighted one in that stretch needs another.
        int stretches = (live || table.Read(DesignKeys.WarmUp) ? 1 : 0) + (weighs ? 1 : 0);
        OriginStep = live ? 1 : table.Read(DesignKeys.OriginStep);
        long stretch = Horizons[^1] + ((long)ErrorWindow * OriginStep) - 1;
        FirstComputed = (int)Math.Max(_earliest, FirstOrigin - (stretches * stretch));
        if (live)
            AddOldTargets(information, targets, stretches * stretch);
    }

    /// <summary>The first row at which every transform has a value.</summary>
    public int FirstRow { get; }

    public bool Expanding { get; }

    public int Window { get; }

    public int[] Horizons { get; }

    /// <summary>The study's values of the methods' options. Its lags fix the training rows.</summary>
    public MethodSettings MethodSettings { get; }

    public int OriginStep { get; }

    /// <summary>How many origins' errors the intervals and weights rest on.</summary>
    public int ErrorWindow { get; }

    /// <summary>
    /// Where a backtest's first window ends. A live design keeps it, so that it chooses the same codes.
    /// </summary>
    public int FirstWindowEnd { get; }

    /// <summary>Origins from here up to the first are forecast from only for their errors.</summary>
    public int FirstComputed { get; }

    public int FirstOrigin { get; }

    public int LastOrigin { get; }

    /// <summary>
    /// The origins of each target that ends before the first origin, which no other target need share.
    /// </summary>
    public Dictionary<int, (int First, int Last)> OldTargets { get; } = [];

    /// <summary>Whether there are such targets, and they are left out.</summary>
    public bool SkipsOldTargets { get; private set; }

    /// <summary>The last row, up to this one, at which a series has a value; negative if none.</summary>
    public static int Latest(CodedSeries series, int row) => Array.FindLastIndex(series.Linear, row, double.IsFinite);

    private int UsualWindow(FrequencyDefaults usual, int? firstOrigin) =>
        firstOrigin > _start
            ? Math.Min(usual.Window, firstOrigin.Value - _start + 1)
            : usual.WindowFor(_end - _start + 1);

    private int[] UsualHorizons(FrequencyDefaults usual, int firstRelease, bool live)
    {
        bool hasRoom = usual.LongHorizon <= Math.Min(Window / 4, _end - firstRelease);
        int longest = hasRoom ? usual.LongHorizon : 1;
        return [.. Enumerable.Range(1, longest).Where(horizon => live || horizon == 1 || horizon == longest)];
    }

    private JsonObject UsualLags(FrequencyDefaults usual) =>
        new()
        {
            [MethodKeys.YLags] = Math.Clamp(Window / 4, 1, usual.YLags),
            [MethodKeys.XLags] = Math.Min(usual.XLags, Window / 10),
        };

    private int? ReadDate(string key) =>
        _table.Text(key) is not { } typed
            ? null
            : _timeline.Find(typed)
                ?? throw _table.Error(
                    key,
                    $"'{typed}' is not a date of the data, which runs from {_timeline.Label(0)} to "
                        + $"{_timeline.Label(_timeline.Length - 1)}."
                );

    private (int Start, int End) TargetSpan(InformationSet information, int[] targets)
    {
        (int Start, int End)[] spans = [.. targets.Select(information.Span).Where(span => span.End >= 0)];
        return spans.Length > 0
            ? (Math.Max(Expanding ? FirstRow : 0, spans.Min(span => span.Start)), spans.Max(span => span.End))
            : throw _table.Error(DesignKeys.Target, $"{information.Series[targets[0]].Name} has no values.");
    }

    private void CheckWindow(int targetLag, int heldBack)
    {
        int periods = Math.Max(0, _end - _start + 1);
        int yLags = MethodSettings.Get(MethodKeys.YLags);
        int shortest = MethodSettings.FirstRow + Horizons[^1] + targetLag + FewestTrainingRows;
        if (periods < shortest + heldBack)
        {
            throw _table.Error(
                _table.Has(DesignKeys.Horizons) ? DesignKeys.Horizons : DesignKeys.Target,
                $"the target has {periods} periods once transformed, but horizon {Horizons[^1]} with "
                    + $"{yLags} lags needs {shortest + heldBack}. Use more data, a shorter horizon or fewer --y-lags."
            );
        }

        if (Window + heldBack > periods)
        {
            string fault = heldBack > 0 ? $"leaves nothing to test at horizon {heldBack}" : "is too long";
            throw _table.Error(
                DesignKeys.Window,
                $"a window of {Window} periods {fault}, as the target has "
                    + $"{periods} periods once transformed. Use a window of at most {periods - heldBack}."
            );
        }

        if (Window < shortest)
        {
            throw _table.Error(
                DesignKeys.Window,
                $"a window of {Window} periods leaves fewer than {FewestTrainingRows} rows to train on at "
                    + $"horizon {Horizons[^1]} with {yLags} lags. Use a window of at least {shortest}, a shorter "
                    + "horizon or fewer --y-lags."
            );
        }
    }

    private (int First, int Last) ScoredOrigins(int firstRelease)
    {
        (int first, int last) = (
            FirstWindowEnd,
            ReadDate(DesignKeys.LastOrigin) ?? Math.Max(FirstWindowEnd, _end - Horizons[0])
        );
        if (first < firstRelease)
        {
            throw _table.Error(
                DesignKeys.FirstOrigin,
                $"the first release ends in {_timeline.Label(firstRelease)}. Start then or later."
            );
        }
        RequireWindow(DesignKeys.FirstOrigin, first);
        if (last < first)
        {
            throw _table.Error(
                DesignKeys.LastOrigin,
                $"{_timeline.Label(last)} is before the first origin, {_timeline.Label(first)}."
            );
        }
        if (first + Horizons[^1] <= _end)
            return (first, last);
        string problem =
            $"the target ends in {_timeline.Label(_end)}, so no forecast from {_timeline.Label(first)} on has an "
            + $"outcome at horizon {Horizons[^1]}.";
        throw _end - Horizons[^1] >= _earliest
            ? _table.Error(
                DesignKeys.FirstOrigin,
                $"{problem} Start in {_timeline.Label(_end - Horizons[^1])} or earlier."
            )
            : _table.Error(DesignKeys.Horizons, $"{problem} Use a shorter horizon, or add a later release.");
    }

    /// <summary>The span of the targets' latest values, but for those that are more than a window old.</summary>
    private (int First, int Last) LatestOrigins(CodedSeries[] targets, int? firstOrigin)
    {
        int asked = ReadDate(DesignKeys.Origin) ?? _end;
        int[] latest = Array.ConvertAll(targets, target => Latest(target, asked));
        int last = latest.Max();
        RequireWindow(_table.Has(DesignKeys.Origin) ? DesignKeys.Origin : DesignKeys.Target, last);
        RequireWindow(DesignKeys.FirstOrigin, firstOrigin ?? last);
        return (latest.Where(row => row >= Math.Max(_earliest, last - Window + 1)).Min(), last);
    }

    private void AddOldTargets(InformationSet information, int[] targets, long warmUp)
    {
        foreach (int target in targets)
        {
            int latest = Latest(information.Series[target], LastOrigin);
            int earliest = Math.Max(_earliest, information.Span(target).Start + Window - 1);
            if (latest >= earliest && latest < FirstOrigin)
                OldTargets[target] = ((int)Math.Max(earliest, latest - warmUp), latest);
        }

        // The key is stored only where it matters, so that other studies keep their fingerprints.
        SkipsOldTargets = OldTargets.Count > 0 && _table.Read(DesignKeys.RecentOnly);
        if (SkipsOldTargets)
            OldTargets.Clear();
    }

    private void RequireWindow(string key, int origin)
    {
        if (origin < _earliest)
        {
            throw _table.Error(
                key,
                $"the first full window of {Window} periods ends in {_timeline.Label(_earliest)}. "
                    + "Start then or later, or shorten the window."
            );
        }
    }
}
