using Armar.Studies.Core;
using Armar.Studies.Simulations.Experiments;
using MathNet.Numerics.Statistics;

namespace Armar.Studies.Simulations.Summary;

/// <summary>The sentences that a simulation's summary and report open with.</summary>
internal sealed class SimulationAnswer(SimulationSummary summary)
{
    private const int MostFindings = 2;
    private const int MostMethodsNamed = 4;
    private const double TestLevel = 0.05;

    public IEnumerable<string> Paragraphs()
    {
        MetricGrid[] leading = [.. summary.Grids(summary.Leading).Where(grid => grid.Simulated.Length > 0)];
        IEnumerable<string> findings = leading
            .DistinctBy(grid => (grid.Measure, grid.Statistic))
            .Take(MostFindings)
            .Select(Finding);
        string?[] comparisons =
        [
            Gaps("the paper's figures", leading, PaperFigure),
            Gaps(summary.TheoryTitle, leading, (grid, row) => grid.Theory(row)),
            Warned(),
        ];
        return findings.Concat(comparisons.OfType<string>());
    }

    private static double? PaperFigure(MetricGrid grid, MetricRow row) =>
        grid.IsRatio && row.Method == grid.Baseline ? null : grid.Paper(row);

    private static string Amount(MetricGrid grid, double value) => grid.Text(value) + (grid.IsPercent ? "%" : "");

    private static string Listed(string[] items) =>
        items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";

    /// <summary>How far other figures lie from ours. A p-value is left out, as it differs from seed to seed.</summary>
    private static string? Gaps(string? source, MetricGrid[] grids, Func<MetricGrid, MetricRow, double?> figure)
    {
        List<string> phrases = [];
        foreach (MetricGrid grid in grids.Where(grid => grid.Statistic != NormalityTally.PValue))
        {
            double[] gaps =
            [
                .. grid
                    .Simulated.Select(row => row.Estimate.Value - figure(grid, row))
                    .OfType<double>()
                    .Select(Math.Abs),
            ];
            if (gaps.Length > 0)
                phrases.Add($"{grid.Text(gaps.Median())} in {grid.ShortHeading} (at most {grid.Text(gaps.Max())})");
        }

        return phrases.Count == 0 ? null : $"The median gap to {source} is {Listed([.. phrases])}.";
    }

    /// <summary>The method with the least error in most scenarios; null if no scenario has two to rank.</summary>
    private static string? Winner(MetricGrid grid)
    {
        // The working model sees the true shocks, so it is a lower bound and is not ranked with the methods.
        bool leavesOutBound = grid.Methods.Length > 2 && grid.Methods.Contains(Experiment.WorkingModel);
        MetricRow[][] rankings =
        [
            .. grid
                .Scenarios.Select(scenario =>
                    Array.FindAll(grid.Ranked(scenario), row =>
                        !leavesOutBound || row.Method != Experiment.WorkingModel
                    )
                )
                .Where(ranking => ranking.Length > 1),
        ];
        if (rankings.GroupBy(ranking => ranking[0].Method).MaxBy(wins => wins.Count()) is not { } wins)
            return null;

        // The baseline's ratio is always one, so its lead is measured by the runner-up's ratio.
        bool baselineWon = grid.IsRatio && wins.Key == grid.Baseline;
        IEnumerable<MetricRow> quoted = wins.Select(ranking => ranking[baselineWon ? 1 : 0]);
        string size =
            Span(grid, [.. quoted.Select(row => row.Estimate.Value)])
            + (grid.IsRatio ? $" times that of {grid.Baseline}" : "");
        string scope = rankings.Length == 1 ? "" : $" in {wins.Count()} of {rankings.Length} scenarios";
        string there = wins.Count() < rankings.Length ? " there" : "";
        string proviso = leavesOutBound ? $"Apart from {Experiment.WorkingModel}, " : "";
        return $"{proviso}{wins.Key} had the least {grid.Phrase}{scope}. "
            + $"{(baselineWon ? "The next method's" : "It")} was {size}{there}. {Clearness([.. wins])}";
    }

