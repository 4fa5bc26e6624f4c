using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Backtests;

/// <summary>Which predictors the methods chose, how many, and when.</summary>
internal sealed class SelectionSection(BacktestSummary summary, ForecastCharts charts)
{
    private const int TopPredictors = 10;
    private const int MostGroups = 20;

    /// <summary>The paper sets its method beside the LASSO with lags.</summary>
    private static readonly string[] Preferred = [EvaluationExhibits.Proposal, "lasso-y"];

    private readonly EvaluationResults _results = summary.Accuracy.EvaluationResults;

    private string[] Selecting =>
        field ??= [.. summary.Design.Methods.Where(method => method.Selects).Select(method => method.Name)];

    /// <summary>The winners' predictors lead, with those of the method that did best over all cases first.</summary>
    public Section Build()
    {
        ForecastEvaluation[] evaluations =
        [
            .. _results.Charted.OrderBy(evaluation =>
                Array.Find(_results.Records, record => record.Method == Winner(evaluation))?.MeanRatio
            ),
        ];
        ForecastEvaluation[] selected = Array.FindAll(evaluations, evaluation =>
            evaluation.Accuracy.Any(row => row.MeanSelected > 0)
        );
        IEnumerable<Exhibit> tables = evaluations.SelectMany(evaluation =>
            selected.Contains(evaluation) ? [Movers(evaluation), Favourites(evaluation)] : new[] { Movers(evaluation) }
        );
        return new Section(
            "Predictors",
            [
                .. tables.Where(table => table.Rows.Count > 0),
                .. selected.SelectMany(Maps),
                .. selected.Select(Sizes).Where(chart => chart.Curves.Count > 0),
            ]
        );
    }

    private static string Winner(ForecastEvaluation evaluation) => evaluation.Methods[evaluation.Ranking[0]];

    /// <summary>
    /// The winner, and two methods to set beside it. A VAR selects only where it falls back, so one that gives
    /// importances is left out.
    /// </summary>
    private string[] Compared(ForecastEvaluation evaluation)
    {
        string[] selecting = Array.FindAll(Selecting, method => !Importances(evaluation, method).Any());
        IEnumerable<string> usual = Preferred.Concat(charts.Drawn).Concat(selecting).Intersect(selecting).Take(2);
        return [.. usual.Prepend(Winner(evaluation)).Intersect(selecting)];
    }

    private IEnumerable<ImportanceRow> Importances(ForecastEvaluation evaluation, string method) =>
        summary.Importances.Of(evaluation.Target, evaluation.Horizon, method);

    /// <summary>The importances of the best method that uses predictors; no rows if it selects them instead.</summary>
    private Exhibit Movers(ForecastEvaluation evaluation)
    {
        string best = evaluation
            .Ranking.Select(method => evaluation.Methods[method])
            .FirstOrDefault(
                method => Selecting.Contains(method) || Importances(evaluation, method).Any(),
                Winner(evaluation)
            );
        ImportanceRow[] rows = [.. Importances(evaluation, best).Take(TopPredictors)];
        Exhibit table = Exhibit.Of(
            $"{Wording.Subject(evaluation, _results.Rules)}: the predictors that matter most to {best}",
            rows,
            ("predictor", row => row.Predictor),
            ("description", row => Description(row.Predictor)),
            ("group", row => summary.Selection.HasGroups && row.Group != row.Predictor ? row.Group : ""),
            ("importance", row => Figures.Fixed(100 * row.Importance, 1))
        );
        return (table with { Labels = 3 }).WithoutEmptyColumns() with
        {
            Name = $"{Wording.File("predictors", evaluation)} {best}",
            Note = rows.Length > 0 ? summary.Importances.Note(best) : "",
        };
    }

