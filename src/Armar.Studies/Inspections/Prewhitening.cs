using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Studies.Runs;

namespace Armar.Studies.Inspections;

/// <summary>
/// The costly part of an inspection: each series' ARMA filter, and the correlations before and after it.
/// </summary>
internal sealed class Prewhitening
{
    /// <summary>Series of one length are fitted together, in batches that fill the vector lanes.</summary>
    private const int SeriesPerUnit = 64;

    private readonly Dictionary<SeriesProfile, ArmaFit> _filters = [];

    public Prewhitening(PanelInspection inspection, ExecutionOptions execution, CancellationToken cancellation)
    {
        int workers = execution.Workers ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(workers, nameof(execution));
        SeriesProfile[][] batches =
        [
            .. inspection
                .Usable.GroupBy(profile => profile.Values.Length)
                .SelectMany(alike => alike.Chunk(SeriesPerUnit)),
        ];

        // The correlations are the last unit.
        Units = batches.Length + 1;
        int done = 0;
        execution.Progress?.Report(new StudyProgress(done, Units));
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = workers };
        Parallel.ForEach(batches, parallel, batch =>
        {
            double[][] windows = Array.ConvertAll(batch, profile => profile.Values);
            IReadOnlyList<ArmaFit> fits = Cancellation.Observe(() => ArmaFilter.FitEach(windows), cancellation);
            lock (_filters)
            {
                foreach ((SeriesProfile profile, ArmaFit fit) in batch.Zip(fits))
                    _filters[profile] = fit;
                execution.Progress?.Report(new StudyProgress(++done, Units));
            }
        });
        Pairs = Cancellation.Observe(() => new CorrelatedPairs(inspection, Residuals), cancellation);
        execution.Progress?.Report(new StudyProgress(Units, Units));
    }

    public int Units { get; }

    public CorrelatedPairs Pairs { get; }

    public ArmaOrder? Order(SeriesProfile profile) => _filters.GetValueOrDefault(profile)?.Order;

    /// <summary>The autocorrelation that a series' filter leaves at lag one; NaN if it has no filter.</summary>
    public double AutocorrelationLeft(SeriesProfile profile) => SeriesProfile.AutocorrelationOf(Residuals(profile));

    private double[] Residuals(SeriesProfile profile) => _filters.GetValueOrDefault(profile)?.Residuals.ToArray() ?? [];
}
