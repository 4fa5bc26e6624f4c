using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Simulations.Summary;

/// <summary>The chart beside a report's answer: the leading metric, with a row for each method.</summary>
internal sealed class LeadChart(SimulationSummary summary)
{
    private const int MostRows = 12;

    /// <summary>Null where a single method's distribution is the subject, as the sections draw that.</summary>
    public DotPlot? Build()
    {
        if (summary.Grids(summary.Leading) is not [var leading, ..])
            return null;

        // An estimand's metrics do not average over the scenarios, and the sections draw each.
        if (leading.Estimand.Length > 0 && leading.Scenarios.Length > 1)
            return null;
        if (summary.Design.Methods.All.Length > 1 || leading.Estimand.Length > 0)
            return ByMethod(leading);
        if (summary.Design.Experiment.Measures.Any(measure => measure.HasSpread))
            return null;

        // A lone method's ratio to itself says nothing.
        return ByScenario(summary.Grids([leading.Measure!.Metric])[0]);
    }

    private static double[] Dots(IEnumerable<double?> values) => [.. values.Select(value => value ?? double.NaN)];

    private static DotPlot ByMethod(MetricGrid grid)
    {
        string[] methods = [.. grid.BestFirst().Take(MostRows)];
        double[] ours = Dots(methods.Select(method => grid.Mean(grid.Scenarios, method, row => row.Estimate.Value)));
        double[] printed = Dots(methods.Select(method => grid.Mean(grid.Scenarios, method, grid.Paper)));
        bool hasPaper = printed.Any(double.IsFinite);

        List<string> sentences = [];
        if (grid.Scenarios.Length > 1)
            sentences.Add($"Each dot is a mean over {Figures.Count(grid.Scenarios.Length, "scenario")}.");
        if (grid.IsError)
            sentences.Add("Further left is better.");
        if (methods.Length < grid.Methods.Length)
            sentences.Add("The tables have the other methods.");
        return new DotPlot(
            "methods",
            $"{grid.Title}, by method",
            methods,
            hasPaper ? [("simulated", ours), ("printed in the paper", printed)] : [("", ours)]
        )
        {
            XLabel = grid.Heading,
            Level = grid.Nominal,
            Note = string.Join(' ', sentences),
        };
    }

    private DotPlot ByScenario(MetricGrid grid)
    {
        MetricRow[] rows = [.. grid.Rows.Take(MostRows)];
        return new DotPlot(
            "scenarios",
            $"{grid.Title}, by scenario",
            [.. rows.Select(row => summary.Design.Grid.Scenarios[row.Scenario].Label)],
            [("", [.. rows.Select(row => row.Estimate.Value)])]
        )
        {
            XLabel = grid.Heading,
            Note = rows.Length < grid.Rows.Length ? "The tables have the other scenarios." : "",
        };
    }
}
