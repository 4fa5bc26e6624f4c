using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>A simulation's CSV files. Each starts with the usual variables, and ends with the study's others.</summary>
internal sealed class SimulationTables(SimulationDesign design)
{
    public Table Summary(IEnumerable<MetricRow> rows, PublishedFigures paper) =>
        Table(
            "summary.csv",
            OutputColumns.Summary,
            from row in rows
            let published = paper.Find(design.Grid.Scenarios[row.Scenario], row.Method, row.Metric)
            let mean = row.Estimate
            select (row.Scenario, (row.Method, row.Metric, mean.Value, mean.Error, (long)mean.Replications, published))
        );

    public Table Selection(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Table(
            "selection.csv",
            OutputColumns.Selection,
            from one in tallies
            from j in Enumerable.Range(0, one.Tally.Selections.Length)
            let coefficient = design.Processes[one.Scenario].Coefficients.ElementAtOrDefault(j)
            let share = Estimate.Share(one.Tally.Selections[j], one.Tally.Succeeded)
            select (one.Scenario, (one.Method, Replication.PredictorName(j), coefficient, share.Value, share.Error))
        );

    public Table Density(IEnumerable<(int Scenario, Estimate[] Density, Approximation? Theory)> densities) =>
        Table(
            "density.csv",
            OutputColumns.Density(design.Experiment),
            from one in densities
            from bin in Enumerable.Range(0, one.Density.Length)
            let centre = MeasureTally.BinCentre(bin)
            let theory = one.Theory is null ? null : (double?)Probability.Rounded(one.Theory.Density(centre))
            select (one.Scenario, (centre, one.Density[bin].Value, one.Density[bin].Error, theory))
        );

    public Table Failures(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Table(
            "failures.csv",
            OutputColumns.Failures,
            from one in tallies
            from failure in one.Tally.Failures
            select (one.Scenario, (one.Method, failure.Key, (long)failure.Value.Count, (long)failure.Value.First))
        );

    public Table Replications(
        string file,
        IEnumerable<(int Scenario, int Replication, StoredTrial[] Trials)> replications
    ) =>
        Table(
            file,
            OutputColumns.Replications(design.Experiment),
            from one in replications
            from pair in one.Trials.Zip(design.Methods.All)
            select (one.Scenario, (one.Replication, pair.Second.Name, pair.First))
        );

    private Table Table<T>(string file, Columns<T> columns, IEnumerable<(int Scenario, T Part)> rows) =>
        new Columns<(int Scenario, T Part)>()
            .Text(OutputColumns.Study, _ => design.Name)
            .ForEach(ScenarioGrid.Columns, WithVariable)
            .Include(columns, row => row.Part)
            .ForEach(design.Grid.Variables.Except(ScenarioGrid.Columns), WithVariable)
            .ToTable(file, rows);

    /// <summary>A variable's column is text if any scenario gives it a word.</summary>
    private Columns<(int Scenario, T Part)> WithVariable<T>(Columns<(int Scenario, T Part)> columns, string variable)
    {
        Cell[] cells = [.. design.Grid.Scenarios.Select(scenario => scenario.Cell(variable))];
        ColumnType type = cells.Any(cell => cell.Text is not null) ? ColumnType.Text : ColumnType.Number;
        return columns.Add(variable, type, row => cells[row.Scenario]);
    }
}
