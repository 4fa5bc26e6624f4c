using Armar.Studies.Core;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>One method's trials in one scenario.</summary>
internal sealed class MethodTally(SimulationDesign design, int predictors)
{
    public MeasureTally[] Measures { get; } =
        Array.ConvertAll(design.Experiment.Measures, measure => new MeasureTally(measure, design.TestsNormality));

    /// <summary>How many trials selected each predictor.</summary>
    public long[] Selections { get; } = new long[design.Experiment.Selects ? predictors : 0];

    public long Succeeded { get; private set; }

    /// <summary>For each reason, how many trials failed and the first replication that did.</summary>
    public SortedDictionary<string, (long Count, int First)> Failures { get; } = new(StringComparer.Ordinal);

    public long Failed => Failures.Values.Sum(failure => failure.Count);

    public void Add(int replication, StoredTrial trial, StoredTrial baseline)
    {
        if (trial.Failure.Length > 0)
        {
            (long count, int first) = Failures.GetValueOrDefault(trial.Failure, (0, replication));
            Failures[trial.Failure] = (count + 1, first);
            return;
        }

        Succeeded++;
        for (int k = 0; k < Measures.Length; k++)
            Measures[k].Add(trial.Values[k], baseline.Failure.Length > 0 ? double.NaN : baseline.Values[k]);
        foreach (int predictor in trial.Selected)
            Selections[predictor]++;
    }
}

/// <summary>Adds up the trials one replication at a time, so that its memory does not grow with their number.</summary>
internal sealed class ReplicationAggregator(SimulationDesign design)
{
    /// <summary>By scenario, then by method.</summary>
    public MethodTally[][] Tallies { get; } =
        Array.ConvertAll(design.Processes, process =>
            Array.ConvertAll(design.Methods.All, _ => new MethodTally(design, process.Predictors))
        );

    /// <summary>A block's replications, less any beyond the number asked for.</summary>
    public static IEnumerable<(int Replication, StoredTrial[] Trials)> Wanted(
        SimulationBlock block,
        SimulationDesign design
    ) =>
        block
            .Trials.Chunk(design.Methods.All.Length)
            .Take(design.Counts[block.Scenario] - block.First + 1)
            .Select((trials, k) => (block.First + k, trials));

    public void Add(byte[] result)
    {
        SimulationBlock block = SimulationBlock.Parser.ParseFrom(result);
        foreach ((int replication, StoredTrial[] trials) in Wanted(block, design))
        {
            for (int method = 0; method < trials.Length; method++)
                Tallies[block.Scenario][method].Add(replication, trials[method], trials[design.Methods.Baseline]);
        }
    }
}
