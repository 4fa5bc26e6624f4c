using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>The tables that a forecast writes only when asked: quantiles, probabilities and paths.</summary>
/// <param name="design">The study.</param>
/// <param name="wanted">What was asked for.</param>
/// <param name="forecasts">Those of the baseline, and then of each scenario.</param>
internal sealed class DistributionTables(LiveDesign design, WantedFigures wanted, LiveForecast[] forecasts)
{
    private const string ProbabilitiesFile = "probabilities.csv";
    private const string PathsFile = "paths.parquet";

    public static IEnumerable<string> Files => [QuantileRow.File, ProbabilitiesFile, PathsFile];

    /// <summary>By scenario, event, method and date.</summary>
    public EventProbability[] Probabilities =>
        field ??= [
            .. from one in wanted.Events
            from alike in forecasts.Where(live => live.Target == one.Target).GroupBy(live => live.Outlook)
            orderby alike.Key.Scenario
            let paths = alike.Key.Sample()
            from live in alike
            select new EventProbability(one, live, Probability(one, live, paths)),
        ];

    /// <summary>The outlooks whose paths stand side by side: those of one method under one scenario.</summary>
    private IEnumerable<LiveForecast[]> Joint =>
        forecasts.GroupBy(live => (live.Outlook.Scenario, live.Method), (_, alike) => alike.ToArray());

    public IEnumerable<Table> Tables()
    {
        if (wanted.Quantiles.Length > 0)
            yield return QuantilesTable();
        if (wanted.Events.Length > 0)
            yield return ProbabilitiesTable();
        if (wanted.Paths is not null)
            yield return PathsTable();
    }

    public IEnumerable<Warning> Warnings() => [.. MissingQuantiles(), .. MissingProbabilities(), .. FewPaths()];

    private static double Probability(ForecastEvent one, LiveForecast live, ForecastPaths paths)
    {
        if (one.Kind is not { } kind)
            return one.ShareOf(paths.Forecasts(live.Horizon));
        Measure measure = live.Units.At(kind, live.Horizon);
        double[] figures = Array.ConvertAll(measure.Of(paths), live.Outlook.Limits(measure).Clamp);
        return live.Quote(kind).Exists ? one.ShareOf(figures) : double.NaN;
    }

    private Table QuantilesTable()
    {
        MeasureKind?[] kinds = [null, .. Enum.GetValues<MeasureKind>()];
        var rows =
            from live in forecasts
            from kind in kinds
            where kind is null || live.Quote(kind.Value).Exists
            let name = Measure.NameOf(kind)
            from probability in wanted.Quantiles
            select (live, new QuantileRow(name, probability, live.Quantile(kind, probability)));
        return new Columns<(LiveForecast Live, QuantileRow Quantile)>()
            .Include(ForecastTables.Subject(design), row => row.Live)
            .Include(QuantileRow.Columns, row => row.Quantile)
            .Include(ForecastTables.Scenario(design), row => row.Live.Outlook)
            .ToTable(QuantileRow.File, rows);
    }

    private Table ProbabilitiesTable() =>
        new Columns<EventProbability>()
            .Text("event", row => row.Event.Name)
            .Date("date", row => row.Forecast.Date)
            .Text("method", row => row.Forecast.Method)
            .Number("probability", row => row.Value)
            .Include(ForecastTables.Scenario(design), row => row.Forecast.Outlook)
            .ToTable(ProbabilitiesFile, Probabilities);

    private Table PathsTable() =>
        new Columns<PathsRow>()
            .Whole("draw", row => row.Draw + 1)
            .Date("date", row => row.Date)
            .Text("method", row => row.First.MethodName)
            .ForEach(design.Targets.Index(), (columns, target) =>
                columns.Number(ColumnOf(target.Item), row => row.Levels[target.Index]?[row.Draw])
            )
            .Include(ForecastTables.Scenario(design), row => row.First)
            .ToTable(PathsFile, Joint.SelectMany(PathsRows));

    /// <summary>A target may be called as one of the table's own columns is.</summary>
    private string ColumnOf(int target)
    {
        string name = design.Series[target].Name;
        if (name is not ("draw" or "date" or "method" or "scenario"))
            return name;
        while (design.TargetNames.Contains(name))
            name += "_level";
        return name;
    }

