using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>A simulation's CSV files. Each starts with the usual variables, and ends with the study's others.</summary>
internal sealed class SimulationTables(SimulationDesign design)
{
    private readonly string[] _others = [.. design.Grid.Variables.Except(ScenarioGrid.Columns)];

    public CsvTable Summary(IEnumerable<MetricRow> rows, PublishedFigures paper) =>
        Table(
            "summary.csv",
            OutputColumns.Summary,
            rows.Select(r =>
                Row(
                    r.Scenario,
                    r.Method,
                    r.Metric,
                    r.Estimate.Value,
                    r.Estimate.Error,
                    r.Estimate.Replications,
                    paper.Find(design.Grid.Scenarios[r.Scenario], r.Method, r.Metric)
                )
            )
        );

    public CsvTable Selection(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Table(
            "selection.csv",
            OutputColumns.Selection,
            from one in tallies
            from j in Enumerable.Range(0, one.Tally.Selections.Length)
            let share = Estimate.Share(one.Tally.Selections[j], one.Tally.Succeeded)
            select Row(
                one.Scenario,
                one.Method,
                $"x{j + 1}",
                design.Processes[one.Scenario].Coefficients.ElementAtOrDefault(j),
                share.Value,
                share.Error
            )
        );

    public CsvTable Density(IEnumerable<(int Scenario, Estimate[] Density, Approximation? Theory)> densities) =>
        Table(
            "density.csv",
            design.Experiment.DensityColumns,
            from one in densities
            from bin in Enumerable.Range(0, one.Density.Length)
            let centre = MeasureTally.BinCentre(bin)
            select Row(
                one.Scenario,
                centre,
                one.Density[bin].Value,
                one.Density[bin].Error,
                one.Theory is null ? null : (double?)Probability.Rounded(one.Theory.Density(centre))
            )
        );

    public CsvTable Failures(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Table(
            "failures.csv",
            OutputColumns.Failures,
            tallies.SelectMany(one =>
                one.Tally.Failures.Select(failure =>
                    Row(one.Scenario, one.Method, failure.Key, failure.Value.Count, failure.Value.First)
                )
            )
        );

    public CsvTable Replications(
        string file,
        IEnumerable<(int Scenario, int Replication, StoredTrial[] Trials)> replications
    )
    {
        Measure[] measures = design.Experiment.Measures;
        string columns = $"replication,method,{string.Join(',', measures.Select(measure => measure.Column))},failure";
        return Table(
            file,
            columns,
            from one in replications
            from pair in one.Trials.Zip(design.Methods.All, (trial, method) => (Trial: trial, method.Name))
            select Row(one.Scenario, [one.Replication, pair.Name, .. Values(pair.Trial), pair.Trial.Failure])
        );

        IEnumerable<Cell> Values(StoredTrial trial) =>
            measures.Select(Cell (_, k) => k < trial.Values.Count ? trial.Values[k] : double.NaN);
    }

    private CsvTable Table(string file, string columns, IEnumerable<Cell[]> rows) =>
        new(file, string.Join(',', ["study", .. ScenarioGrid.Columns, columns, .. _others]), rows);

    private Cell[] Row(int scenario, params Cell[] cells) =>
        [
            design.Name,
            .. ScenarioGrid.Columns.Select(design.Grid.Scenarios[scenario].Cell),
            .. cells,
            .. _others.Select(design.Grid.Scenarios[scenario].Cell),
        ];
}
