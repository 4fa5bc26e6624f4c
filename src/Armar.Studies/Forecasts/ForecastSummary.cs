using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Formats;
using Armar.Studies.Reports;

namespace Armar.Studies.Forecasts;

/// <summary>Folds a forecast's results into its tables.</summary>
internal sealed class ForecastSummary(BacktestDesign design, IReadOnlyList<string> groups) : ISummary
{
    private readonly OutlookAggregator _outlooks = new(design);
    private readonly WindowAggregator _windows = new();

    public static IEnumerable<string> Files => ["forecasts.csv", "contributions.csv", "gaps.csv", "codes.csv"];

    public IReadOnlyList<IAggregator> Aggregators => [_outlooks, _windows];

    public Outlook[] Made => field ??= [.. _outlooks.Outlooks.Where(outlook => outlook.Failure.Length == 0)];

    private Exhibit[] Exhibits => field ??= [.. ForecastExhibits.For(design, Made)];

    private Outlook[] Failed => [.. _outlooks.Outlooks.Where(outlook => outlook.Failure.Length > 0)];

    public Findings Conclude() => new(
        [
            new Table("forecasts.csv", "target,horizon,origin,date,method,forecast,actual,selected,lower,upper,level,level_lower,level_upper,"
                + "growth,growth_lower,growth_upper,year_on_year,year_on_year_lower,year_on_year_upper,past_errors,past_relative_rmsfe", Made.Select(Row)),
            new Table("contributions.csv", "target,horizon,origin,method,predictor,group,lag,coefficient,contribution",
                Made.SelectMany(outlook => outlook.Terms, Row)),
            _windows.Gaps(design),
            DataWarnings.Codes(design),
        ],
        Exhibits,
        [("forecasts", Made.Length), ("failed_fits", Failed.Length)],
        [.. Warnings()],
        Made.Length > 0 ? null : Failed is [var first, ..] ? $"All {Figures.Count(Failed.Length, "fit")} failed: {first.Failure}." : LiveDesign.NothingFitted(design))
    {
        Page = new ForecastPage(design, Made).Build(Exhibits),
    };

    private IEnumerable<string> Warnings()
    {
        foreach (IGrouping<string, Outlook> alike in Failed.GroupBy(outlook => outlook.Failure))
            yield return $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({Figures.Some([.. alike.Select(outlook => $"{outlook.Method} at h = {outlook.Horizon}").Distinct()])}).";
        if (Array.Find(Made, outlook => double.IsNaN(outlook.HalfWidth(design.Level))) is { } bare)
        {
            int needed = Math.Max(PastErrors.NeededForInterval(bare.Horizon), (int)Math.Ceiling(design.Level / (100.0 - design.Level)));
            yield return $"Some forecasts have no interval: {design.Series[bare.Target].Name} has {Figures.Count(bare.PastErrors.Length, "past error")} at h = {bare.Horizon}, "
                + $"and needs {needed}. {(design.ErrorWindow < needed ? "Raise --error-window." : "A shorter --window leaves more.")}";
        }

        foreach (string warning in LiveDesign.Warnings(design, _outlooks.Outlooks.Select(outlook => outlook.Target)).Concat(DataWarnings.For(design, _windows)))
            yield return warning;
    }

    private Cell[] Row(Outlook outlook)
    {
        (int horizon, double half) = (outlook.Horizon, outlook.HalfWidth(design.Level));
        double[] three = [outlook.Value, outlook.Value - half, outlook.Value + half];
        return
        [
            design.Series[outlook.Target].Name, horizon, design.Timeline.Label(outlook.Origin), design.Timeline.Label(outlook.Origin + horizon), outlook.Method,
            outlook.Value, design.Actual(outlook.Target, outlook.Origin, horizon), outlook.Selected, three[1], three[2],
            .. three.Select(Cell (value) => outlook.Units.Level(value, horizon)),
            .. three.Select(Cell (value) => outlook.Units.Growth(value, horizon)),
            .. three.Select(Cell (value) => outlook.Units.YearOnYear(value, horizon)),
            outlook.PastErrors.Length, outlook.RelativeRmsfe,
        ];
    }

    private Cell[] Row(Outlook outlook, StoredTerm term) =>
    [
        design.Series[outlook.Target].Name, outlook.Horizon, design.Timeline.Label(outlook.Origin), outlook.Method,
        design.Series[term.Series].Name, groups[term.Series], term.Lag, term.Coefficient, term.Contribution,
    ];
}
