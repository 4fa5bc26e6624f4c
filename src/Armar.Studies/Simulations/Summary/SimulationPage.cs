using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>A simulation's report, made from what its measures say of themselves. Any measure gets a table.</summary>
internal sealed class SimulationPage(SimulationSummary summary)
{
    private const int MostRows = 300,
        MostMethodsAcross = 6;

    private readonly SimulationDesign _design = summary.Design;
    private readonly ILookup<string, MetricRow> _rows = summary.Rows.ToLookup(row => row.Metric);
    private readonly string[] _varying = summary.Design.Grid.Varying;

    /// <summary>With several methods, a table for each metric sets them side by side. With one or two, the metrics share a table.</summary>
    private bool HasTablePerMetric => _design.Methods.All.Length > 2 && _varying.Length > 0;

    public Page Build()
    {
        // Deviations are drawn as bars, so they get no table of their own in the open.
        MetricGrid[] headline =
        [
            .. Grids(_design.Experiment.Headline).Where(grid => !grid.IsDeviation || !HasTablePerMetric),
        ];
        MetricGrid[] others = Grids(
            _design
                .Experiment.Headline.Union(_design.Experiment.Measures.Select(measure => measure.Metric))
                .Except(headline.Select(grid => grid.Metric))
        );
        if (headline.Length + others.Length == 0)
            return new Page(["There are no results."], []);
        var charts = new SimulationCharts(summary, metric => Grids([metric]).FirstOrDefault());
        Section[] sections =
        [
            new("Results", HasTablePerMetric ? [] : [.. Tables(headline, "results")]),
            .. headline.Select(grid => new Section(
                grid.Title,
                [.. HasTablePerMetric ? Tables([grid], grid.Metric) : [], .. charts.Of(grid)]
            )),
            new("Other measures", [.. Tables(others, "other measures")]) { IsFolded = headline.Length > 0 },
        ];
        return new Page([.. new SimulationAnswer(_design).For(headline)], sections)
        {
            Cautions = [.. Cautions()],
            Command = "armar simulate study.toml",
        };
    }

    private static Entry Cell(MetricGrid grid, MetricRow? row)
    {
        if (row is null)
            return "";
        bool isExact = !double.IsFinite(row.Estimate.Error) || (grid.IsRatio && row.Method == grid.Baseline);
        string error = isExact ? "" : $"({grid.Text(row.Estimate.Error)})",
            paper = grid.Paper(row) is { } figure ? $"[{grid.Text(figure)}]" : "";
        bool isBest =
            grid.IsError
            && grid.Methods.Length > 1
            && grid.Ranked(row.Scenario) is [var best, ..]
            && best.Estimate.Value == row.Estimate.Value;
        return new Entry(grid.Text(row.Estimate.Value), Aside: $"{error} {paper}".Trim(), IsBest: isBest);
    }

    private MetricGrid[] Grids(IEnumerable<string> metrics) =>
        [.. metrics.Where(_rows.Contains).Select(metric => new MetricGrid(summary, metric, [.. _rows[metric]]))];

    private IEnumerable<string> Cautions()
    {
        long[] done = [.. _rows["failed_fits"].Select(row => row.Estimate.Replications)];
        if (done.Length > 0 && done.Min() < 100)
            yield return $"With {(done.Min() < done.Max() ? "as few as" : "only")} {Figures.Count(done.Min(), "replication")} of a scenario, the standard errors are themselves uncertain.";
    }

    private IEnumerable<PageTable> Tables(MetricGrid[] grids, string name)
    {
        int[] scenarios = [.. grids.SelectMany(grid => grid.Rows).Select(row => row.Scenario).Distinct().Order()];
        string[] methods = [.. grids.SelectMany(grid => grid.Methods).Distinct()];
        if (HasTablePerMetric)
        {
            return grids.SelectMany(grid =>
                grid.Methods.Chunk(MostMethodsAcross)
                    .Select(
                        (across, part) =>
                            Table(
                                grid.Metric,
                                part == 0 ? grid.Title : $"{grid.Title}, continued",
                                [grid],
                                [],
                                across,
                                [
                                    .. scenarios.Select(scenario =>
                                        (
                                            scenario,
                                            across.Select(method => Cell(grid, grid.At(scenario, method))).ToArray()
                                        )
                                    ),
                                ]
                            )
                    )
            );
        }

        string[] label = methods.Length > 1 || _varying.Length == 0 ? ["method"] : [];
        IEnumerable<(int, Entry[])> rows =
            from scenario in scenarios
            from method in methods
            where grids.Any(grid => grid.At(scenario, method) is not null)
            select (
                scenario,
                (Entry[])
                    [
                        .. label.Select(_ => new Entry(method)),
                        .. grids.Select(grid => Cell(grid, grid.At(scenario, method))),
                    ]
            );
        return grids.Length == 0
            ? []
            :
            [
                Table(
                    name,
                    $"By {(_varying.Length > 0 ? "scenario" : "method")}",
                    grids,
                    label,
                    [.. grids.Select(grid => grid.Heading)],
                    [.. rows]
                ),
            ];
    }

    private PageTable Table(
        string name,
        string title,
        MetricGrid[] grids,
        string[] labels,
        string[] headings,
        (int Scenario, Entry[] Cells)[] rows
    )
    {
        var lines = new List<Entry[]>();
        string[] above = [];
        foreach ((int scenario, Entry[] cells) in rows.Take(MostRows))
        {
            // A value is written only where it, or one to its left, changes.
            string[] values = Array.ConvertAll(_varying, variable => _design.Grid.Scenarios[scenario].Text(variable)!);
            int same = values.AsSpan().CommonPrefixLength(above);
            lines.Add([.. values.Select((value, k) => new Entry(k < same ? "" : value)), .. cells]);
            above = values;
        }

        return new PageTable(name, title, [.. _varying, .. labels, .. headings], lines)
        {
            Labels = _varying.Length + labels.Length,
            Note =
                "In round brackets, the Monte Carlo standard error."
                + (
                    grids.Any(grid => grid.Rows.Any(row => grid.Paper(row) is not null))
                        ? $" In square brackets, the figure printed by {PublishedFigures.Authors}."
                        : ""
                )
                + (
                    grids.Any(grid => grid.IsError && grid.Methods.Length > 1)
                        ? " A scenario's least error is in bold."
                        : ""
                )
                + (rows.Length > MostRows ? $" These are the first {MostRows} rows; summary.csv has all." : ""),
        };
    }
}
