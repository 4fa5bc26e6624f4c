using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>The tables that a forecast prints: each target in full, or the longest horizon of many.</summary>
internal static class ForecastExhibits
{
    private const int MostTargetsInFull = 3,
        TopPredictors = 4;

    public static IEnumerable<Exhibit> For(ForecastDesign design, LiveForecast[] forecasts)
    {
        IEnumerable<Exhibit> exhibits =
            design.Targets.Length > MostTargetsInFull
                ?
                [
                    Forecasts(
                        design,
                        $"Forecasts at h = {design.Horizons[^1]}",
                        Array.FindAll(forecasts, live => live.Horizon == design.Horizons[^1])
                    ),
                ]
                : forecasts
                    .GroupBy(live => live.Target)
                    .SelectMany(target =>
                        new[]
                        {
                            Forecasts(design, Heading(design, target.First()), [.. target]),
                            Predictors(design, [.. target]),
                        }
                    );
        return exhibits.Where(exhibit => exhibit.Rows.Count > 0);
    }

    /// <summary>A figure with its interval, if it has one.</summary>
    public static string Range(
        LiveForecast live,
        int percent,
        Func<double, int, double> convert,
        Func<double?, string> show
    )
    {
        (double lower, double upper) = live.Interval(percent);
        double value = convert(live.Value, live.Horizon);
        return double.IsNaN(value)
            ? ""
            : show(value)
                + (
                    double.IsNaN(lower)
                        ? ""
                        : $" ({show(convert(lower, live.Horizon))} to {show(convert(upper, live.Horizon))})"
                );
    }

    public static string Rate(double? value) => Figures.Fixed(value, 1);

    public static string Size(double? value) => Figures.Significant(value);

    private static string Heading(ForecastDesign design, LiveForecast first) =>
        $"{design.Series[first.Target].Name}, from {Figures.Significant(design.Series[first.Target].Levels[first.Origin])} in {design.Timeline.Label(first.Origin)}";

    private static Exhibit Forecasts(ForecastDesign design, string title, LiveForecast[] forecasts)
    {
        bool many = design.Targets.Length > MostTargetsInFull;
        (string Heading, Func<LiveForecast, string> Cell)[] columns =
        [
            ("target", live => many ? design.Series[live.Target].Name : ""),
            ("date", live => design.Timeline.Label(live.Origin + live.Horizon)),
            ("method", live => live.Method),
            ("forecast", live =>
                double.IsNaN(live.Units.Level(0, live.Horizon))
                    ? Range(live, design.Level, (value, _) => value, Size)
                    : ""
            ),
            ("level", live => Range(live, design.Level, live.Units.Level, Size)),
            ("growth, % a year", live => Range(live, design.Level, live.Units.Growth, Rate)),
            ("% on a year before", live => Range(live, design.Level, live.Units.YearOnYear, Rate)),
            ("past RMSFE / ar", live => Figures.Fixed(live.RelativeRmsfe, 2)),
        ];
        columns = Array.FindAll(columns, column => forecasts.Any(live => column.Cell(live).Length > 0));
        return new Exhibit(
            title,
            [.. columns.Select(column => column.Heading)],
            [.. forecasts.Select(string[] (live) => [.. columns.Select(column => column.Cell(live))])],
            Labels: many ? 3 : 2,
            Note: forecasts.All(live => !live.HasInterval(design.Level))
                ? ""
                : $"In brackets, {design.Level}% intervals from the method's own past errors."
        );
    }

    private static Exhibit Predictors(ForecastDesign design, LiveForecast[] forecasts) =>
        new(
            $"{design.Series[forecasts[0].Target].Name}: the predictors that move the forecast most",
            ["date", "method", "predictors, with their contributions"],
            [
                .. forecasts
                    .Where(live => live.Terms.Count > 0)
                    .Select(
                        string[] (live) =>
                            [
                                design.Timeline.Label(live.Origin + live.Horizon),
                                live.Method,
                                Figures.Some(
                                    [
                                        .. live.Terms.Select(term =>
                                            $"{design.Series[term.Series].Name}{(term.Lag > 0 ? $" (lag {term.Lag})" : "")} {(term.Contribution > 0 ? "+" : "")}{Figures.Significant(term.Contribution, 2)}"
                                        ),
                                    ],
                                    TopPredictors
                                ),
                            ]
                    ),
            ],
            Labels: 3,
            Note: "In the target's transformed units, against a predictor at its mean."
        );
}
