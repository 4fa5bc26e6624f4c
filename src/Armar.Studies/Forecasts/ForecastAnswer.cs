using Armar.Studies.Core;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>One method's forecasts of one target in a few sentences, with what people quote first.</summary>
/// <param name="design">The study.</param>
/// <param name="path">By horizon.</param>
internal sealed class ForecastAnswer(ForecastDesign design, LiveForecast[] path)
{
    private const int MostYears = 2;

    private LiveForecast Last => path[^1];

    public override string ToString() =>
        string.Join(' ', new[] { Headline(), Calendar(), Intervals(), Record() }.Where(text => text.Length > 0));

    private string Headline()
    {
        LiveForecast? yearly = Array.FindLast(path, live => live.Quote(MeasureKind.YearOnYear).Exists);
        if (Last.IsQuotedAsGrowth && yearly is not null)
        {
            string change = yearly.Quote(MeasureKind.YearOnYear).Show(MeasureKind.YearOnYear, "%");
            return $"{Last.Name} is forecast by {Last.Method} to change by {change} in the year to {yearly.Date}"
                + Against(MeasureKind.YearOnYear, latest => $"{Figures.Fixed(latest, 1)}% in the year to");
        }

        Quotation level = Last.Quote(MeasureKind.Level);
        return level.Exists
            ? $"{Last.Name} is forecast by {Last.Method} at {level.Show(MeasureKind.Level)} for {Last.Date}"
                + Against(MeasureKind.Level, latest => $"{Figures.Significant(latest)} in")
            : $"{Last.Name}, as transformed, is forecast by {Last.Method} at "
                + $"{Last.Transformed.Show(MeasureKind.Level)} for {Last.Date}.";
    }

    private string Against(MeasureKind kind, Func<double, string> describe)
    {
        double latest = Last.Units.Observed(kind, Last.Origin);
        return double.IsFinite(latest) ? $", against {describe(latest)} {design.Timeline.Label(Last.Origin)}." : ".";
    }

    /// <summary>The first quarter and the first calendar years that the horizons complete.</summary>
    private string Calendar()
    {
        IEnumerable<string> Phrases(MeasureKind kind, int most, Func<DateTime, string> period) =>
            path.Where(live => live.Ends(kind) && live.Quote(kind).Exists)
                .Take(most)
                .Select(live =>
                    $"{period(design.Timeline.Start(live.Origin + live.Horizon))} {live.Quote(kind).Show(kind, "%")}"
                );

        string[] phrases =
        [
            .. Phrases(MeasureKind.QuarterOnQuarter, 1, date =>
                $"{date.Year}-Q{(date.Month + 2) / 3} on the quarter before,"
            ),
            .. Phrases(MeasureKind.CalendarYear, MostYears, date => $"{date.Year} on {date.Year - 1},"),
        ];
        return phrases.Length > 0 && design.Timeline.PeriodsPerYear > 1
            ? $"By the calendar: {string.Join("; ", phrases)}."
            : "";
    }

    private string Intervals() =>
        path.Any(live => live.HasInterval(design.Level)) ? $"In brackets are {design.Level}% intervals." : "";

    private string Record() =>
        double.IsFinite(Last.RelativeRmsfe) && Last.Method != Methods.Method.Benchmark
            ? $"Over its last {Figures.Count(Last.PastErrors.Length, "forecast")} at h = {Last.Horizon}, its RMSFE was "
                + $"{Figures.Fixed(Last.RelativeRmsfe, 2)} times an autoregression's."
            : "";
}
