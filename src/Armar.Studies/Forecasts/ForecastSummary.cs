using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>Folds a forecast's results into its tables.</summary>
internal sealed class ForecastSummary(ForecastDesign design, IReadOnlyList<string> groups, SeriesGlossary glossary)
    : ISummary
{
    private readonly LiveForecastAggregator _forecasts = new(design);
    private readonly WindowAggregator _windows = new();
    private readonly ImportanceAggregator _importances = new(design, groups);

    public static IEnumerable<string> Files =>
        ["forecasts.csv", "contributions.csv", "gaps.csv", "codes.csv", FailedFit.File, ImportanceAggregator.File];

    public LiveForecast[] Made => field ??= [.. _forecasts.LiveForecasts.Where(live => live.Failure.Length == 0)];

    private LiveForecast[] Failed => [.. _forecasts.LiveForecasts.Where(live => live.Failure.Length > 0)];

    public void Add(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        _forecasts.Add(stored);
        _windows.Add(stored);
        _importances.Add(stored);
    }

    public StudyOutput Conclude()
    {
        _forecasts.Finish();
        var exhibits = new ForecastExhibits(design, Made);
        (string, long)[] counts = [("forecasts", Made.Length), ("failed_fits", Failed.Length)];
        return new StudyOutput([.. Tables()], exhibits.All, counts, [.. Warnings()], Failure())
        {
            Page = new ForecastPage(design, Made).Build(exhibits, glossary, _importances.Section()),
        };
    }

    private IEnumerable<CsvTable> Tables()
    {
        yield return new ForecastTable(design).Of(Made);
        yield return new CsvTable(
            "contributions.csv",
            "target,horizon,origin,method,predictor,group,lag,coefficient,contribution",
            Made.SelectMany(live => live.Terms, Row)
        );
        yield return _windows.Gaps(design);
        yield return DataWarnings.Codes(design);
        yield return FailedFit.Table([.. _forecasts.WarmUpFailures, .. _forecasts.Failures]);
        if (_importances.Rows.Any())
            yield return _importances.Table();
    }

    private string? Failure()
    {
        if (Made.Length > 0)
            return null;
        return Failed is [var first, ..]
            ? $"All {Figures.Count(Failed.Length, "fit")} failed: {FailureText.Cause(first.Failure)}."
            : LiveDesign.NothingFitted(design);
    }

    private IEnumerable<string> Warnings()
    {
        foreach (IGrouping<string, LiveForecast> alike in Failed.GroupBy(live => FailureText.Cause(live.Failure)))
        {
            string cases = Figures.Some([.. alike.Select(live => $"{live.Method} at h = {live.Horizon}").Distinct()]);
            yield return $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({cases})."
                + FailureText.Detail(alike.First().Failure);
        }
        IEnumerable<string> inWarmUp = FailureWarnings.InWarmUp(
            _forecasts.WarmUpFailures.Select(fit => (fit.Method, fit.Reason)),
            Failed.Select(live => (live.Method, live.Failure))
        );
        IEnumerable<string> withoutInterval =
            from level in design.Levels
            from live in Made
            where !live.HasInterval(level)
            select $"Some forecasts have no interval: {live.WhyNoInterval(level)}";
        foreach (string warning in inWarmUp.Concat(withoutInterval.Take(1)))
            yield return warning;

        foreach (string warning in IdleKeys.Warnings(design.MethodSettings, design.Methods))
            yield return warning;

        IEnumerable<int> fitted = _forecasts.LiveForecasts.Select(live => live.Target);
        foreach (string warning in LiveDesign.Warnings(design, fitted).Concat(DataWarnings.For(design, _windows)))
            yield return warning;
    }

    private Cell[] Row(LiveForecast live, StoredTerm term) =>
        [
            design.Series[live.Target].Name,
            live.Horizon,
            design.Timeline.Label(live.Origin),
            live.Method,
            design.Series[term.Series].Name,
            groups[term.Series],
            term.Lag,
            term.Coefficient,
            term.Contribution,
        ];
}
