using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>Folds a forecast's results into its tables.</summary>
internal sealed class ForecastSummary(ForecastDesign design, IReadOnlyList<string> groups) : ISummary
{
    private readonly LiveForecastAggregator _forecasts = new(design);
    private readonly WindowAggregator _windows = new();

    public static IEnumerable<string> Files => ["forecasts.csv", "contributions.csv", "gaps.csv", "codes.csv"];

    public IReadOnlyList<IAggregator> Aggregators => [_forecasts, _windows];

    public LiveForecast[] Made => field ??= [.. _forecasts.LiveForecasts.Where(live => live.Failure.Length == 0)];

    private Exhibit[] Exhibits => field ??= [.. new ForecastExhibits(design, Made).All()];

    private LiveForecast[] Failed => [.. _forecasts.LiveForecasts.Where(live => live.Failure.Length > 0)];

    public StudyOutput Conclude() =>
        new(
            [
                new ForecastTable(design).Of(Made),
                new CsvTable(
                    "contributions.csv",
                    "target,horizon,origin,method,predictor,group,lag,coefficient,contribution",
                    Made.SelectMany(live => live.Terms, Row)
                ),
                _windows.Gaps(design),
                DataWarnings.Codes(design),
            ],
            Exhibits,
            [("forecasts", Made.Length), ("failed_fits", Failed.Length)],
            [.. Warnings()],
            Made.Length > 0 ? null
                : Failed is [var first, ..]
                    ? $"All {Figures.Count(Failed.Length, "fit")} failed: {FailureText.Cause(first.Failure)}."
                : LiveDesign.NothingFitted(design)
        )
        {
            Page = new ForecastPage(design, Made).Build(Exhibits),
        };

    private IEnumerable<string> Warnings()
    {
        foreach (IGrouping<string, LiveForecast> alike in Failed.GroupBy(live => FailureText.Cause(live.Failure)))
        {
            string cases = Figures.Some([.. alike.Select(live => $"{live.Method} at h = {live.Horizon}").Distinct()]);
            yield return $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({cases})."
                + FailureText.Detail(alike.First().Failure);
        }
        IEnumerable<string> withoutInterval =
            from level in design.Levels
            from live in Made
            where !live.HasInterval(level)
            select $"Some forecasts have no interval: {live.WhyNoInterval(level)}";
        foreach (string warning in withoutInterval.Take(1))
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
