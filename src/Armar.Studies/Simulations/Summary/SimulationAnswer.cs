using Armar.Studies.Core;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>The sentences that a simulation's report opens with.</summary>
internal sealed class SimulationAnswer(SimulationDesign design)
{
    private const int MostRanges = 3;

    public IEnumerable<string> For(MetricGrid[] headline)
    {
        MetricGrid[] compared =
        [
            .. headline
                .Where(grid => grid.IsError && grid.Methods.Length > 1)
                .OrderBy(grid => !grid.IsRatio)
                .DistinctBy(grid => grid.Measure),
        ];
        IEnumerable<string?> findings =
            compared.Length > 0
                ? compared.Select(Winner)
                : headline
                    .Where(grid => !grid.IsDeviation && grid.Measure?.HasDensity != true)
                    .Take(MostRanges)
                    .Select(Range);
        string[] gaps = [.. headline.Select(Gap).OfType<string>()];
        return findings
            .OfType<string>()
            .Concat(gaps.Length == 0 ? [] : [$"The paper's figures differ from these {string.Join("; ", gaps)}."]);
    }

    private static string? Winner(MetricGrid grid)
    {
        MetricRow[][] races =
        [
            .. grid.Rows.Select(row => row.Scenario).Distinct().Select(grid.Ranked).Where(race => race.Length > 1),
        ];
        if (races.GroupBy(race => race[0].Method).MaxBy(wins => wins.Count()) is not { } won)
            return null;
        int clear = won.Count(race =>
            race[1].Estimate.Value - race[0].Estimate.Value
            > 2 * double.Hypot(race[0].Estimate.Error, race[1].Estimate.Error)
        );

        // The baseline's own ratio is one, so its lead is told by the runner-up's.
        bool baselineWon = grid.IsRatio && won.Key == grid.Baseline;
        double[] values =
        [
            .. (baselineWon ? won.Select(race => race[1]) : grid.Rows.Where(row => row.Method == won.Key))
                .Select(row => row.Estimate.Value)
                .Where(double.IsFinite),
        ];
        string size =
            grid.Text(values.Min()) == grid.Text(values.Max())
                ? grid.Text(values[0])
                : $"from {grid.Text(values.Min())} to {grid.Text(values.Max())}";
        string lead =
            races.Length == 1
                ? $", and its lead over {races[0][1].Method} is {(clear > 0 ? "more" : "no more")}"
                : $" in {won.Count()} of {races.Length} scenarios, and in {(clear == 0 ? "none" : $"{clear}")} its lead over the next method is more";
        return $"{won.Key} had the least {grid.Measure!.Heading}{lead} than two Monte Carlo standard errors. "
            + $"{(baselineWon ? "The next method's" : "Its")} {grid.Measure.Heading} was {size}{(grid.IsRatio ? $" times that of {grid.Baseline}" : "")}.";
    }

    private static string? Gap(MetricGrid grid)
    {
        double[] gaps =
        [
            .. grid
                .Rows.Where(row => !grid.IsRatio || row.Method != grid.Baseline)
                .Select(row => Math.Abs(row.Estimate.Value - (grid.Paper(row) ?? double.NaN)))
                .Where(double.IsFinite)
                .Order(),
        ];
        return gaps.Length == 0
            ? null
            : $"in {grid.Heading} by a median of {grid.Text((gaps[gaps.Length / 2] + gaps[(gaps.Length - 1) / 2]) / 2)} and at most {grid.Text(gaps[^1])}";
    }

    private string? Range(MetricGrid grid) =>
        grid
            .Rows.Where(row => row.Estimate.Replications > 0 && double.IsFinite(row.Estimate.Value))
            .OrderBy(row => row.Estimate.Value)
            .ToArray() switch
        {
            [] => null,
            [var only] => $"{grid.Title} was {Where(grid, only)}.",
            [var least, .., var most] => $"{grid.Title} ranged from {Where(grid, least)} to {Where(grid, most)}.",
        };

    private string Where(MetricGrid grid, MetricRow row)
    {
        string[] place =
        [
            .. design.Methods.All.Length > 1 ? [row.Method] : Array.Empty<string>(),
            .. design.Grid.Varying.Select(variable =>
                $"{variable} = {design.Grid.Scenarios[row.Scenario].Text(variable)}"
            ),
        ];
        return grid.Text(row.Estimate.Value) + (place.Length == 0 ? "" : $" ({Figures.Some(place)})");
    }
}
