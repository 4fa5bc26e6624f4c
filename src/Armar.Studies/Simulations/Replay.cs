using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods.External;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Simulations;

/// <summary>One replication of each scenario, done again on its own: its data and its results.</summary>
internal sealed class Replay(SimulationDesign design, int replication)
{
    private readonly StoredTrial[][] _trials =
    [
        .. design.Grid.Scenarios.SelectMany((_, scenario) => design.Run(scenario, replication, count: 1)),
    ];

    /// <summary>The file that runs the replication under a debugger, if the user's generator drew it.</summary>
    public string? ScriptFile => Script is null ? null : $"replication-{replication}{Script.Extension}";

    private ReplayScript? Script => design.Generated?.Simulation is ExternalSimulation external ? new(external) : null;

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

    /// <summary>Writes the results, each scenario's data if it is a table, and any script.</summary>
    /// <returns>The tables' names.</returns>
    public string[] Save(string folder)
    {
        var results = _trials.Select((trials, scenario) => (scenario, replication, trials));
        Table[] tables =
        [
            new SimulationTables(design).Replications($"replication-{replication}.csv", results),
            .. Enumerable
                .Range(0, _trials.Length)
                .Select(k => design.Generated is null ? DataTable(k) : GeneratedTable(k))
                .OfType<Table>(),
        ];
        List<(string, Action<TextWriter>)> files =
        [
            .. tables.Select(table => (table.File, (Action<TextWriter>)table.WriteCsv)),
        ];
        if (ScriptFile is { } file)
        {
            var scenarios = design.Grid.Scenarios.Select(
                (one, k) => (one.Label, one.Arguments(), design.RandomKey(k, replication))
            );
            files.Add((file, writer => Script!.Write(writer, scenarios)));
        }
        LooseFiles.Save(folder, [.. files]);
        return Array.ConvertAll(tables, table => table.File);
    }

    public Exhibit Results()
    {
        TrialMeasure[] measures = design.Generated is { HasForecasts: false } ? [] : design.Experiment.Measures;
        string[] estimands =
        [
            .. _trials
                .SelectMany(trials => trials)
                .SelectMany(trial => trial.Estimates)
                .Select(one => one.Estimand)
                .Distinct(),
        ];
        List<Entry[]> rows = [];
        foreach ((int scenario, StoredTrial[] trials) in _trials.Index())
        {
            foreach ((int method, StoredTrial trial) in trials.Index())
            {
                IEnumerable<string> labels = design
                    .Grid.VaryingValues(scenario)
                    .Select(value => method == 0 ? value : "");
                IEnumerable<string> values = measures.Select(
                    (_, k) => k < trial.Values.Count ? Figures.Significant(trial.Values[k]) : Absent(trial)
                );
                IEnumerable<string> estimates = estimands.Select(estimand => Estimate(trial, estimand));
                rows.Add([.. labels, design.Methods.All[method].Name, .. values, .. estimates]);
            }
        }

        string[] headings = [.. design.Grid.Varying, "method"];
        return new Exhibit(
            $"Replication {replication}",
            [.. headings, .. measures.Select(measure => measure.Column), .. estimands],
            rows,
            headings.Length
        );
    }

    private static string Absent(StoredTrial trial) => trial.Failure.Length > 0 ? "failed" : Figures.Absent;

    private static string Estimate(StoredTrial trial, string estimand) =>
        trial.Estimates.FirstOrDefault(one => one.Estimand == estimand) switch
        {
            { HasValue: true } one => Figures.Significant(one.Value),
            { HasPValue: true } one => $"p = {Figures.Significant(one.PValue)}",
            _ => Absent(trial),
        };

    private string DataFile(int scenario)
    {
        string label = design
            .Grid.Scenarios[scenario]
            .Label.Replace("=", "", StringComparison.Ordinal)
            .Replace(' ', '_');
        return $"replication-{replication}-{(label.Length > 0 ? label : "data")}.csv";
    }

    /// <summary>Null if the data is no frame of numbers.</summary>
    private Table? GeneratedTable(int scenario)
    {
        JsonObject variables = design.Grid.Scenarios[scenario].Arguments();
        string key = design.RandomKey(scenario, replication);
        Drawn drawn = design.Generated!.Simulation.Run(variables, [key], wantsFrame: true).Single();
        if (drawn.Frame is not { Names.Length: > 0 } frame)
            return null;
        int rows = frame.Numbers.Length / frame.Names.Length;
        return new Columns<int>()
            .ForEach(frame.Names.Index(), (columns, one) =>
                columns.Number(one.Item, row => frame.Numbers[(one.Index * rows) + row])
            )
            .ToTable(DataFile(scenario), Enumerable.Range(0, rows));
    }

    private Table DataTable(int scenario)
    {
        return new Columns<(int T, Matrix X, double Y)>()
            .Whole("period", row => row.T + 1)
            .Number("y", row => row.Y)
            .ForEach(Enumerable.Range(0, design.Processes[scenario]!.Predictors), (columns, j) =>
                columns.Number(Replication.PredictorName(j), row => row.T < row.X.Rows ? row.X[row.T, j] : null)
            )
            .ToTable(DataFile(scenario), Data(scenario));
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
