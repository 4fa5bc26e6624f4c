using System.Runtime.CompilerServices;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's tables.</summary>
internal sealed class BacktestTables(BacktestSummary summary)
{
    public const string PicksFile = "picks.csv";

    private readonly ForecastDesign _design = summary.Design;

    /// <summary>Each date's label is made once, as millions of rows may repeat it.</summary>
    private string[] Labels =>
        field ??= [
            .. Enumerable.Range(0, _design.LastOrigin + _design.Horizons[^1] + 1).Select(_design.Timeline.Label),
        ];

    private IEnumerable<ForecastSet> Sets => summary.Accuracy.ForecastSets;

    private IEnumerable<SetForecast> Made =>
        Sets.SelectMany(set => SetForecast.All(set, row => Labels[row], date => Labels[date - set.Horizon]));

    public IEnumerable<ForecastRow> Forecasts() =>
        from one in Made
        select new ForecastRow(
            one.Set.Target,
            one.Set.Horizon,
            one.Origin,
            one.Date,
            one.MethodName,
            one.Value,
            one.Actual,
            one.Selected
        )
        {
            Lower = one.Bounds(0).Lower,
            Upper = one.Bounds(0).Upper,
            KnownThrough = one.KnownThrough,
        };

    public IEnumerable<PickRow> Picks() =>
        from set in Sets
        from picks in set.Picks.OrderBy(picks => picks.Key)
        from pick in picks.Value.Index()
        where pick.Item >= 0
        select new PickRow(
            set.Target,
            set.Horizon,
            Origin(set, pick.Index),
            set.Methods[picks.Key],
            set.Methods[pick.Item]
        );

    public IEnumerable<Table> All() =>
        [
            SetForecast.Columns(_design.Levels).ToTable(SetForecast.File, Made),
            NaiveForecasts(),
            new Columns<PickRow>()
                .Text("target", row => row.Target)
                .Whole("horizon", row => row.Horizon)
                .Date("origin", row => row.Origin)
                .Text("method", row => row.Method)
                .Text("picked", row => row.Picked)
                .ToTable(PicksFile, Picks()),
            new Columns<SelectionRow>()
                .Text("target", row => row.Target)
                .Whole("horizon", row => row.Horizon)
                .Text("method", row => row.Method)
                .Text("predictor", row => row.Predictor)
                .Text("group", row => row.Group)
                .Number("frequency", row => row.Frequency)
                .ToTable("selection.csv", summary.Selection.ByPredictor()),
            new Columns<GroupSelectionRow>()
                .Text("target", row => row.Target)
                .Whole("horizon", row => row.Horizon)
                .Text("method", row => row.Method)
                .Text("group", row => row.Group)
                .Number("frequency", row => row.Frequency)
                .Number("mean_selected", row => row.MeanSelected)
                .ToTable("selection-groups.csv", summary.Selection.ByGroup()),
            new Columns<FilterRow>()
                .Date("origin", row => Labels[row.Origin])
                .Text("series", row => _design.Series[row.Series].Name)
                .Whole("p", row => row.P)
                .Whole("q", row => row.Q)
                .Number("log_likelihood", row => row.LogLikelihood)
                .Whole("window", row => row.Window)
                .ToTable("filters.csv", summary.Filters.Rows),
            summary.Importances.Table(),
            .. DataTables.For(_design, summary.Windows),
            FailedFit.Columns.ToTable(FailedFit.File, summary.Accuracy.Failures),
            .. summary.Accuracy.EvaluationResults.Tables(),
            .. summary.Quantiles.Tables(Made),
        ];

    private string Origin(ForecastSet set, int place) => Labels[set.Dates[place] - set.Horizon];

    private Table NaiveForecasts()
    {
        return new Columns<(ForecastSet Set, int Place)>()
            .Text("target", row => row.Set.Target)
            .Whole("horizon", row => row.Set.Horizon)
            .Date("origin", row => Origin(row.Set, row.Place))
            .Date("date", row => Labels[row.Set.Dates[row.Place]])
            .ForEach(NaiveBenchmarks.All.Index(), (columns, kind) =>
                columns.Number(kind.Item.Name, row => row.Set.Naive[kind.Index].Forecasts[row.Place])
            )
            .ToTable(EvaluationTables.NaiveForecastsFile, Sets.SelectMany(WithNaive));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(ForecastSet, int)> WithNaive(ForecastSet set)
    {
        List<(ForecastSet, int)> places = [];
        for (int place = 0; place < set.Actuals.Length; place++)
        {
            bool hasNaive = false;
            for (int k = 0; k < set.Naive.Count && !hasNaive; k++)
                hasNaive = double.IsFinite(set.Naive[k].Forecasts[place]);
            if (hasNaive)
                places.Add((set, place));
        }

        return places;
    }
}
