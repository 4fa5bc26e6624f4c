using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>A simulation's CSV files. Each starts with the usual variables, and ends with the study's others.</summary>
internal sealed class SimulationTables(SimulationDesign design)
{
    public const string WarningsFile = "warnings.csv";

    public Table Summary(IEnumerable<MetricRow> rows, PublishedFigures paper)
    {
        var columns = Framed(new Columns<MetricRow>().Include(OutputColumns.Summary, Cells));
        if (design.Generated is not null)
            columns = columns.Text(OutputColumns.Estimand, row => row.Part.Estimand);
        return columns.ToTable("summary.csv", rows.Select(row => (row.Scenario, row)));

        (string Method, string Metric, double Value, double Error, long Count, double? Paper) Cells(MetricRow row)
        {
            double? published = paper.Find(design.Grid.Scenarios[row.Scenario], row.Method, row.Metric);
            (double value, double error, long count) = row.Estimate;
            return (row.Method, row.Metric, value, error, count, published);
        }
    }

    public Table Selection(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Table(
            "selection.csv",
            OutputColumns.Selection,
            from one in tallies
            from j in Enumerable.Range(0, one.Tally.Selections.Length)
            let coefficient = design.Processes[one.Scenario]!.Coefficients.ElementAtOrDefault(j)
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
        Reasons("failures.csv", tallies, tally => tally.Failures);

    public Table Warnings(IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies) =>
        Reasons(WarningsFile, tallies, tally => tally.Warnings);

    public Table Replications(
        string file,
        IEnumerable<(int Scenario, int Replication, StoredTrial[] Trials)> replications
    )
    {
        var columns = new Columns<(int Replication, string Method, StoredTrial Trial, StoredEstimate One)>().Include(
            OutputColumns.Replications(design.Experiment),
            row => (row.Replication, row.Method, row.Trial)
        );
        if (design.Generated is not null)
            columns = columns.Include(OutputColumns.Estimates, row => (row.Trial, row.One));
        var none = new StoredEstimate();
        return Table(
            file,
            columns,
            from one in replications
            from pair in one.Trials.Zip(design.Methods.All)
            from estimate in pair.First.Estimates.DefaultIfEmpty(none)
            select (one.Scenario, (one.Replication, pair.Second.Name, pair.First, estimate))
        );
    }

    private Table Reasons(
        string file,
        IEnumerable<(int Scenario, string Method, MethodTally Tally)> tallies,
        Func<MethodTally, SortedDictionary<string, (long Count, int First)>> reasons
    ) =>
        Table(
            file,
            OutputColumns.Failures,
            from one in tallies
            from reason in reasons(one.Tally)
            select (one.Scenario, (one.Method, reason.Key, (long)reason.Value.Count, (long)reason.Value.First))
        );

    private Table Table<T>(string file, Columns<T> columns, IEnumerable<(int Scenario, T Part)> rows) =>
        Framed(columns).ToTable(file, rows);

    /// <summary>Some columns, with the study's name and the scenario's variables around them.</summary>
    private Columns<(int Scenario, T Part)> Framed<T>(Columns<T> columns) =>
        new Columns<(int Scenario, T Part)>()
            .Text(OutputColumns.Study, _ => design.Name)
            .ForEach(ScenarioGrid.Columns, WithVariable)
            .Include(columns, row => row.Part)
            .ForEach(design.Grid.Variables.Except(ScenarioGrid.Columns), WithVariable);

    /// <summary>A variable's column is text if any scenario gives it a word.</summary>
    private Columns<(int Scenario, T Part)> WithVariable<T>(Columns<(int Scenario, T Part)> columns, string variable)
    {
        Cell[] cells = [.. design.Grid.Scenarios.Select(scenario => scenario.Cell(variable))];
        ColumnType type = cells.Any(cell => cell.Text is not null) ? ColumnType.Text : ColumnType.Number;
        return columns.Add(variable, type, row => cells[row.Scenario]);
    }
}
