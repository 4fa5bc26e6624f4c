using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>A simulation's report. Every measure gets a table, and its properties choose its charts.</summary>
internal sealed class SimulationPage(SimulationSummary summary)
{
    private const int MostRows = 300;
    private const int MostMethodsAcross = 6;
    private const int FewReplications = 100;

    private readonly SimulationDesign _design = summary.Design;
    private readonly string[] _varying = summary.Design.Grid.Varying;

    /// <summary>Several methods stand side by side in a table for each metric. One or two share a table.</summary>
    private bool HasTablePerMetric => _design.Methods.All.Length > 2 && _varying.Length > 0;

    public Page Build()
    {
        // Deviations are drawn as bars, so their tables go in the folded section.
        MetricGrid[] headline =
        [
            .. summary.Grids(summary.Headline).Where(grid => !grid.IsDeviation || !HasTablePerMetric),
        ];
        IEnumerable<string> all = summary.Headline.Union(_design.Experiment.Measures.Select(measure => measure.Metric));
        MetricGrid[] others = summary.Grids(all.Except(headline.Select(grid => grid.Metric)));
        if (headline.Length + others.Length == 0)
            return new Page(["There are no results."], []);

        var charts = new SimulationCharts(summary);
        Section[] sections =
        [
            new("Results", HasTablePerMetric ? [] : [.. Tables(headline, "results")]),
            .. headline.Select(grid => new Section(
                grid.Title,
                [.. HasTablePerMetric ? TablesOf(grid) : [], .. charts.Of(grid)]
            )),
            new("Other measures", [.. Tables(others, "other measures")]) { IsFolded = headline.Length > 0 },
        ];
        return new Page([.. new SimulationAnswer(summary).Paragraphs()], sections)
        {
            Lead = new LeadChart(summary).Build(),
            Cautions = [.. Cautions(), .. EstimandsLeftOut()],
            Command = "armar simulate study.toml",
        };
    }

    private static Entry Cell(MetricGrid grid, int scenario, string method)
    {
        if (grid.At(scenario, method) is not { } row)
            return "";
        bool isExact = !double.IsFinite(row.Estimate.Error) || (grid.IsRatio && row.Method == grid.Baseline);
        string error = isExact ? "" : $"({grid.Text(row.Estimate.Error)})";
        string paper = grid.Paper(row) is { } figure ? $"[{grid.Text(figure)}]" : "";
        bool isBest =
            MarksBest(grid) && grid.Ranked(scenario) is [var best, ..] && best.Estimate.Value == row.Estimate.Value;
        return new Entry(grid.Text(row.Estimate.Value), Aside: $"{error} {paper}".Trim(), IsBest: isBest);
    }

    private static bool MarksBest(MetricGrid grid) => grid.IsError && grid.Methods.Length > 1;

    private static int[] Scenarios(MetricGrid[] grids) =>
        [.. grids.SelectMany(grid => grid.Scenarios).Distinct().Order()];

    private static string Note(MetricGrid[] grids, int rows)
    {
        List<string> sentences = ["In round brackets, the Monte Carlo standard error."];
        if (grids.Any(grid => grid.Rows.Any(row => grid.Paper(row) is not null)))
            sentences.Add($"In square brackets, the figure printed by {PublishedFigures.Authors}.");
        if (grids.Any(MarksBest))
            sentences.Add("A scenario's least error is in bold.");
        if (rows > MostRows)
            sentences.Add($"These are the first {MostRows} rows; summary.csv has all.");
        return string.Join(' ', sentences);
    }

    private IEnumerable<string> Cautions()
    {
        long[] done =
        [
            .. summary.Rows.Where(row => row.Metric == "failed_fits").Select(row => row.Estimate.Replications),
        ];
        if (done.Length == 0 || done.Min() >= FewReplications)
            return [];
        string few = $"{(done.Min() < done.Max() ? "as few as" : "only")} {Figures.Count(done.Min(), "replication")}";
        return [$"With {few} of a scenario, the standard errors are themselves uncertain."];
    }

    private IEnumerable<string> EstimandsLeftOut() =>
        summary.Estimands.Length > SimulationSummary.MostEstimandsShown
            ? [$"These are the first {SimulationSummary.MostEstimandsShown} estimands. summary.csv has all."]
            : [];

    private IEnumerable<Exhibit> Tables(MetricGrid[] grids, string name) =>
        HasTablePerMetric
            ? grids.SelectMany(TablesOf)
            : grids
                .GroupBy(grid => grid.Estimand)
                .Select(same => SharedTable([.. same], $"{name} {same.Key}".TrimEnd()));

    /// <summary>One metric, with the methods across.</summary>
    private IEnumerable<Exhibit> TablesOf(MetricGrid grid)
    {
        foreach ((int part, string[] methods) in grid.Methods.Chunk(MostMethodsAcross).Index())
        {
            List<Line> lines =
            [
                .. grid.Scenarios.Select(scenario => new Line(
                    scenario,
                    [.. methods.Select(method => Cell(grid, scenario, method))]
                )),
            ];
            string title = part == 0 ? grid.Title : $"{grid.Title}, continued";
            yield return new Exhibit(title, [.. _varying, .. methods], Labelled(lines))
            {
                Name = grid.Name,
                Labels = _varying.Length,
                Note = Note([grid], lines.Count),
            };
        }
    }

    /// <summary>Several metrics across, with a line for each scenario and method.</summary>
    private Exhibit SharedTable(MetricGrid[] grids, string name)
    {
        string[] methods = [.. grids.SelectMany(grid => grid.Methods).Distinct()];
        bool namesMethods = methods.Length > 1 || _varying.Length == 0;
        List<Line> lines = [];
        foreach (int scenario in Scenarios(grids))
        {
            foreach (string method in methods.Where(method => grids.Any(grid => grid.At(scenario, method) is not null)))
            {
                Entry[] cells = Array.ConvertAll(grids, grid => Cell(grid, scenario, method));
                lines.Add(new Line(scenario, namesMethods ? [new Entry(method), .. cells] : cells));
            }
        }

        string[] labels = namesMethods ? [.. _varying, "method"] : _varying;
        string title = _varying.Length > 0 ? "By scenario" : "By method";
        string estimand = grids[0].Estimand;
        IEnumerable<string> headings = grids.Select(grid =>
            estimand.Length > 0 ? EstimandTally.Measure(grid.Metric)!.Heading : grid.Heading
        );
        return new Exhibit(
            estimand.Length > 0 ? $"{title}: {estimand}" : title,
            [.. labels, .. headings],
            Labelled(lines)
        )
        {
            Name = name,
            Labels = labels.Length,
            Note = Note(grids, lines.Count),
        };
    }

    /// <summary>A variable's value is written only where it, or one to its left, changes.</summary>
    private List<Entry[]> Labelled(List<Line> lines)
    {
        List<Entry[]> rows = [];
        string[] above = [];
        foreach (Line line in lines.Take(MostRows))
        {
            string[] values = _design.Grid.VaryingValues(line.Scenario);
            int same = values.AsSpan().CommonPrefixLength(above);
            rows.Add([.. values.Select((value, k) => new Entry(k < same ? "" : value)), .. line.Cells]);
            above = values;
        }

        return rows;
    }

    private sealed record Line(int Scenario, Entry[] Cells);
}
