using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>
/// The paper's kinds of plot, for whichever measures suit them. One variable of the grid runs along a chart,
/// and there is a chart for each combination of the others.
/// </summary>
internal sealed class SimulationCharts(SimulationSummary summary)
{
    private const int MostCharts = 12;
    private const int MostBoxes = 24;
    private const int MostTicks = 8;

    /// <summary>The share of an axis that each letter of a label takes, on either side of its tick.</summary>
    private const double HalfLetter = 0.0105;

    private readonly ScenarioGrid _grid = summary.Design.Grid;

    /// <summary>Persistence, if it varies, as in the paper; or else the variable with the most values.</summary>
    private string? Along =>
        field ??= _grid.Varying.Contains("phi")
            ? "phi"
            : _grid.Varying.MaxBy(variable => _grid.Scenarios.DistinctBy(scenario => scenario.Text(variable)).Count());

    public Block[] Of(MetricGrid grid)
    {
        Chart[] first = [.. Panels(grid).SelectMany(panel => Of(grid, panel)).Take(MostCharts + 1)];
        return first.Length <= MostCharts
            ? first
            :
            [
                new Paragraph($"These are the first {MostCharts} charts. summary.csv has every scenario."),
                .. first[..MostCharts],
            ];
    }

    private IEnumerable<Chart> Of(MetricGrid grid, (string Name, int[] Scenarios) panel) =>
        grid switch
        {
            { Statistic: not null } => [],
            { IsRatio: true } or { Estimand.Length: > 0 } => Lines(grid, panel, null),
            { Measure: { HasDensity: true } measure } => Densities(measure, panel),
            { Measure.HasSpread: true } => Lines(grid, panel, summary.Grids([$"{grid.Metric}_sd"]).FirstOrDefault())
                .Concat(Boxes(grid, panel)),
            _ => [],
        };

    private static string NominalNote(MetricGrid grid) =>
        grid.Metric is "coverage" or "rejection" ? $" The thin line is the nominal {grid.Text(grid.Nominal)}." : "";

    private static string Captioned(string title, string panel) => panel.Length == 0 ? title : $"{title}: {panel}";

    private IEnumerable<(string Name, int[] Scenarios)> Panels(MetricGrid grid) =>
        grid.Scenarios.GroupBy(PanelName).Select(panel => (panel.Key, panel.OrderBy(Place).ToArray()));

    private string PanelName(int scenario) =>
        string.Join(
            ", ",
            _grid.Varying.Where(variable => variable != Along).Select(variable => Label(scenario, variable))
        );

    private string Label(int scenario, string? variable) =>
        variable is null ? "" : $"{variable} = {_grid.Scenarios[scenario].Text(variable)}";

    private double Place(int scenario) => Along is null ? 0 : _grid.Scenarios[scenario].Number(Along) ?? double.NaN;

    /// <summary>The bars are a standard deviation if there is a grid of those, and else two standard errors.</summary>
    private IEnumerable<Chart> Lines(MetricGrid grid, (string Name, int[] Scenarios) panel, MetricGrid? deviations)
    {
        int[] scenarios = panel.Scenarios;
        double[] x = Array.ConvertAll(scenarios, Place);
        if (x.Length < 2)
            return [];
        x = x.Any(double.IsNaN) ? [.. x.Select((_, k) => (double)k)] : x;
        return grid
            .Methods.Where(method => !grid.IsRatio || method != grid.Baseline)
            .Chunk(Curve.Pens)
            .Select(methods => new LineChart(
                $"{grid.Name} {panel.Name}",
                Captioned(grid.Title, panel.Name),
                [.. methods.Select(Line)]
            )
            {
                XLabel = Along!,
                YLabel = grid.IsRatio ? "ratio" : grid.Heading,
                Levels = grid.Nominal is { } nominal ? [nominal] : [],
                Ticks =
                    x.Length > MostTicks
                        ? null
                        : Spaced([.. x.Select((place, k) => (place, _grid.Scenarios[scenarios[k]].Text(Along!)!))]),
                Note = deviations is null
                    ? "The bars are two Monte Carlo standard errors each way." + NominalNote(grid)
                    : "Means, with bars of one standard deviation each way.",
            });

        Curve Line(string method, int pen) =>
            new(
                grid.Methods.Length > 1 ? method : "",
                x,
                Array.ConvertAll(scenarios, scenario => grid.At(scenario, method)?.Estimate.Value ?? double.NaN),
                pen
            )
            {
                HasMarkers = true,
                Errors = Array.ConvertAll(scenarios, scenario => Bar(scenario, method) ?? double.NaN),
            };

        double? Bar(int scenario, string method) =>
            deviations is null
                ? 2 * grid.At(scenario, method)?.Estimate.Error
                : deviations.At(scenario, method)?.Estimate.Value;
    }

