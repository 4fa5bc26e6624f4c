using Armar.Studies.Core;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations.Summary;

/// <summary>One method's trials in one scenario.</summary>
internal sealed class MethodTally(SimulationDesign design, int predictors)
{
    /// <summary>A user's messages may differ every time, and memory must not grow with the replications.</summary>
    private const int MostReasons = 20;

    public MeasureTally[] Measures { get; } =
        Array.ConvertAll(design.Experiment.Measures, measure => new MeasureTally(measure, design.TestsNormality));

    /// <summary>How many trials selected each predictor.</summary>
    public long[] Selections { get; } = new long[design.Experiment.Selects ? predictors : 0];

    public long Succeeded { get; private set; }

    /// <summary>For each reason, how many trials failed and the first replication that did.</summary>
    public SortedDictionary<string, (long Count, int First)> Failures { get; } = new(StringComparer.Ordinal);

    public long Failed => Failures.Values.Sum(failure => failure.Count);

    /// <summary>The same, for the trials that gave a warning and did not fail.</summary>
    public SortedDictionary<string, (long Count, int First)> Warnings { get; } = new(StringComparer.Ordinal);

    public long Warned => Warnings.Values.Sum(warning => warning.Count);

    /// <summary>A user's estimator's, in the order in which it first returned them.</summary>
    public OrderedDictionary<string, EstimandTally> Estimands { get; } = [];

    public void Add(int replication, StoredTrial trial, StoredTrial baseline)
    {
        if (trial.Failure.Length > 0)
        {
            Count(Failures, trial.Failure, replication);
            return;
        }

        Succeeded++;
        if (trial.Warning.Length > 0)
            Count(Warnings, trial.Warning, replication);
        for (int k = 0; k < trial.Values.Count; k++)
            Measures[k].Add(trial.Values[k], k < baseline.Values.Count ? baseline.Values[k] : double.NaN);
        foreach (StoredEstimate estimate in trial.Estimates)
        {
            if (!Estimands.TryGetValue(estimate.Estimand, out EstimandTally? tally))
                Estimands[estimate.Estimand] = tally = new EstimandTally(design.TestSize, design.TestsNormality);
            tally.Add(estimate);
        }

        if (!design.Experiment.Selects)
            return;
        foreach (int predictor in trial.Selected)
            Selections[predictor]++;
    }

    private void Count(SortedDictionary<string, (long Count, int First)> reasons, string reason, int replication)
    {
        if (design.Generated is not null && reasons.Count >= MostReasons && !reasons.ContainsKey(reason))
            reason = $"{reason.Split('\n', ':')[0]}\nThese had other messages than the first {MostReasons}.";
        (long count, int first) = reasons.GetValueOrDefault(reason, (0, replication));
        reasons[reason] = (count + 1, first);
    }
}

/// <summary>Adds up the trials one replication at a time, so that its memory does not grow with their number.</summary>
internal sealed class ReplicationAggregator(SimulationDesign design)
{
    /// <summary>By scenario, then by method.</summary>
    public MethodTally[][] Tallies { get; } =
        Array.ConvertAll(design.Processes, process =>
            Array.ConvertAll(design.Methods.All, _ => new MethodTally(design, process?.Predictors ?? 0))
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
