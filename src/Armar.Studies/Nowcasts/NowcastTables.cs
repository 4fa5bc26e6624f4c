using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's tables, apart from its scores and tests.</summary>
internal sealed class NowcastTables(NowcastDesign design, NowcastAggregator found, IReadOnlyList<string> groups)
{
    public const string PathFile = "path.csv";
    public const string NewsFile = "news.csv";

    public IEnumerable<NowcastRow> Rows =>
        from one in Made
        select new NowcastRow(one.Set.Target, one.Date, one.Set.Label!.Value, one.Origin, one.MethodName, one.Value)
        {
            Actual = double.IsNaN(one.Actual) ? null : one.Actual,
            Lower = one.Bounds(0).Lower,
            Upper = one.Bounds(0).Upper,
            KnownThrough = one.KnownThrough,
        };

    public IEnumerable<NewsRow> News => found.News.Where(news => news.Parts.Withheld == "").SelectMany(Parts);

    /// <summary>Each failed fit among the nowcasts that are shown.</summary>
    public IEnumerable<(FailedFit Fit, int AsOf)> Failures =>
        from made in found.Shown
        from forecast in made.Nowcast.Forecasts.Zip(design.Methods)
        where forecast.First.Failure.Length > 0
        let horizon = made.Nowcast.Date - made.Nowcast.KnownThrough
        let fit = new FailedFit(
            Name(made),
            horizon,
            Months.Label(made.Month),
            forecast.Second.Name,
            forecast.First.Failure
        )
        select (fit, AsOf(made));

    private IEnumerable<SetForecast> Made =>
        found.Histories.SelectMany(history =>
            SetForecast.All(history.Set, design.Timeline.Label, date =>
                Months.Label(design.Schedule.MonthOf(history.Case, date))
            )
        );

    public Table Forecasts() =>
        SetForecast.Columns(design.Levels).Whole("as_of", row => row.Set.Label!.Value).ToTable(SetForecast.File, Made);

    /// <summary>A combination that rests on past errors has no weights for the earlier months.</summary>
    public Table Path()
    {
        IEnumerable<(DatedNowcast, string, double)> rows =
            from made in found.Shown
            orderby Array.IndexOf(design.Targets, made.Nowcast.Target), made.Nowcast.Date
            from forecast in made.Nowcast.Forecasts.Zip(design.Methods)
            where forecast is { First.Failure: "", Second.Combination: not { UsesPastErrors: true } }
            select (made, forecast.Second.Name, forecast.First.Value);
        return new Columns<(DatedNowcast Made, string Method, double Forecast)>()
            .Text("target", row => Name(row.Made))
            .Date("date", row => design.Timeline.Label(row.Made.Nowcast.Date))
            .Date("origin", row => Months.Label(row.Made.Month))
            .Whole("as_of", row => AsOf(row.Made))
            .Text("method", row => row.Method)
            .Number("forecast", row => row.Forecast)
            .ToTable(PathFile, rows);
    }

    public Table NewsTable() =>
        new Columns<NewsRow>()
            .Text("target", row => row.Target)
            .Date("date", row => row.Date)
            .Text("method", row => row.Method)
            .Text("part", row => row.Part)
            .Text("series", row => row.Series)
            .Text("group", row => row.Group)
            .Number("impact", row => row.Impact)
            .ToTable(NewsFile, News);

    public IEnumerable<Table> OnData() =>
        [
            DataTables.Gaps(found.Windows, j => design.Series[j].Name, Months.Label),
            DataTables
                .Codes(j => design.Series[j], j => design.Publication.Lags[j])
                .Text("lag_source", LagSource)
                .Text("frequency", j => design.Series[j].Timeline.Cadence)
                .Text("aggregate", j => Aggregate(design.Series[j].Bridge))
                .ToTable(DataTables.CodesFile, design.Series.Select((_, j) => j)),
            new Columns<(FailedFit Fit, int AsOf)>()
                .Include(FailedFit.Columns, row => row.Fit)
                .Whole("as_of", row => row.AsOf)
                .ToTable(FailedFit.File, Failures),
        ];

    private static string Aggregate(Bridge bridge) =>
        bridge is { IsFiner: false, Rule: not Aggregation.None } ? "" : SettingTable.Spell(bridge.Rule);

    private string LagSource(int series) =>
        design.Publication.IsGiven[series] ? "given"
        : design.Series[series].Published.Vintages.Count > 0 ? "releases"
        : "edge";

    private string Name(DatedNowcast made) => design.Series[made.Nowcast.Target].Name;

    private int AsOf(DatedNowcast made) => made.Month - Months.LastOf(design.Timeline, made.Nowcast.Date);

    private IEnumerable<NewsRow> Parts(NowcastNews news)
    {
        string target = design.Series[news.Target].Name;
        var whole = new NewsRow(
            target,
            design.Timeline.Label(news.Date),
            design.Methods[design.Lead].Name,
            "",
            "",
            "",
            0
        );
        IEnumerable<NewsRow> Each(NewsPart part) =>
            from impact in news.Parts.Impacts
            where part.Size(impact) != 0
            orderby Math.Abs(part.Size(impact)) descending
            select whole with
            {
                Part = part.Name,
                Series = design.Series[impact.Series].Name,
                Group = groups[impact.Series],
                Impact = part.Size(impact),
            };
        return
        [
            whole with
            {
                Part = "earlier-nowcast",
                Impact = news.Parts.Before,
            },
            .. Each(NewsPart.NewValues),
            .. Each(NewsPart.Revisions),
            whole with
            {
                Part = NewsPart.Refitting,
                Impact = news.Parts.Refitting,
            },
        ];
    }
}
