namespace Armar.Studies.Runs;

/// <summary>Runs a study on the thread pool, for library users who need no journal.</summary>
internal static class InProcess
{
    public static ISummary Fold(IStudy study, CancellationToken cancellation = default)
    {
        ISummary summary = study.StartSummary();
        var parallel = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        foreach (string[] units in study.Plan().Chunk(32 * Environment.ProcessorCount))
        {
            byte[][] results = new byte[units.Length][];
            Parallel.For(0, units.Length, parallel, i => results[i] = study.Compute(units[i]));
            foreach (IAggregator aggregator in summary.Aggregators)
                Array.ForEach(results, aggregator.Add);
        }

        foreach (IAggregator aggregator in summary.Aggregators)
            aggregator.Finish();
        return summary;
    }
}
