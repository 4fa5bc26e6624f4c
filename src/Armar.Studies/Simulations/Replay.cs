using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Simulations;

/// <summary>One replication of each scenario, done again on its own: its data and its results.</summary>
internal sealed class Replay(SimulationDesign design, int replication)
{
    private readonly StoredTrial[][] _trials =
    [
        .. design.Processes.Select((_, scenario) => design.Run(scenario, replication)),
    ];

    public IEnumerable<CsvTable> Tables() =>
        [
            new SimulationTables(design).Replications(
                $"replication-{replication}.csv",
                _trials.Select((trials, scenario) => (scenario, replication, trials))
            ),
            .. design.Grid.Scenarios.Select(
                (scenario, index) =>
                    new CsvTable(
                        $"replication-{replication}-{scenario.Label.Replace("=", "", StringComparison.Ordinal).Replace(' ', '_')}.csv",
                        string.Join(
                            ',',
                            [
                                "period",
                                "y",
                                .. Enumerable.Range(1, design.Processes[index].Predictors).Select(j => $"x{j}"),
                            ]
                        ),
                        Data(index)
                    )
            ),
        ];

    public IEnumerable<Exhibit> Exhibits() =>
        _trials.Select(
            (trials, scenario) =>
                new Exhibit(
                    $"Replication {replication} of {design.Grid.Scenarios[scenario].Label}",
                    ["method", .. design.Experiment.Measures.Select(measure => measure.Column)],
                    [
                        .. trials.Select(
                            string[] (trial, method) =>
                                [
                                    design.Methods.All[method].Name,
                                    .. design.Experiment.Measures.Select(
                                        (_, k) =>
                                            k < trial.Values.Count ? Figures.Significant(trial.Values[k]) : "failed"
                                    ),
                                ]
                        ),
                    ]
                )
        );

    /// <summary>The last row has the outcome that was forecast, and nothing else.</summary>
    private IEnumerable<Cell[]> Data(int scenario)
    {
        (Matrix x, double[] y) = Draw(scenario);
        for (int t = 0; t < y.Length; t++)
        {
            yield return
            [
                t + 1,
                y[t],
                .. Enumerable.Range(0, x.Columns).Select(Cell (j) => t < x.Rows ? x[t, j] : double.NaN),
            ];
        }
    }

    private (Matrix X, double[] Y) Draw(int scenario)
    {
        using var scratch = Scratch.Open();
        Sample sample = design.Draw(scratch, scenario, replication);
        return (Matrix.Beside(sample.Predictors), [.. sample.Response, sample.Next]);
    }
}