    private static string Clearness(MetricRow[][] wins)
    {
        const string Margin = "two Monte Carlo standard errors";
        int clear = wins.Count(ranking => IsClearLead(ranking[0].Estimate, ranking[1].Estimate));
        string lead = $"The lead over {(wins.Length == 1 ? wins[0][1].Method : "the next method")}";
        return clear == 0 ? $"{lead} is within {Margin}, so it could be luck."
            : wins.Length == 1 ? $"{lead} is more than {Margin}."
            : $"{lead} is more than {Margin} in {(clear == wins.Length ? "all" : clear)} of them.";
    }

    private static bool IsClearLead(Estimate first, Estimate second) =>
        second.Value - first.Value > 2 * double.Hypot(first.Error, second.Error);

    private static string Span(MetricGrid grid, double[] values)
    {
        string least = grid.Text(values.Min());
        string most = grid.Text(values.Max());
        return least == most ? least : $"from {least} to {most}";
    }

    private static string Rejections(MetricGrid grid)
    {
        int rejected = grid.Simulated.Count(row => row.Estimate.Value < TestLevel);
        string cases = Figures.Count(grid.Simulated.Length, grid.Methods.Length > 1 ? "case" : "scenario");
        string least = Figures.Probability(grid.Simulated.Min(row => row.Estimate.Value));
        return $"The Shapiro-Wilk test rejects that the {grid.Measure!.Phrase} is normal in {rejected} of {cases}, "
            + $"at the {Figures.Percent(TestLevel)} level. The least p-value is {least}.";
    }

    private static string MeansByMethod(MetricGrid grid, IGrouping<string, MetricRow>[] methods)
    {
        int scenarios = methods.Max(rows => rows.Count());
        string[] means =
        [
            .. methods.Select(rows => $"{Amount(grid, rows.Average(row => row.Estimate.Value))} for {rows.Key}"),
        ];
        string scope = scenarios > 1 ? $", on average over {scenarios} scenarios" : "";
        return $"The {grid.Phrase} was {Listed(means)}{scope}.";
    }

    private string? Warned()
    {
        MetricRow[] rows =
        [
            .. summary.Rows.Where(row => row is { Metric: SimulationSummary.WarnedFits, Estimate.Value: > 0 }),
        ];
        string fits = Figures.Count((long)rows.Sum(row => row.Estimate.Value), "fit");
        string methods = Figures.Some([.. rows.Select(row => row.Method).Distinct()]);
        return rows.Length == 0 ? null : $"{fits} of {methods} gave a warning. See {SimulationTables.WarningsFile}.";
    }

    private string Finding(MetricGrid grid)
    {
        if (grid.Statistic == NormalityTally.PValue)
            return Rejections(grid);
        if (grid.IsError && Winner(grid) is { } winner)
            return winner;
        if (grid.IsRatio && summary.Grids([grid.Measure!.Metric]) is [var absolute])
            return Range(absolute);
        IGrouping<string, MetricRow>[] methods = [.. grid.Simulated.GroupBy(row => row.Method)];

        // A mean of biases, or of a test's size and its power, would mislead.
        bool canAverage = grid.Estimand.Length == 0 || grid.Scenarios.Length == 1;
        return canAverage && methods.Length is > 1 and <= MostMethodsNamed ? MeansByMethod(grid, methods) : Range(grid);
    }

    private string Range(MetricGrid grid)
    {
        MetricRow[] sorted = [.. grid.Simulated.OrderBy(row => row.Estimate.Value)];
        return sorted.Length == 1
            ? $"The {grid.Phrase} was {Placed(grid, sorted[0])}."
            : $"The {grid.Phrase} ranged from {Placed(grid, sorted[0])} to {Placed(grid, sorted[^1])}.";
    }

    private string Placed(MetricGrid grid, MetricRow row)
    {
        List<string> place =
        [
            .. summary.Design.Grid.Varying.Zip(summary.Design.Grid.VaryingValues(row.Scenario), (name, value) =>
                $"{name} = {value}"
            ),
        ];
        if (summary.Design.Methods.All.Length > 1)
            place.Insert(0, row.Method);
        return Amount(grid, row.Estimate.Value) + (place.Count == 0 ? "" : $" ({Figures.Some(place)})");
    }
}
