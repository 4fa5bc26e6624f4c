using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>The table that a simulation prints: its headline metrics by scenario and method, with the paper's beside them.</summary>
internal static class SimulationExhibits
{
    public static IEnumerable<Exhibit> For(SimulationSummary summary)
    {
        SimulationDesign design = summary.Design;
        string[] varying = design.Grid.Varying,
            metrics = design.Experiment.Headline;
        var groups = summary.Rows.GroupBy(row => (row.Scenario, row.Method)).ToList();
        if (groups.Count == 0)
            yield break;

        string[][] columns =
        [
            .. metrics.Select(metric =>
                Column(summary, metric, [.. groups.Select(rows => rows.FirstOrDefault(row => row.Metric == metric))])
            ),
        ];
        IEnumerable<string[]> lines = groups.Select(
            string[] (rows, k) =>
                [
                    .. varying.Select(variable =>
                        k > 0 && groups[k - 1].Key.Scenario == rows.Key.Scenario
                            ? ""
                            : design.Grid.Scenarios[rows.Key.Scenario].Text(variable)!
                    ),
                    rows.Key.Method,
                    .. columns.Select(column => column[k]),
                ]
        );
        string note =
            "After ± is the Monte Carlo standard error."
            + (
                design.Experiment.Measures.Any(measure => metrics.Contains(measure.Ratio))
                    ? $" Ratios are to {design.Methods.All[design.Methods.Baseline].Name}."
                    : ""
            )
            + (
                columns.Any(column => column.Any(cell => cell.EndsWith(')')))
                    ? $" In brackets, the figure printed by {PublishedFigures.Authors}."
                    : ""
            );
        yield return new Exhibit(
            $"Results over {Figures.Count(design.Replications, "replication")}",
            [.. varying, "method", .. metrics.Select(metric => Heading(design.Experiment, metric))],
            [.. lines],
            varying.Length + 1,
            note
        );
    }

    public static string Heading(Experiment experiment, string metric) =>
        experiment.Measures.FirstOrDefault(measure => measure.Metric == metric)?.Heading
        ?? (
            experiment.Measures.FirstOrDefault(measure => measure.Ratio == metric) is { } relative
                ? $"{relative.Heading} ratio"
                : "its sd"
        );

    public static int Decimals(string metric, IEnumerable<MetricRow?> rows)
    {
        double largest = rows.Max(row =>
            row is { Estimate.Value: var value } && double.IsFinite(value) ? Math.Abs(value) : 0
        );
        return metric.EndsWith("_percent", StringComparison.Ordinal) ? 1
            : metric.EndsWith("_ratio", StringComparison.Ordinal) ? 2
            : largest is > 0 and < 0.1 ? 4
            : largest >= 10 ? 1
            : 3;
    }

    /// <summary>Each of a cell's three parts is padded to one width down the column.</summary>
    private static string[] Column(SimulationSummary summary, string metric, MetricRow?[] rows)
    {
        int decimals = Decimals(metric, rows);
        string[][] parts =
        [
            .. rows.Select(
                string[] (row) =>
                    row is null
                        ? ["", "", ""]
                        :
                        [
                            Figures.Fixed(row.Estimate.Value, decimals),
                            double.IsFinite(row.Estimate.Error)
                                ? $" ±{Figures.Fixed(row.Estimate.Error, decimals)}"
                                : "",
                            summary.Paper.Find(summary.Design.Grid.Scenarios[row.Scenario], row.Method, metric)
                                is { } paper
                                ? $" ({Figures.Fixed(paper, decimals)})"
                                : "",
                        ]
            ),
        ];
        int[] widths = [.. Enumerable.Range(0, 3).Select(k => parts.Max(cell => cell[k].Length))];
        return [.. parts.Select(cell => string.Concat(cell.Select((part, k) => part.PadLeft(widths[k]))))];
    }
}
