using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>The tables that a simulation prints: one that fits a screen, and then every headline figure.</summary>
internal sealed class SimulationExhibits(SimulationSummary summary)
{
    /// <summary>What a screen has room for under the answer. With more, each method gets one row of means.</summary>
    private const int MostBriefRows = 16;

    private const string PaperNote = $"In brackets, the figure printed by {PublishedFigures.Authors}.";

    private readonly SimulationDesign _design = summary.Design;

    public IEnumerable<Exhibit> All() => summary.Rows.Count == 0 ? [] : [Brief(), Full()];

    /// <summary>Joins the parts of each cell, padding each part to one width down the column.</summary>
    private static string[] Aligned(string[][] cells)
    {
        int[] widths = [.. cells[0].Select((_, part) => cells.Max(cell => cell[part].Length))];
        return [.. cells.Select(cell => string.Concat(cell.Select((text, part) => text.PadLeft(widths[part]))))];
    }

    private static string Bracketed(MetricGrid grid, double? figure) => figure is null ? "" : $" ({grid.Text(figure)})";

    private static string[] MeanCell(MetricGrid grid, int[] scenarios, string method)
    {
        double? mean = grid.Mean(scenarios, method, row => row.Estimate.Value);
        double? beside = grid.Mean(scenarios, method, row => grid.Paper(row) ?? grid.Theory(row));
        return [grid.Text(mean), Bracketed(grid, beside)];
    }

    private static string[] FullCell(MetricGrid grid, MetricRow? row)
    {
        if (row is null)
            return ["", "", ""];
        string error = double.IsFinite(row.Estimate.Error) ? $" ±{grid.Text(row.Estimate.Error)}" : "";
        return [grid.Text(row.Estimate.Value), error, Bracketed(grid, grid.Paper(row))];
    }

    private static List<Entry[]> Lines(IEnumerable<string[]> labels, IEnumerable<string[][]> columns)
    {
        string[][] aligned = [.. columns.Select(Aligned)];
        return [.. labels.Select(Entry[] (label, line) => [.. label, .. aligned.Select(column => column[line])])];
    }

    private static string Sentences(params string?[] sentences) => string.Join(' ', sentences.OfType<string>());

    private static bool HasPaper(MetricGrid grid) => grid.Rows.Any(row => grid.Paper(row) is not null);

    private Exhibit Brief()
    {
        MetricGrid[] grids = summary.Grids(summary.Leading);
        int[] scenarios = [.. summary.Rows.Select(row => row.Scenario).Distinct()];
        string[] methods = [.. _design.Methods.All.Select(method => method.Name)];

        // The screen will cut the last rows of a large grid, and the best members must not be among them.
        if (methods.Length > MostBriefRows && grids is [var leading, ..])
            methods = [.. leading.BestFirst().Union(methods)];
        bool isAveraged =
            summary.Estimands.Length == 0
            && methods.Length > 1
            && scenarios.Length > 1
            && scenarios.Length * methods.Length > MostBriefRows;
        bool namesMethods = methods.Length > 1 || _design.Grid.Varying.Length == 0;

        int[][] groups = isAveraged ? [scenarios] : [.. scenarios.Chunk(1)];
        (int[] Scenarios, string Method)[] lines =
        [
            .. from some in groups from method in methods select (some, method),
        ];
        string[] headings = [.. isAveraged ? [] : _design.Grid.Varying, .. MethodLabel("method")];
        IEnumerable<string[]> labels = lines.Select(
            string[] (line) =>
                [
                    .. isAveraged ? [] : ScenarioLabels(line.Scenarios[0], line.Method == methods[0]),
                    .. MethodLabel(line.Method),
                ]
        );
        IEnumerable<string[][]> columns = grids.Select(grid =>
            Array.ConvertAll(lines, line => MeanCell(grid, line.Scenarios, line.Method))
        );

        string replications = summary.Done.InWords;
        string title = isAveraged
            ? $"Means over {Figures.Count(scenarios.Length, "scenario")} of {replications} each"
            : $"Results over {replications}";
        string note = Sentences(
            RatioNote(grids),
            grids.Any(HasPaper) ? PaperNote : null,
            TheoryNote(grids),
            summary.Estimands.Length > SimulationSummary.MostEstimandsShown
                ? "summary.csv has the other estimands."
                : null,
            isAveraged ? "--full has each scenario, with standard errors." : "--full has the standard errors."
        );
        return new Exhibit(
            title,
            [.. headings, .. grids.Select(grid => grid.ShortHeading)],
            Lines(labels, columns),
            headings.Length,
            note
        );

        string[] MethodLabel(string text) => namesMethods ? [text] : [];
    }

    private Exhibit Full()
    {
        MetricGrid[] grids = summary.Grids(summary.Headline);
        (int Scenario, string Method)[] lines = [.. summary.Rows.Select(row => (row.Scenario, row.Method)).Distinct()];
        string[] headings = [.. _design.Grid.Varying, "method"];
        IEnumerable<string[]> labels = lines.Select(
            string[] (line) => [.. ScenarioLabels(line.Scenario, line.Method == lines[0].Method), line.Method]
        );
        IEnumerable<string[][]> columns = grids.Select(grid =>
            Array.ConvertAll(lines, line => FullCell(grid, grid.At(line.Scenario, line.Method)))
        );
        return new Exhibit(
            "Every scenario",
            [.. headings, .. grids.Select(grid => grid.ShortHeading)],
            Lines(labels, columns),
            headings.Length,
            Sentences(
                "After ± is the Monte Carlo standard error.",
                RatioNote(grids),
                grids.Any(HasPaper) ? PaperNote : null
            )
        );
    }

    private string[] ScenarioLabels(int scenario, bool isFirstLine) =>
        Array.ConvertAll(_design.Grid.VaryingValues(scenario), value => isFirstLine ? value : "");

    private static string? RatioNote(MetricGrid[] grids) =>
        Array.Find(grids, grid => grid.IsRatio) is { } ratio ? $"Ratios are to {ratio.Baseline}." : null;

    private string? TheoryNote(MetricGrid[] grids)
    {
        MetricGrid[] approximated = Array.FindAll(grids, grid => grid.Rows.Any(row => grid.Theory(row) is not null));
        if (approximated.Length == 0)
            return null;
        string where = grids.Any(HasPaper) ? $"Beside the {approximated[0].ShortHeading}" : "In brackets";
        return $"{where}, {summary.TheoryTitle}.";
    }
}