    /// <summary>A label that would run into the next is left off its tick.</summary>
    private static (double X, string Label)[] Spaced((double X, string Label)[] ticks)
    {
        return [.. ticks.Select((tick, k) => IsCrowded(k) ? (tick.X, "") : tick)];

        bool IsCrowded(int k)
        {
            if (k + 1 == ticks.Length)
                return false;
            double room = (ticks[k + 1].X - ticks[k].X) / (ticks[^1].X - ticks[0].X);
            return room < HalfLetter * (ticks[k].Label.Length + ticks[k + 1].Label.Length);
        }
    }

    private string BoxLabel(MetricGrid grid, int scenario, string method) =>
        Along is null ? method
        : grid.Methods.Length > 1 ? $"{Label(scenario, Along)}, {method}"
        : Label(scenario, Along);

    private IEnumerable<Chart> Boxes(MetricGrid grid, (string Name, int[] Scenarios) panel)
    {
        MetricGrid[] quantiles = summary.Grids(MeasureTally.Quantiles.Select(one => $"{grid.Metric}_{one.Name}"));
        IEnumerable<Box> boxes =
            from scenario in panel.Scenarios
            from method in grid.Methods
            let q = Array.ConvertAll(quantiles, quantile => quantile.At(scenario, method)?.Estimate.Value ?? double.NaN)
            where Array.TrueForAll(q, double.IsFinite)
            let label = BoxLabel(grid, scenario, method)
            select new Box(label, Array.IndexOf(grid.Methods, method), q);
        return boxes
            .Chunk(MostBoxes)
            .Select(some => new BoxPlot(
                $"{grid.Metric} boxes {panel.Name}",
                Captioned($"{grid.Title} over the replications", panel.Name),
                some
            )
            {
                XLabel = grid.Heading,
                Note = "A box holds half of the replications, and its whiskers nine in ten.",
            });
    }

    private IEnumerable<Chart> Densities(TrialMeasure measure, (string Name, int[] Scenarios) panel)
    {
        double[] x = [.. Enumerable.Range(0, MeasureTally.Bins).Select(MeasureTally.BinCentre)];
        foreach (int[] scenarios in panel.Scenarios.Chunk(Curve.Pens))
        {
            var densities = summary.Densities.Where(one => scenarios.Contains(one.Scenario)).ToList();
            List<Curve> curves = [];
            foreach ((int scenario, Estimate[] density, Approximation? theory) in densities)
            {
                double[] y = Array.ConvertAll(density, bin => bin.Value);
                var simulated = new Curve(Label(scenario, Along), x, y, Array.IndexOf(scenarios, scenario));
                if (theory is null)
                {
                    curves.Add(simulated);
                    continue;
                }

                curves.Add(simulated with { Name = "", HasLine = false, HasMarkers = true });
                curves.Add(simulated with { Y = [.. x.Select(theory.Density)] });
            }

            yield return new LineChart(
                $"density {panel.Name}",
                Captioned($"Density of the {measure.Heading}", panel.Name),
                curves
            )
            {
                XLabel = measure.Heading,
                YLabel = "density",
                Note = densities.Any(one => one.Theory is not null)
                    ? $"Points are simulated, and the lines are {summary.TheoryTitle}."
                    : $"Simulated, in {MeasureTally.Bins} bins.",
            };
        }
    }
}
