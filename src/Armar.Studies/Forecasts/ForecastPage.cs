using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's report: the answer, fan charts and the printed tables.</summary>
internal sealed class ForecastPage(ForecastDesign design, LiveForecast[] forecasts)
{
    private const int MostFans = 24,
        MostAnswers = 3,
        FewestPast = 24;

    private readonly LiveForecast[][] _paths =
    [
        .. forecasts.GroupBy(live => (live.Target, live.Method), (_, path) => path.ToArray()),
    ];

    public Page Build(IEnumerable<Exhibit> exhibits) =>
        new(
            [
                .. _paths.Take(MostAnswers).Select(path => Answer(path[^1])),
                .. _paths.Length > MostAnswers ? ["forecasts.csv has every target and method."] : Array.Empty<string>(),
            ],
            [
                new Section("Fan charts", [.. _paths.Take(MostFans).SelectMany(Fans)]),
                new Section("Tables", [.. exhibits.Select(exhibit => PageTable.From(exhibit))]),
            ]
        )
        {
            Command = "armar forecast study.toml --data FILE, with any options that reading the data needed",
        };

    private string Answer(LiveForecast last)
    {
        (string name, string date) = (
            design.Series[last.Target].Name,
            design.Timeline.Label(last.Origin + last.Horizon)
        );
        string level = ForecastExhibits.Range(last, design.Level, last.Units.Level, ForecastExhibits.Size),
            growth = ForecastExhibits.Range(last, design.Level, last.Units.Growth, ForecastExhibits.Rate);
        string what =
            level.Length > 0
                ? $"{name} is forecast at {level}"
                : $"{name}, as transformed, is forecast at {ForecastExhibits.Range(last, design.Level, (value, _) => value, ForecastExhibits.Size)}";
        return $"{what} for {date} by {last.Method}{(growth.Length > 0 ? $", which is growth of {growth} percent a year from {design.Timeline.Label(last.Origin)}" : "")}."
            + (!last.HasInterval(design.Level) ? "" : $" In brackets is a {design.Level}% interval.")
            + (
                double.IsFinite(last.RelativeRmsfe)
                    ? $" Over its last {Figures.Count(last.PastErrors.Length, "forecast")} at this horizon, its RMSFE was {Figures.Fixed(last.RelativeRmsfe, 2)} times an autoregression's."
                    : ""
            );
    }

    private IEnumerable<Block> Fans(LiveForecast[] path)
    {
        OwnUnits units = path[0].Units;
        double[] levels = design.Series[path[0].Target].Levels;
        int year = design.Timeline.PeriodsPerYear;
        LineChart?[] fans =
        [
            Fan(path, "percent change on a year before", units.YearOnYear, row =>
                row >= year ? 100 * ((levels[row] / levels[row - year]) - 1) : double.NaN
            ),
            Fan(path, "level", units.Level, row => levels[row]),
        ];
        return fans.Any(fan => fan is not null)
            ? fans.OfType<LineChart>()
            : new[] { Fan(path, "as transformed", (value, _) => value, _ => double.NaN) }.OfType<LineChart>();
    }

    /// <summary>Null if the forecasts do not determine this figure. The fan opens from the latest observation.</summary>
    private LineChart? Fan(
        LiveForecast[] path,
        string what,
        Func<double, int, double> convert,
        Func<int, double> observed
    )
    {
        LiveForecast[] known = Array.FindAll(path, live => double.IsFinite(convert(live.Value, live.Horizon)));
        if (known.Length == 0)
            return null;
        int origin = path[0].Origin,
            first = Math.Max(0, origin - Math.Max(FewestPast, 4 * known[^1].Horizon));
        int[] past = [.. Enumerable.Range(first, origin - first + 1)];
        double[] ahead = [origin, .. known.Select(live => (double)origin + live.Horizon)];
        Band[] bands =
        [
            .. design.Levels.Length > 1
                ? Bands(design.Levels.Order())
                : Bands(LiveForecast.InnerLevels.Where(percent => percent < design.Level).Append(design.Level)),
        ];
        string title = $"{design.Series[path[0].Target].Name} by {path[0].Method}: {what}";
        return LineChart.Fan(
            $"fan {title}",
            title,
            design.Timeline,
            ([.. past.Select(row => (double)row)], [.. past.Select(observed)]),
            (ahead, Edge(live => live.Value)),
            bands
        );

        IEnumerable<Band> Bands(IEnumerable<int> levels) =>
            levels
                .Where(percent => known.Any(live => live.HasInterval(percent)))
                .Select(percent => new Band(
                    $"{percent}%",
                    ahead,
                    Edge(live => live.Interval(percent).Lower),
                    Edge(live => live.Interval(percent).Upper)
                ));

        double[] Edge(Func<LiveForecast, double> value) =>
            [observed(origin), .. known.Select(live => convert(value(live), live.Horizon))];
    }
}
