using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's report: the answer, fan charts and the printed tables.</summary>
internal sealed class ForecastPage(LiveDesign design, LiveForecast[] forecasts)
{
    private const int MostFans = 24;

    private const int FewestPast = 24;

    private readonly LiveForecast[][] _paths =
    [
        .. forecasts.GroupBy(live => (live.Target, live.Method), (_, path) => path.ToArray()),
    ];

    private IEnumerable<int> FanLevels =>
        design.Levels.Length > 1
            ? design.Levels.Order()
            : LiveForecast.InnerLevels.Where(percent => percent < design.Level).Append(design.Level);

    public Page Build(ForecastExhibits exhibits, SeriesGlossary glossary, Section importances)
    {
        Section[] sections =
        [
            new("Fan charts", [.. _paths.Take(MostFans).SelectMany(Fans)]),
            new("Tables", exhibits.All),
            importances,
            glossary.Section(exhibits.NamedSeries),
        ];
        return new Page([.. new ForecastAnswer(design).Paragraphs(_paths)], sections)
        {
            Subtitle = glossary.Subtitle,
            Command = RunReport.OnData("forecast study.toml --data FILE"),
        };
    }

    /// <summary>The chart of what people quote comes first.</summary>
    private IEnumerable<Block> Fans(LiveForecast[] path)
    {
        LiveForecast first = path[0];
        LineChart? Of(MeasureKind kind, string what, string unit)
        {
            Quotation Quote(LiveForecast live, int percent) => live.Units.Quote(kind, live.Horizon, percent);
            return Fan(path, what, unit, Quote, row => first.Units.Observed(kind, row));
        }

        List<LineChart?> fans = [];
        if (first.IsQuotedAsGrowth)
            fans.Add(Of(MeasureKind.YearOnYear, "percent change on a year before", "% on a year before"));
        if (design.Timeline.Frequency == Frequency.Quarterly)
        {
            fans.Add(
                Of(MeasureKind.QuarterOnQuarter, "percent change on the quarter before", "% on the quarter before")
            );
        }
        fans.Add(Of(MeasureKind.Level, "level", $"{first.Name}, in the data's units"));
        if (fans.TrueForAll(fan => fan is null))
        {
            fans.Add(
                Fan(path, "as transformed", "transformed units", (live, percent) => live.At(percent), _ => double.NaN)
            );
        }
        return fans.OfType<LineChart>();
    }

    /// <summary>
    /// Null if the forecasts do not determine this figure. The fan opens from the latest observation.
    /// </summary>
    private LineChart? Fan(
        LiveForecast[] path,
        string what,
        string unit,
        Func<LiveForecast, int, Quotation> quote,
        Func<int, double> observed
    )
    {
        LiveForecast[] known = Array.FindAll(path, live => quote(live, design.Level).Exists);
        if (known.Length == 0)
            return null;

        int origin = path[0].Origin;
        int first = Math.Max(0, origin - Math.Max(FewestPast, 4 * known[^1].Horizon));
        (int, double)[] history = [.. Enumerable.Range(first, origin - first + 1).Select(row => (row, observed(row)))];
        double latest = observed(origin);
        FanPoint[] points = [new(origin, latest, _ => (latest, latest)), .. known.Select(Point)];
        IEnumerable<int> levels = FanLevels.Where(percent => known.Any(live => live.HasInterval(percent)));
        string title = $"{path[0].Name} by {path[0].Method}: {what}";
        return LineChart.Fan(title, design.Timeline, history, points, levels) with
        {
            Name = $"fan {title}",
            YLabel = unit,
        };

        FanPoint Point(LiveForecast live) =>
            new(origin + live.Horizon, quote(live, design.Level).Value, percent =>
                (quote(live, percent).Lower, quote(live, percent).Upper)
            );
    }
}
