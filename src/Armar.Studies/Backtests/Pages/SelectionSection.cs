using Armar.Studies.Judging;
using Armar.Studies.Pages;
using Armar.Studies.Reports;

namespace Armar.Studies.Backtests;

/// <summary>Which predictors the methods chose, how many, and when.</summary>
internal sealed class SelectionSection(BacktestSummary summary, ForecastCharts charts)
{
    private const int TopPredictors = 10, MostGroups = 20;

    /// <summary>The paper sets its method beside the LASSO with lags.</summary>
    private static readonly string[] Preferred = [VerdictExhibits.Proposal, "lasso-y"];

    private readonly Judgement _judgement = summary.Accuracy.Judgement;

    public Section Build()
    {
        string[] selecting = [.. summary.Design.Methods.Where(method => method.Selects).Select(method => method.Name)];
        string[] compared = [.. Preferred.Concat(charts.Drawn).Concat(selecting).Intersect(selecting).Take(2)];
        Verdict[] verdicts = Array.FindAll(_judgement.Charted, verdict => verdict.Accuracy.Any(row => row.MeanSelected > 0));
        return new Section("Predictors",
        [
            .. verdicts.SelectMany(verdict => Maps(verdict, compared)),
            .. verdicts.Select(verdict => Sizes(verdict, compared)).Where(chart => chart.Curves.Count > 0),
            .. verdicts.Select(verdict => Favourites(verdict, compared)).Where(table => table.Rows.Count > 0),
        ]);
    }

    private List<HeatMap> Maps(Verdict verdict, string[] methods)
    {
        bool byGroup = summary.Selection.HasGroups;
        int origins = Array.FindLastIndex(verdict.Contest.Actuals, double.IsFinite) + 1;
        List<HeatMap> maps = [];
        int most = 0;
        foreach (string method in methods)
        {
            List<(string, double[])> rows = [];
            foreach ((string label, double[] counts) in summary.Selection.OverTime(verdict.Contest, method, byGroup ? MostGroups : TopPredictors))
            {
                rows.Add((label, counts[..origins]));
                Array.ForEach(counts[..origins], count => most = count > most ? (int)count : most);
            }

            if (rows.Count == 0)
                continue;
            maps.Add(new HeatMap($"{Wording.File("selection", verdict)} {method}", $"{Wording.Subject(verdict, _judgement.Rules)}: what {method} selected", rows, summary.Design.FirstOrigin, 0)
            {
                Dates = summary.Design.Timeline,
                XLabel = "origin",
                Note = (byGroup ? "The number of predictors selected from each group." : "When its favourite predictors were selected. With --groups, this shows groups of predictors.")
                    + (rows[0].Item2.Contains(double.NaN) ? " Grey is where there is no forecast." : ""),
            });
        }

        return maps.ConvertAll(map => map with { Most = most });
    }

    private LineChart Sizes(Verdict verdict, string[] methods)
    {
        (Contest contest, int[] common) = (verdict.Contest, verdict.Common);
        IEnumerable<Curve> curves = charts.Rivals(verdict).Where(rival => methods.Contains(contest.Methods[rival.Method])).Select(rival => ForecastCharts.Line(
            contest, $"{contest.Methods[rival.Method]} ({Figures.Fixed(verdict.Accuracy[rival.Method].MeanSelected, 1)})", rival.Pen, common, k => contest.Selected[rival.Method][common[k]], -contest.Horizon));
        return new LineChart(Wording.File("model size", verdict), $"{Wording.Subject(verdict, _judgement.Rules)}: model size", [.. curves])
        {
            Dates = summary.Design.Timeline,
            XLabel = "origin",
            YLabel = "predictors selected",
            Note = "The mean is in brackets. Lags of the target do not count.",
        };
    }

    private PageTable Favourites(Verdict verdict, string[] methods)
    {
        SelectionRow[][] all = [.. methods.Select(method => summary.Selection.Favourites(verdict.Contest, method).ToArray()).Where(own => own.Length > 0)];
        bool byGroup = summary.Selection.HasGroups;
        IEnumerable<Entry[]> rows = all.SelectMany(own => own.Take(TopPredictors)).DistinctBy(row => row.Predictor).Select(Entry[] (row) =>
        [
            row.Predictor,
            .. byGroup ? [row.Group] : Array.Empty<Entry>(),
            .. all.Select(own => new Entry(Figures.Percent(Array.Find(own, other => other.Predictor == row.Predictor)?.Frequency ?? 0))),
        ]);
        return new PageTable(
            Wording.File("predictors", verdict),
            $"{Wording.Subject(verdict, _judgement.Rules)}: the predictors selected most often",
            ["predictor", .. byGroup ? ["group"] : Array.Empty<string>(), .. all.Select(own => own[0].Method)],
            [.. rows])
        {
            Labels = byGroup ? 2 : 1,
            Note = $"The share of all origins, for each method's top {TopPredictors}. selection.csv has every method and predictor.",
        };
    }
}
