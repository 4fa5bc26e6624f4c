using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Comparisons;

/// <summary>One forecast of a track record.</summary>
internal sealed record ListedForecast(ForecastCase Case, Occasion Occasion, string Method)
{
    public GivenForecast Given => Occasion.Forecasts[Method];

    public double Actual => Occasion.HasOutcome ? Occasion.Outcome : double.NaN;

    /// <summary>Its main interval, which is a run's lower and upper; null if it has none.</summary>
    public (double Level, double Lower, double Upper)? Interval =>
        (Given.File.Run?.Levels[0] ?? Given.Column.Bounds.FirstOrDefault()?.Level) is { } level
        && Given.Interval(level) is var (lower, upper)
            ? (level, lower, upper)
            : null;

    /// <summary>Null if it cannot be shown with its outcome as it was published.</summary>
    public QuotedFigure? Quoted =>
        Occasion.Quoted.GetValueOrDefault(Method) is { } figure && double.IsNaN(figure.Outcome) == double.IsNaN(Actual)
            ? figure
            : null;

    public bool IsInside => Interval?.Lower <= Actual && Actual <= Interval?.Upper;
}

/// <summary>A track record's forecasts: those that are scored, and those that are still open.</summary>
internal sealed class RecordTables(ForecastPool pool, ComparedSets sets, string[] methods, Timeline timeline)
{
    public const string OpenFile = "open.csv";

    public static IEnumerable<string> Files => [SetForecast.File, OpenFile];

    public ListedForecast[] Scored =>
        field ??= [
            .. from set in sets.Sets
            let one = ForecastCase.Of(set)
            from date in set.Dates
            from listed in Listed(one, pool.Occasions[one][date])
            select listed,
        ];

    public ListedForecast[] Open => field ??= [.. sets.Open.SelectMany(one => Listed(one.Case, one.Occasion))];

    public IReadOnlyList<ForecastSet> Sets => sets.Sets;

    public string Date(ListedForecast row) => timeline.Label(row.Occasion.Date);

    public string Origin(ListedForecast row) =>
        row.Case.AsOf is { } asOf
            ? Periods.Label(Frequency.Monthly, timeline.Start(row.Occasion.Date + 1).AddMonths(asOf - 1))
            : timeline.Label(row.Occasion.Origin);

    public IEnumerable<Table> All() => [Table(SetForecast.File, Scored), Table(OpenFile, Open)];

    private IEnumerable<ListedForecast> Listed(ForecastCase one, Occasion occasion) =>
        methods.Where(occasion.Forecasts.ContainsKey).Select(method => new ListedForecast(one, occasion, method));

    private Table Table(string file, ListedForecast[] rows)
    {
        Columns<ListedForecast> columns = new Columns<ListedForecast>()
            .Text("target", row => row.Case.Target)
            .Whole("horizon", row => row.Case.Horizon)
            .Date("origin", Origin)
            .Date("date", Date)
            .Text("method", row => row.Method)
            .Number("forecast", row => row.Given.Value)
            .Number("actual", row => row.Actual)
            .Number("lower", row => row.Interval?.Lower)
            .Number("upper", row => row.Interval?.Upper)
            .Number("interval_level", row => row.Interval?.Level)
            .Text("source", row => row.Given.File.ShortName);
        bool hasNowcasts = pool.Occasions.Keys.Any(one => one.AsOf is not null);
        return (hasNowcasts ? columns.Whole("as_of", row => row.Case.AsOf) : columns).ToTable(file, rows);
    }
}
