using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Simulations;

/// <summary>One replication of each scenario, done again on its own: its data and its results.</summary>
internal sealed class Replay(SimulationDesign design, int replication)
{
    private readonly StoredTrial[][] _trials =
    [
        .. design.Processes.Select((_, scenario) => design.Run(scenario, replication)),
    ];

    /// <summary>A warning for each method whose fit failed.</summary>
    public IEnumerable<Warning> Failures =>
        _trials
            .SelectMany(trials => trials.Zip(design.Methods.All, (trial, method) => (method.Name, trial.Failure)))
            .Where(fit => fit.Failure.Length > 0)
            .CountBy(fit => fit)
            .Select(alike => new Warning(
                WarningCode.FailedFits,
                $"{alike.Key.Name} failed in {Figures.Count(alike.Value, "scenario")}, as {alike.Key.Failure}.",
                alike.Key.Name
            ));

    /// <summary>Writes the results, and then each scenario's data.</summary>
    /// <returns>The files' names.</returns>
    public string[] Save(string folder)
    {
        var results = _trials.Select((trials, scenario) => (scenario, replication, trials));
        Table[] tables =
        [
            new SimulationTables(design).Replications($"replication-{replication}.csv", results),
            .. Enumerable.Range(0, _trials.Length).Select(DataTable),
        ];
        LooseFiles.Save(folder, [.. tables.Select(table => (table.File, (Action<TextWriter>)table.WriteCsv))]);
        return Array.ConvertAll(tables, table => table.File);
    }

    public Exhibit Results()
    {
        TrialMeasure[] measures = design.Experiment.Measures;
        List<Entry[]> rows = [];
        foreach ((int scenario, StoredTrial[] trials) in _trials.Index())
        {
            foreach ((int method, StoredTrial trial) in trials.Index())
            {
                IEnumerable<string> labels = design
                    .Grid.VaryingValues(scenario)
                    .Select(value => method == 0 ? value : "");
                IEnumerable<string> values = measures.Select(
                    (_, k) => k < trial.Values.Count ? Figures.Significant(trial.Values[k]) : "failed"
                );
                rows.Add([.. labels, design.Methods.All[method].Name, .. values]);
            }
        }

        string[] headings = [.. design.Grid.Varying, "method"];
        return new Exhibit(
            $"Replication {replication}",
            [.. headings, .. measures.Select(measure => measure.Column)],
            rows,
            headings.Length
        );
    }

    private Table DataTable(int scenario)
    {
        string label = design
            .Grid.Scenarios[scenario]
            .Label.Replace("=", "", StringComparison.Ordinal)
            .Replace(' ', '_');
        return new Columns<(int T, Matrix X, double Y)>()
            .Whole("period", row => row.T + 1)
            .Number("y", row => row.Y)
            .ForEach(Enumerable.Range(0, design.Processes[scenario].Predictors), (columns, j) =>
                columns.Number(Replication.PredictorName(j), row => row.T < row.X.Rows ? row.X[row.T, j] : null)
            )
            .ToTable($"replication-{replication}-{label}.csv", Data(scenario));
    }

    /// <summary>The last row has the outcome that was forecast, and nothing else.</summary>
    private IEnumerable<(int T, Matrix X, double Y)> Data(int scenario)
    {
        (Matrix x, double[] y) = Draw(scenario);
        for (int t = 0; t < y.Length; t++)
            yield return (t, x, y[t]);
    }

    private (Matrix X, double[] Y) Draw(int scenario)
    {
        using var scratch = Scratch.Open();
        Sample sample = design.Draw(scratch, scenario, replication);
        return (Matrix.Beside(sample.Predictors), [.. sample.Response, sample.Next]);
    }
}
