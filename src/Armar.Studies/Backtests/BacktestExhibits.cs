using Armar.Studies.Reports;

namespace Armar.Studies.Backtests;

/// <summary>The tables that a backtest prints: the paper's Table 3 for each target, or an overview of many.</summary>
internal static class BacktestExhibits
{
    private const int MostTargetsInFull = 3, MostHorizonsAcross = 3, TopPredictors = 5;
    private const string Proposal = "armar-lasso";

    public static IEnumerable<Exhibit> For(BacktestSummary summary)
    {
        Contest[] contests = [.. summary.Accuracy.Contests.Where(contest => !contest.IsEmpty)];
        if (summary.Design.Targets.Length > MostTargetsInFull)
            return contests.Length == 0 ? [] : Overview(summary);
        return contests.GroupBy(contest => contest.Target).SelectMany(target => target.Chunk(MostHorizonsAcross))
            .SelectMany(across => new[] { Accuracy(across), Pairs(across), Predictors(summary, across) })
            .Where(exhibit => exhibit.Rows.Count > 0);
    }

    private static Exhibit Accuracy(Contest[] contests) => new(
        $"{contests[0].Target}: root mean squared forecast error",
        ["method", .. contests.Select(contest => $"h = {contest.Horizon}")],
        [.. contests[0].Methods.Select(string[] (name, method) => [name, .. contests.Select(contest => Rmsfe(contest, method))])],
        Note: $"The best is in brackets. {string.Join(", ", contests.Select(contest => $"{contest.Shared(contest.Benchmark).Length} forecasts at h = {contest.Horizon}"))}.");

    private static string Rmsfe(Contest contest, int method)
    {
        double? own = contest.Accuracy(method).Rmsfe, best = Enumerable.Range(0, contest.Methods.Length).Min(rival => contest.Accuracy(rival).Rmsfe);
        return own is not null && own == best ? $"[{Figures.Significant(own)}]" : $"{Figures.Significant(own)} ";
    }

    private static Exhibit Pairs(Contest[] contests)
    {
        string[] names = contests[0].Methods;
        int proposal = Array.IndexOf(names, Proposal), benchmark = contests[0].Benchmark;
        int[] others = [.. Enumerable.Range(0, names.Length).Where(method => method != proposal && method != benchmark)];
        IEnumerable<(int First, int Second)> pairs = (proposal < 0 ? [] : others.Append(benchmark).Select(rival => (proposal, rival)))
            .Concat(others.Select(method => (method, benchmark)));
        return new Exhibit(
            $"{contests[0].Target}: RMSFE of method 1 over method 2, and mean predictors selected",
            ["method 1", "method 2", .. contests.Select(contest => $"ratio h = {contest.Horizon}"), .. contests.Select(contest => $"selected h = {contest.Horizon}")],
            [
                .. pairs.Select(string[] (pair) =>
                [
                    names[pair.First],
                    names[pair.Second],
                    .. contests.Select(c => $"{Figures.Fixed(c.Ratio(pair.First, pair.Second), 2)}{Figures.Stars(c.DieboldMarianoTest(pair.First, pair.Second).PValue),-3}"),
                    .. contests.Select(c => $"{Figures.Fixed(c.Accuracy(pair.First).MeanSelected, 1)} | {Figures.Fixed(c.Accuracy(pair.Second).MeanSelected, 1),4}"),
                ]),
            ],
            Labels: 2,
            Note: $"Diebold-Mariano test that method 1 is the more accurate: {Figures.StarsKey}.");
    }

    private static Exhibit Predictors(BacktestSummary summary, Contest[] contests)
    {
        IEnumerable<string[]> rows = summary.Selection.ByPredictor()
            .Where(row => row.Frequency > 0 && contests.Any(contest => contest.Target == row.Target && contest.Horizon == row.Horizon))
            .GroupBy(row => (row.Method, row.Horizon))
            .OrderBy(top => top.Key.Method != Proposal).ThenBy(top => Array.IndexOf(contests[0].Methods, top.Key.Method))
            .Select(string[] (top) => [top.Key.Method, $"{top.Key.Horizon}", string.Join(", ", top.Take(TopPredictors).Select(row => $"{row.Predictor} {Figures.Percent(row.Frequency)}"))]);
        return new Exhibit($"{contests[0].Target}: the predictors selected most often", ["method", "h", "predictors, with their share of forecasts"], [.. rows], Labels: 3);
    }

    private static IEnumerable<Exhibit> Overview(BacktestSummary summary)
    {
        ILookup<(string, int), AccuracyRow> rows = summary.Accuracy.Accuracy.Where(row => row.RelativeRmsfe > 0).ToLookup(row => (row.Method, row.Horizon));
        return summary.Design.Horizons.Chunk(2 * MostHorizonsAcross).Select(horizons => new Exhibit(
            $"{summary.Design.Targets.Length} targets: geometric mean of RMSFE relative to ar",
            ["method", .. horizons.Select(horizon => $"h = {horizon}")],
            [.. summary.Design.Methods.Select(string[] (method) => [method.Name, .. horizons.Select(horizon => Average([.. rows[(method.Name, horizon)]]))])],
            Note: "In brackets, the share of targets on which the method beats ar. accuracy.csv has each target."));
    }

    private static string Average(AccuracyRow[] rows) => rows.Length == 0 ? Figures.Absent
        : $"{Figures.Fixed(Math.Exp(rows.Average(row => Math.Log(row.RelativeRmsfe!.Value))), 2)} {$"({Figures.Percent(rows.Average(row => row.RelativeRmsfe < 1 ? 1 : 0))})",6}";
}