    /// <summary>A target that is observed at a date when another is forecast has its observed level there.</summary>
    private IEnumerable<PathsRow> PathsRows(LiveForecast[] joint)
    {
        Dictionary<int, ForecastPaths> paths = joint
            .DistinctBy(live => live.Target)
            .ToDictionary(live => live.Target, live => live.Outlook.Sample(wanted.Paths!.Value));
        PathsRow[] dates =
        [
            .. from row in joint.Select(live => live.Origin + live.Horizon).Distinct().Order()
            let levels = Array.ConvertAll(design.Targets, target =>
                paths.TryGetValue(target, out ForecastPaths? own) && !own.IsMissing(row) ? own.Levels(row) : null
            )
            select new PathsRow(0, design.Timeline.Label(row), joint[0].Outlook, levels),
        ];
        int count = Math.Min(wanted.Paths!.Value, paths.Values.Min(own => own.Count));
        return Enumerable.Range(0, count).SelectMany(_ => dates, (draw, date) => date with { Draw = draw });
    }

    private IEnumerable<Warning> MissingQuantiles()
    {
        (LiveForecast Live, double Probability)[] missing =
        [
            .. from live in forecasts
            from probability in wanted.Quantiles
            where double.IsNaN(live.Quantile(null, probability))
            select (live, probability),
        ];
        return Warning.About(WarningCode.NoQuantiles, missing.Select(one => one.Live.Name), targets =>
        {
            (LiveForecast live, double probability) = missing[0];
            int percent = (int)Math.Ceiling(TrackQuantiles.LevelOf(probability));
            string reason =
                percent > 99 && live.HasInterval(99)
                    ? $"without draws, {live.Method} has none beyond 0.005 and 0.995."
                    : live.WhyNoInterval(Math.Min(percent, 99));
            string which = probability.ToString(CultureInfo.InvariantCulture);
            return $"Some quantiles of {targets} are missing, such as {which} for {live.Date}: {reason}";
        });
    }

    private IEnumerable<Warning> MissingProbabilities()
    {
        EventProbability[] missing = Array.FindAll(Probabilities, one => double.IsNaN(one.Value));
        return Warning.About(WarningCode.NoProbabilities, missing.Select(one => one.Event.Name), events =>
        {
            LiveForecast live = missing[0].Forecast;
            string reason =
                missing[0].Event.Kind is { } kind && !live.Quote(kind).Exists
                    ? $"{live.Quote(kind).Note}."
                    : WhyNoPaths(live);
            return $"Some probabilities of {events} are missing, such as that for {live.Date}: {reason}";
        });
    }

    private string WhyNoPaths(LiveForecast live) =>
        live.HasInterval(design.Level)
            ? $"{live.Method} has too few past errors to make paths from. {design.AdviceForMoreErrors}"
            : live.WhyNoInterval(design.Level);

    private IEnumerable<Warning> FewPaths()
    {
        if (wanted.Paths is not { } count)
            return [];
        Outlook[] few =
        [
            .. forecasts.Select(live => live.Outlook).Where(one => one.OwnDraws > 0 && one.OwnDraws < count),
        ];
        LiveForecast[] blank =
        [
            .. from alike in forecasts.GroupBy(live => live.Outlook)
            let paths = alike.Key.Sample()
            from live in alike
            where double.IsNaN(paths.Levels(live.Origin + live.Horizon)[0])
            select live,
        ];
        return
        [
            .. Warning.About(WarningCode.FewPaths, few.Select(one => one.MethodName), methods =>
                $"{PathsFile} has {Figures.Count(few.Min(one => one.OwnDraws), "path")} of {methods}, which drew no "
                + $"more. For the rest, add --draws {count}, or have your own method return as many."
            ),
            .. Warning.About(WarningCode.FewPaths, blank.Select(live => live.Name), targets =>
                $"{PathsFile} has no levels of {targets} at some dates, such as {blank[0].Date}: "
                + (blank[0].Quote(MeasureKind.Level) is { Exists: false } none ? $"{none.Note}." : WhyNoPaths(blank[0]))
            ),
        ];
    }

    /// <param name="Draw">From zero.</param>
    /// <param name="Date">Its label.</param>
    /// <param name="First">Names the method and the scenario.</param>
    /// <param name="Levels">By target and draw.</param>
    private readonly record struct PathsRow(int Draw, string Date, Outlook First, double[]?[] Levels);
}
