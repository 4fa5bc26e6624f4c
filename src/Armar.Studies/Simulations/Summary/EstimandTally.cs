using Armar.Studies.Core;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>
/// One method's estimates of one estimand in a scenario, summed up by the measures of Morris, White and Crowther.
/// </summary>
/// <param name="size">A test rejects at a p-value of this or less.</param>
/// <param name="testsNormality">Whether the estimates are tested for that.</param>
internal sealed class EstimandTally(double size, bool testsNormality)
{
    private const string Mean = "mean";
    private const string EmpiricalError = "empirical_se";

    /// <summary>The metrics that are shown to people. Each heading is followed by the estimand's name.</summary>
    private static readonly TrialMeasure[] Shown =
    [
        new(Mean, Mean, "mean") { HasSpread = true },
        new("bias", "bias", "bias"),
        new(EmpiricalError, EmpiricalError, "empirical SE"),
        new("se", "model_se", "model SE") { IsRootMeanSquare = true },
        new("estimate_error", "rmse", "RMSE") { IsRootMeanSquare = true },
        new("coverage", "coverage", "coverage"),
        new("width", "width", "interval width"),
        new("rejection", "rejection", "rejection rate"),
        new("q05", "q05", "5% quantile"),
        new("median", "median", "median"),
        new("q95", "q95", "95% quantile"),
    ];

    private readonly MeasureTally _values = new(Measure(Mean)!, testsNormality, centresQuantiles: true);
    private readonly MeasureTally _errors = Tally("bias");
    private readonly MeasureTally _squaredErrors = Tally("rmse");
    private readonly MeasureTally _modelErrors = Tally("model_se");
    private readonly MeasureTally _widths = Tally("width");
    private (long Count, long Of) _covered;
    private (long Count, long Of) _rejected;

    public static TrialMeasure? Measure(string metric) => Array.Find(Shown, measure => measure.Metric == metric);

    public void Add(StoredEstimate estimate)
    {
        double value = estimate.HasValue ? estimate.Value : double.NaN;
        double error = estimate.HasTruth ? value - estimate.Truth : double.NaN;
        _values.Add(value, double.NaN);
        _errors.Add(error, double.NaN);
        _squaredErrors.Add(error, double.NaN);
        if (estimate.HasSe)
            _modelErrors.Add(estimate.Se, double.NaN);
        if (estimate.HasPValue)
            Count(ref _rejected, estimate.PValue <= size);
        if (!estimate.HasLower || !estimate.HasUpper)
            return;
        _widths.Add(estimate.Upper - estimate.Lower, double.NaN);
        if (estimate.HasTruth)
            Count(ref _covered, estimate.Lower <= estimate.Truth && estimate.Truth <= estimate.Upper);
    }

    /// <summary>Those that the method gave the numbers for.</summary>
    public IEnumerable<(string Metric, Estimate Estimate)> Metrics()
    {
        IEnumerable<(string Metric, Estimate Estimate)> all =
        [
            .. _errors.Metrics(),
            (EmpiricalError, EmpiricalStandardError()),
            .. _modelErrors.Metrics(),
            .. _squaredErrors.Metrics(),
            ("coverage", Estimate.Share(_covered.Count, _covered.Of)),
            .. _widths.Metrics(),
            ("rejection", Estimate.Share(_rejected.Count, _rejected.Of)),
            .. _values
                .Metrics()
                .Where(one => one.Metric != $"{Mean}_sd")
                .Select(one => (one.Metric.Replace($"{Mean}_", "", StringComparison.Ordinal), one.Estimate)),
        ];
        return all.Where(one => one.Estimate.Replications > 0);
    }

    private static MeasureTally Tally(string metric) => new(Measure(metric)!, testsNormality: false);

    private static void Count(ref (long Count, long Of) share, bool holds) =>
        share = (share.Count + (holds ? 1 : 0), share.Of + 1);

    /// <summary>Of the errors where there is a truth, as that may change from one replication to the next.</summary>
    private Estimate EmpiricalStandardError()
    {
        MeasureTally tally = _errors.Count > 0 ? _errors : _values;
        return new Estimate(tally.Deviation, tally.Deviation / Math.Sqrt(2.0 * (tally.Count - 1)), tally.Count);
    }
}
