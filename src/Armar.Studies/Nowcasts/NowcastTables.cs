using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's own CSV files. Evaluation has the scores and tests.</summary>
internal sealed class NowcastTables(NowcastDesign design, NowcastAggregator found, IReadOnlyList<string> groups)
{
    public const string ForecastsFile = "forecasts.csv";
    public const string PathFile = "path.csv";
    public const string NewsFile = "news.csv";

    public static IEnumerable<string> OnDataFiles => ["gaps.csv", "codes.csv", "failures.csv"];

    public IEnumerable<NowcastRow> Rows => Made().Select(made => Row(made.History, made.Method, made.Place));

    public IEnumerable<NewsRow> News => found.News.Where(news => news.Parts.Withheld == "").SelectMany(Parts);

    /// <summary>Each failed fit among the nowcasts that are shown.</summary>
    public IEnumerable<(DatedNowcast Made, string Method, string Reason)> Failures =>
        from made in found.Shown
        from forecast in made.Nowcast.Forecasts.Zip(design.Methods)
        where forecast.First.Failure.Length > 0
        select (made, forecast.Second.Name, forecast.First.Failure);

    public CsvTable Forecasts() =>
        new(
            ForecastsFile,
            "target,horizon,origin,date,method,forecast,actual,selected,lower,upper,known_through,mase_scale"
                + string.Concat(design.Levels.Skip(1).Select(level => $",lower_{level},upper_{level}"))
                + ",as_of",
            Made().Select(made => Cells(made.History, made.Method, made.Place))
        );

    /// <summary>A combination that rests on past errors has no weights for the earlier months.</summary>
    public CsvTable Path() =>
        new(
            PathFile,
            "target,date,origin,as_of,method,forecast",
            from made in found.Shown.OrderBy(made =>
                (Array.IndexOf(design.Targets, made.Nowcast.Target), made.Nowcast.Date)
            )
            from forecast in made.Nowcast.Forecasts.Zip(design.Methods)
            where forecast is { First.Failure: "", Second.Combination: not { UsesPastErrors: true } }
            select (Cell[])
                [
                    Name(made),
                    Date(made),
                    Months.Label(made.Month),
                    AsOf(made),
                    forecast.Second.Name,
                    forecast.First.Value,
                ]
        );

    public CsvTable NewsTable() =>
        new(
            NewsFile,
            "target,date,method,part,series,group,impact",
            News.Select(Cell[] (row) => [row.Target, row.Date, row.Method, row.Part, row.Series, row.Group, row.Impact])
        );

    /// <summary>The tables that <see cref="OnDataFiles"/> names.</summary>
    public IEnumerable<CsvTable> OnData() =>
        [
            found.Windows.Gaps(j => design.Series[j].Name, Months.Label),
            new(
                "codes.csv",
                "series,transform,source,publication_lag,lag_source,frequency,aggregate",
                design.Series.Select(Codes)
            ),
            new(
                "failures.csv",
                "target,horizon,origin,method,reason,as_of",
                from failure in Failures
                let made = failure.Made
                let horizon = made.Nowcast.Date - made.Nowcast.KnownThrough
                select (Cell[])
                    [Name(made), horizon, Months.Label(made.Month), failure.Method, failure.Reason, AsOf(made)]
            ),
        ];

    private string Name(DatedNowcast made) => design.Series[made.Nowcast.Target].Name;

    private string Date(DatedNowcast made) => design.Timeline.Label(made.Nowcast.Date);

    private int AsOf(DatedNowcast made) => made.Month - Months.LastOf(design.Timeline, made.Nowcast.Date);

    private Cell[] Codes(BridgedSeries series, int j) =>
        [
            series.Name,
            series.Latest.Transform.Code,
            SettingTable.Spell(series.Latest.Source),
            design.Publication.Lags[j],
            design.Publication.IsGiven[j] ? "given"
            : series.History.Vintages.Count > 0 ? "releases"
            : "edge",
            series.Timeline.Cadence,
            series.Bridge is { IsFiner: false, Rule: not Aggregation.None }
                ? ""
                : SettingTable.Spell(series.Bridge.Rule),
        ];

    private IEnumerable<(NowcastHistory History, int Method, int Place)> Made() =>
        from history in found.Histories
        from place in Enumerable.Range(0, history.Set.Dates.Length)
        from method in Enumerable.Range(0, design.Methods.Length)
        where !double.IsNaN(history.Set.Forecasts[method][place])
        select (history, method, place);

    private NowcastRow Row(NowcastHistory history, int method, int place)
    {
        ForecastSet set = history.Set;
        double forecast = set.Forecasts[method][place];
        (double lower, double upper) = set.Intervals[method][0].Bounds(place, forecast);
        string date = design.Timeline.Label(set.Dates[place]);
        string month = Months.Label(design.Schedule.MonthOf(history.Case, set.Dates[place]));
        return new NowcastRow(set.Target, date, history.Case.AsOf, month, set.Methods[method], forecast)
        {
            Actual = OrNull(set.Actuals[place]),
            Lower = OrNull(lower),
            Upper = OrNull(upper),
            KnownThrough = design.Timeline.Label(set.KnownThrough[place]),
        };

        static double? OrNull(double value) => double.IsNaN(value) ? null : value;
    }

    private Cell[] Cells(NowcastHistory history, int method, int place)
    {
        ForecastSet set = history.Set;
        NowcastRow row = Row(history, method, place);
        List<Cell> cells = [row.Target, set.Horizon, row.Origin, row.Date, row.Method, row.Forecast, row.Actual];
        cells.AddRange(set.Selected[method][place], row.Lower, row.Upper, row.KnownThrough, set.MaseScales![place]);
        foreach (
            (double lower, double upper) in set.Intervals[method]
                .Skip(1)
                .Select(level => level.Bounds(place, row.Forecast))
        )
        {
            cells.AddRange(lower, upper);
        }
        return [.. cells, row.AsOf];
    }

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
        IEnumerable<NewsRow> Each(string part, Func<StoredImpact, double> size) =>
            from impact in news.Parts.Impacts
            where size(impact) != 0
            orderby Math.Abs(size(impact)) descending
            select whole with
            {
                Part = part,
                Series = design.Series[impact.Series].Name,
                Group = groups[impact.Series],
                Impact = size(impact),
            };
        return
        [
            whole with
            {
                Part = "earlier-nowcast",
                Impact = news.Parts.Before,
            },
            .. Each("new-values", impact => impact.NewValues),
            .. Each("revisions", impact => impact.Revisions),
            whole with
            {
                Part = "refitting",
                Impact = news.Parts.Refitting,
            },
        ];
    }
}
