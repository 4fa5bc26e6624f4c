using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's forecasts.csv and contributions.csv.</summary>
internal sealed class ForecastTables(LiveDesign design, IReadOnlyList<string> groups)
{
    private static readonly MeasureKind[] Periodic = [MeasureKind.Level, MeasureKind.Growth, MeasureKind.YearOnYear];
    private static readonly MeasureKind[] Calendar = [MeasureKind.QuarterOnQuarter, MeasureKind.CalendarYear];

    /// <summary>The columns that say what a row is about.</summary>
    public static Columns<LiveForecast> Subject(LiveDesign design) =>
        new Columns<LiveForecast>()
            .Text("target", row => row.Name)
            .Whole("horizon", row => row.Horizon)
            .Date("origin", row => design.Timeline.Label(row.Origin))
            .Date("date", row => row.Date)
            .Text("method", row => row.Method);

    /// <summary>The last column, which a study has only if it has scenarios.</summary>
    public static Columns<Outlook> Scenario(LiveDesign design) =>
        design.Scenarios.Count == 0 ? new() : new Columns<Outlook>().Text("scenario", outlook => outlook.ScenarioName);

    public Table Forecasts(IEnumerable<LiveForecast> forecasts) =>
        Subject(design)
            .Number("forecast", row => row.Value)
            .Number("actual", row => design.Actual(row.Target, row.Origin, row.Horizon))
            .Whole("selected", row => row.Selected)
            .Number("lower", row => row.Transformed.Lower)
            .Number("upper", row => row.Transformed.Upper)
            .ForEach(Periodic, WithFigure)
            .Whole("past_errors", row => row.IsBaseline ? row.PastErrors.Length : null)
            .Number("past_relative_rmsfe", row => row.IsBaseline ? row.RelativeRmsfe : null)
            .ForEach(Calendar, WithFigure)
            .Text("note", row => string.Join(' ', Notes(row)))
            .ForEach(design.Levels.Skip(1), (columns, level) =>
                columns
                    .Number($"lower_{level}", row => row.At(level).Lower)
                    .Number($"upper_{level}", row => row.At(level).Upper)
            )
            .ForEach(design.Levels.Skip(1), (columns, level) =>
                columns.ForEach([.. Periodic, .. Calendar], (earlier, kind) => WithInterval(earlier, kind, level))
            )
            .ForEach([MeasureKind.AnnualisedGrowth], WithFigure)
            .ForEach(design.Levels.Skip(1), (columns, level) =>
                WithInterval(columns, MeasureKind.AnnualisedGrowth, level)
            )
            .Include(Scenario(design), row => row.Outlook)
            .ToTable("forecasts.csv", forecasts);

    public Table Contributions(IEnumerable<LiveForecast> forecasts) =>
        new Columns<(LiveForecast Live, StoredTerm Term)>()
            .Text("target", row => row.Live.Name)
            .Whole("horizon", row => row.Live.Horizon)
            .Date("origin", row => design.Timeline.Label(row.Live.Origin))
            .Text("method", row => row.Live.Method)
            .Text("predictor", row => design.Series[row.Term.Series].Name)
            .Text("group", row => groups[row.Term.Series])
            .Whole("lag", row => row.Term.Lag)
            .Number("coefficient", row => row.Term.Coefficient)
            .Number("contribution", row => row.Term.Contribution)
            .ToTable("contributions.csv", forecasts.SelectMany(live => live.Terms, (live, term) => (live, term)));

    private static string Column(MeasureKind kind) => Measure.NameOf(kind);

    private static Columns<LiveForecast> WithInterval(Columns<LiveForecast> columns, MeasureKind kind, int level) =>
        columns
            .Number($"{Column(kind)}_lower_{level}", row => row.Quote(kind, level).Lower)
            .Number($"{Column(kind)}_upper_{level}", row => row.Quote(kind, level).Upper);

    private static Columns<LiveForecast> WithFigure(Columns<LiveForecast> columns, MeasureKind kind) =>
        columns
            .Number(Column(kind), row => row.Quote(kind).Value)
            .Number($"{Column(kind)}_lower", row => row.Quote(kind).Lower)
            .Number($"{Column(kind)}_upper", row => row.Quote(kind).Upper);

    /// <summary>Why cells are empty, each reason once, after the columns that it is about.</summary>
    private IEnumerable<string> Notes(LiveForecast live)
    {
        foreach (int level in design.Levels.Where(level => !live.HasInterval(level)))
            yield return $"{level}% intervals: {live.WhyNoInterval(level)}";
        foreach (
            IGrouping<string, MeasureKind> alike in Enum.GetValues<MeasureKind>().GroupBy(kind => live.Quote(kind).Note)
        )
        {
            // Notes stay as release 0.2 wrote them, so the later column is named only for a reason of its own.
            IEnumerable<MeasureKind> named = alike.Intersect([.. Periodic, .. Calendar]).DefaultIfEmpty(alike.First());
            if (alike.Key.Length > 0)
                yield return $"{string.Join(", ", named.Select(Column))}: {alike.Key}.";
        }
    }
}
