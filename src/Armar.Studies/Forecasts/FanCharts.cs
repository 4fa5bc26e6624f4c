using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's charts.</summary>
internal sealed class FanCharts(LiveDesign design)
{
    private const int FewestPast = 24;

    /// <summary>A scenario's fan shows less of the past, so that it can be told from the baseline.</summary>
    private const int PastPerHorizon = 4;

    private IEnumerable<int> Levels =>
        design.Levels.Length > 1
            ? design.Levels.Order()
            : WantedFigures.InnerLevels.Where(percent => percent < design.Level).Append(design.Level);

    /// <summary>The chart of what people quote comes first.</summary>
    /// <param name="path">One method's forecasts of one target, by horizon.</param>
    public IEnumerable<LineChart> Of(LiveForecast[] path)
    {
        List<MeasureKind?> kinds = [];
        if (path[0].Outlook.IsQuotedAsGrowth)
            kinds.Add(MeasureKind.YearOnYear);
        if (design.Timeline.Frequency == Frequency.Quarterly)
            kinds.AddRange(MeasureKind.AnnualisedGrowth, MeasureKind.QuarterOnQuarter);
        kinds.Add(MeasureKind.Level);
        kinds.RemoveAll(kind => !path.Any(live => live.Quote(kind).Exists));
        return kinds.DefaultIfEmpty().Select(kind => Fan(path, kind, Subject(path[0].Outlook), PastPerHorizon));
    }

    /// <summary>
    /// A fan under each scenario, with the baseline in it, and then their differences from the baseline.
    /// </summary>
    /// <param name="scenarios">Of one target, by one method.</param>
    public IEnumerable<LineChart> Of(ScenarioPath[] scenarios)
    {
        MeasureKind? kind = scenarios[0].Kind;
        string subject = Subject(scenarios[0].Outlook);
        foreach (ScenarioPath path in scenarios.Where(path => path.Assumed.Any(live => live.Quote(kind).Exists)))
        {
            LineChart fan = Fan(
                path.Assumed,
                kind,
                $"{subject} under {path.Outlook.ScenarioInWords}",
                pastPerHorizon: 1
            );
            LiveForecast[] known = Array.FindAll(path.Baseline, live => live.Quote(kind).Exists);
            var baseline = new Curve(
                ForecastScenario.Baseline,
                [path.Outlook.Origin, .. Rows(known)],
                [Observed(path.Outlook, kind, path.Outlook.Origin), .. known.Select(live => live.Quote(kind).Value)],
                Curve.Grey
            );
            yield return fan with
            {
                Curves =
                [
                    fan.Curves[0],
                    baseline,
                    fan.Curves[1] with
                    {
                        Name = path.Outlook.ScenarioName,
                        HasMarkers = known.Length == 1,
                    },
                ],
            };
        }

        foreach (ScenarioPath[] some in scenarios.Chunk(Curve.Pens))
        {
            yield return new LineChart(
                $"difference {subject}",
                $"{subject}: the difference from the baseline",
                [.. some.Select(Difference)]
            )
            {
                Dates = design.Timeline,
                Levels = [0],
                YLabel =
                    kind == MeasureKind.YearOnYear
                        ? "points of growth on a year before"
                        : Unit(scenarios[0].Outlook, kind),
            };
        }
    }

    /// <summary>Today's forecasts, with the earlier round's beside them from where those began.</summary>
    public LineChart BothRounds(LiveForecast[] path, MeasureKind kind, EarlierRound earlier, string subject)
    {
        Outlook outlook = path[0].Outlook;
        LineChart fan = Fan(path, kind, subject, pastPerHorizon: 1);
        (double Row, double Value)[] points =
        [
            .. from row in Enumerable.Range(earlier.Origin + 1, ScenarioReader.MostStepsAhead)
            let forecast = earlier.Find(outlook.Target, outlook.Method, outlook.ScenarioName, row)
            let value = ForecastChanges.FigureOf(forecast, kind)
            where double.IsFinite(value)
            select ((double)row, value),
        ];
        var before = new Curve(
            $"before, from {design.Timeline.Label(earlier.Origin)}",
            [.. points.Select(point => point.Row)],
            [.. points.Select(point => point.Value)],
            Pen: 1,
            HasMarkers: true
        );
        Curve now = fan.Curves[1] with { Name = $"now, from {design.Timeline.Label(outlook.Origin)}" };
        return fan with
        {
            Name = $"both rounds {subject}",
            Title = $"{subject}: both rounds",
            Curves = [fan.Curves[0], before, now],

            // Within the outer intervals, the two rounds could hardly be told apart.
            Bands = [.. fan.Bands.TakeLast(1)],
        };
    }

    private static Curve Difference(ScenarioPath path, int pen) =>
        new(
            path.Outlook.ScenarioName,
            [path.Outlook.Origin, .. Rows(path.Assumed)],
            [0, .. Enumerable.Range(0, path.Assumed.Length).Select(path.Difference)],
            pen,
            HasMarkers: true
        );

    private static IEnumerable<double> Rows(LiveForecast[] path) =>
        path.Select(live => (double)live.Origin + live.Horizon);

    private static string Subject(Outlook outlook) => $"{outlook.Name} by {outlook.MethodName}";

    private static double Observed(Outlook outlook, MeasureKind? kind, int row) =>
        kind is { } figure ? outlook.Figures.Observed(figure, row) : double.NaN;

    private static string Unit(Outlook outlook, MeasureKind? kind) =>
        kind switch
        {
            null => "transformed units",
            MeasureKind.Level => $"{outlook.Name}, in the data's units",
            { } figure => Measure.Heading(figure),
        };

    /// <summary>The fan opens from the latest observation. Some forecast must determine the figure.</summary>
    private LineChart Fan(LiveForecast[] path, MeasureKind? kind, string subject, int pastPerHorizon)
    {
        LiveForecast[] known = Array.FindAll(path, live => live.Quote(kind).Exists);
        Outlook outlook = path[0].Outlook;
        int origin = outlook.Origin;
        int first = Math.Max(0, origin - Math.Max(FewestPast, pastPerHorizon * known[^1].Horizon));
        (int Row, double Value)[] history =
        [
            .. Enumerable.Range(first, origin - first + 1).Select(row => (row, Observed(outlook, kind, row))),
        ];
        double latest = history[^1].Value;
        FanPoint[] points = [new(origin, latest, _ => (latest, latest)), .. known.Select(Point)];
        IEnumerable<int> levels = Levels.Where(percent => known.Any(live => live.HasInterval(percent)));
        string title = $"{subject}: {Measure.InWords(kind)}";
        return LineChart.Fan(title, design.Timeline, history, points, levels) with
        {
            Name = $"fan {title}",
            YLabel = Unit(outlook, kind),
        };

        FanPoint Point(LiveForecast live) =>
            new(origin + live.Horizon, live.Quote(kind).Value, percent =>
                (live.Quote(kind, percent).Lower, live.Quote(kind, percent).Upper)
            );
    }
}
