using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>Folds a forecast's results into its tables.</summary>
internal sealed class ForecastSummary(
    LiveDesign design,
    WantedFigures wanted,
    IReadOnlyList<string> groups,
    SeriesGlossary glossary,
    int units,
    EarlierRound? earlier
) : ISummary
{
    private readonly LiveForecastAggregator _forecasts = new(design, wanted);
    private readonly WindowAggregator _windows = new();
    private readonly ImportanceAggregator _importances = new(design, groups);
    private readonly List<StoredChange> _changes = [];
    private int _results;

    public static IEnumerable<string> Files =>
        [
            "forecasts.csv",
            "contributions.csv",
            .. DataTables.Files,
            FailedFit.File,
            ImportanceAggregator.File,
            .. DistributionTables.Files,
            OutlookWorkbook.File,
            ForecastChanges.File,
        ];

    public LiveForecast[] Made => field ??= [.. _forecasts.LiveForecasts.Where(live => live.Failure.Length == 0)];

    /// <summary>The baseline's forecasts, and then each scenario's.</summary>
    private LiveForecast[] Shown =>
        field ??= [.. Made, .. _forecasts.UnderScenarios.Where(live => live.Failure.Length == 0)];

    private DistributionTables Distributions => field ??= new(design, wanted, Shown);

    private ForecastChanges? Changes =>
        earlier is null ? null : field ??= new ForecastChanges(design, earlier, Shown, _changes);

    private MethodFailure[] Failed =>
        [
            .. from live in _forecasts.LiveForecasts
            where live.Failure.Length > 0
            select new MethodFailure(live.Method, live.Failure),
        ];

    public void Add(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        _results += stored.IsOfChanges ? 0 : 1;
        _changes.AddRange(stored.Changes);
        _forecasts.Add(stored);
        _windows.Add(stored);
        _importances.Add(stored);
    }

    public StudyOutput Conclude()
    {
        _forecasts.Finish();
        ChangesPage? changes = Changes is null ? null : new ChangesPage(design, Changes, groups);
        var page = new ForecastPage(design, Shown, Distributions.Probabilities, changes);
        (string, long)[] counts = [("forecasts", Made.Length), ("failed_fits", Failed.Length)];
        return new StudyOutput([.. Tables()], page.Exhibits, counts, [.. Warnings()], Failure())
        {
            Page = page.Build(glossary, _importances.Section()),
            Attachments = [.. page.Committee.Select(new OutlookWorkbook(design, Shown).With)],
        }.Covering(Targets());
    }

    private TargetTally Targets() =>
        TargetCauses.Tally(
            design,
            "forecast",
            Made.Select(live => live.Name),
            _forecasts.Failures.Select(failure => failure.Target),
            target => TargetCauses.AtLatestOrigin(design, target, isWhole: _results == units)
        );

    private IEnumerable<Table> Tables()
    {
        var tables = new ForecastTables(design, groups);
        return
        [
            tables.Forecasts(Shown),
            tables.Contributions(Made),
            .. DataTables.For(design, _windows),
            FailedFit.Columns.ToTable(FailedFit.File, [.. _forecasts.WarmUpFailures, .. _forecasts.Failures]),
            .. _importances.Rows.Any() ? [_importances.Table()] : Array.Empty<Table>(),
            .. Distributions.Tables(),
            .. Changes is null ? Array.Empty<Table>() : [Changes.Table(groups)],
        ];
    }

    private IEnumerable<WildForecast> WildForecasts() =>
        from alike in Shown.GroupBy(live => (live.Target, live.Origin))
        let window = TargetWindow.Cut(design, alike.Key.Origin, alike.Key.Target)
        where window is not null
        from live in alike
        let range = OutcomeRange.Of(window.Rate(live.Horizon))
        where WildForecast.IsFar(live.Value, range)
        let when = $"from {design.Timeline.Label(live.Origin)} at h = {live.Horizon}"
        select new WildForecast(live.Name, live.Method, when, live.Value, range);

    private string? Failure() =>
        Made.Length > 0 ? null : FailureWarnings.AllFailed(Failed, succeeded: []) ?? design.NothingFitted;

    private IEnumerable<Warning> Warnings() =>
        [
            .. FailureWarnings.For(Failed, _forecasts.WarmUpFailures),
            .. WildForecast.Warnings(WildForecasts()),
            .. FailureWarnings.NoIntervals(
                from level in design.Levels
                from live in Made
                where !live.HasInterval(level)
                select (live.Name, live.WhyNoInterval(level))
            ),
            .. ScenarioAnswer.Warnings(design, Made, _forecasts.UnderScenarios),
            .. Changes?.Warnings() ?? [],
            .. Distributions.Warnings(),
            .. DataWarnings.OnBounds(design, Made.Where(live => live.IsAtLimit).Select(live => live.Target)),
            .. IdleKeys.Warnings(design.MethodSettings, design.Methods),
            .. design.Warnings(_forecasts.LiveForecasts.Select(live => live.Target)),
            .. design.FutureWarnings(),
            .. DataWarnings.For(design, _windows),
        ];
}