    private List<HeatMap> Maps(ForecastEvaluation evaluation)
    {
        bool byGroup = summary.Selection.HasGroups;
        int origins = Array.FindLastIndex(evaluation.ForecastSet.Actuals, double.IsFinite) + 1;
        List<HeatMap> maps = [];
        int most = 0;
        foreach (string method in Compared(evaluation))
        {
            List<(string, double[])> rows = [];
            foreach (
                (string label, double[] counts) in summary.Selection.OverTime(
                    evaluation.ForecastSet,
                    method,
                    byGroup ? MostGroups : TopPredictors
                )
            )
            {
                rows.Add((label, counts[..origins]));
                Array.ForEach(counts[..origins], count => most = count > most ? (int)count : most);
            }

            if (rows.Count == 0)
                continue;
            maps.Add(
                new HeatMap(
                    $"{Wording.File("selection", evaluation)} {method}",
                    $"{Wording.Subject(evaluation, _results.Rules)}: what {method} selected",
                    rows,
                    summary.Design.FirstOrigin,
                    0
                )
                {
                    Dates = summary.Design.Timeline,
                    XLabel = "origin",
                    Note =
                        MapNote(byGroup)
                        + (rows[0].Item2.Contains(double.NaN) ? " Grey is where there is no forecast." : ""),
                }
            );
        }

        return maps.ConvertAll(map => map with { Most = most });
    }

    private static string MapNote(bool byGroup) =>
        byGroup
            ? "The number of predictors selected from each group."
            : "When its favourite predictors were selected. With --groups, this shows groups of predictors.";

    private LineChart Sizes(ForecastEvaluation evaluation)
    {
        string[] methods = Compared(evaluation);
        (ForecastSet forecastSet, int[] common) = (evaluation.ForecastSet, evaluation.Common);
        IEnumerable<Curve> curves = charts
            .Rivals(evaluation)
            .Where(rival => methods.Contains(forecastSet.Methods[rival.Method]))
            .Select(rival =>
                ForecastCharts.Line(
                    forecastSet,
                    $"{forecastSet.Methods[rival.Method]} "
                        + $"({Figures.Fixed(evaluation.Accuracy[rival.Method].MeanSelected, 1)})",
                    rival.Pen,
                    common,
                    k => forecastSet.Selected[rival.Method][common[k]],
                    -forecastSet.Horizon
                )
            );
        return new LineChart(
            Wording.File("model size", evaluation),
            $"{Wording.Subject(evaluation, _results.Rules)}: model size",
            [.. curves]
        )
        {
            Dates = summary.Design.Timeline,
            XLabel = "origin",
            YLabel = "predictors selected",
            Note = "The mean is in brackets. Lags of the target do not count.",
        };
    }

    private Exhibit Favourites(ForecastEvaluation evaluation)
    {
        SelectionRow[][] byMethod =
        [
            .. Compared(evaluation)
                .Select(method => summary.Selection.Favourites(evaluation.ForecastSet, method).ToArray())
                .Where(rows => rows.Length > 0),
        ];
        Exhibit table = Exhibit.Of(
            $"{Wording.Subject(evaluation, _results.Rules)}: the predictors selected most often",
            byMethod.SelectMany(rows => rows.Take(TopPredictors)).DistinctBy(row => row.Predictor),
            [
                ("predictor", row => row.Predictor),
                ("description", row => Description(row.Predictor)),
                ("group", row => summary.Selection.HasGroups ? row.Group : ""),
                .. byMethod.Select(Shares),
            ]
        );
        return (table with { Labels = 3 }).WithoutEmptyColumns() with
        {
            Name = Wording.File("predictors", evaluation),
            Note =
                $"The share of all origins, for each method's top {TopPredictors}. "
                + "selection.csv has every method and predictor.",
        };
    }

    /// <summary>A column of how often one method selected each row's predictor.</summary>
    private static (string, Func<SelectionRow, Entry>) Shares(SelectionRow[] rows) =>
        (rows[0].Method, row =>
            Figures.Percent(Array.Find(rows, one => one.Predictor == row.Predictor)?.Frequency ?? 0)
        );

    private string Description(string predictor) =>
        SeriesGlossary.Shortened(summary.Descriptions.GetValueOrDefault(predictor, ""));
}
