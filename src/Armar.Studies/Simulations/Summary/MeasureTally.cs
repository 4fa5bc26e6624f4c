using Armar.Studies.Simulations.Experiments;
using MathNet.Numerics.Statistics;

namespace Armar.Studies.Simulations.Summary;

/// <summary>What one method's values of one measure add up to in a scenario.</summary>
internal sealed class MeasureTally(TrialMeasure measure, bool testsNormality, bool centresQuantiles = false)
{
    public const int Bins = 100;

    public static readonly (string Name, double Probability)[] Quantiles =
    [
        ("q05", 0.05),
        ("q25", 0.25),
        ("median", 0.5),
        ("q75", 0.75),
        ("q95", 0.95),
    ];

    /// <summary>Rounding can carry a correlation just past one.</summary>
    private const double DensityReach = 1 + 1e-9;

    private readonly RunningStatistics _all = new();

    // These three hold only the replications in which the baseline has a value too.
    private readonly RunningStatistics _own = new();
    private readonly RunningStatistics _baseline = new();
    private readonly RunningStatistics _difference = new();

    private readonly NormalityTally? _normality = testsNormality && measure.HasSpread ? new() : null;
    private readonly QuantileSketch _sketch = new(centresQuantiles);
    private readonly long[] _bins = new long[measure.HasDensity ? Bins : 0];

    public long Count => _all.Count;

    public double Deviation => _all.StandardDeviation;

    public static double BinCentre(int bin) => ((2.0 * bin) + 1 - Bins) / Bins;

    /// <summary>NaN stands for a value that is undefined, or whose fit failed.</summary>
    public void Add(double value, double baseline)
    {
        if (double.IsNaN(value))
            return;
        if (measure.HasSpread)
            _sketch.Add(value);
        _normality?.Add(value);
        if (measure.HasDensity && Math.Abs(value) <= DensityReach)
            _bins[Math.Clamp((int)((value + 1) * Bins / 2), 0, Bins - 1)]++;
        if (measure.IsRootMeanSquare)
        {
            value *= value;
            baseline *= baseline;
        }

        _all.Push(value);
        if (measure.Ratio is null || double.IsNaN(baseline))
            return;
        _own.Push(value);
        _baseline.Push(baseline);
        _difference.Push(value - baseline);
    }

    public IEnumerable<(string Metric, Estimate Estimate)> Metrics()
    {
        long count = _all.Count;
        yield return (measure.Metric, Rooted(new Estimate(_all.Mean, Math.Sqrt(_all.Variance / count), count)));
        if (measure.Ratio is { } ratio)
            yield return (ratio, Rooted(Ratio()));
        if (!measure.HasSpread)
            yield break;
        double errorOfVariance = _all.Variance * Math.Sqrt((_all.PopulationKurtosis + 2) / count);
        yield return ($"{measure.Metric}_sd", new Estimate(_all.Variance, errorOfVariance, count).Root());
        foreach ((string name, double probability) in Quantiles)
            yield return ($"{measure.Metric}_{name}", _sketch.Quantile(probability));
        foreach ((string name, Estimate estimate) in _normality?.Metrics() ?? [])
            yield return ($"{measure.Metric}_{name}", estimate);
    }

    public IEnumerable<Estimate> Density() =>
        _bins
            .Select(count => Estimate.Share(count, _all.Count))
            .Select(share => share with { Value = share.Value * Bins / 2, Error = share.Error * Bins / 2 });

    private Estimate Rooted(Estimate estimate) => measure.IsRootMeanSquare ? estimate.Root() : estimate;

    /// <summary>A ratio of means. Both methods saw the same data, so its error allows for their covariance.</summary>
    private Estimate Ratio()
    {
        double ratio = _own.Mean / _baseline.Mean;
        double variance =
            ((1 - ratio) * (_own.Variance - (ratio * _baseline.Variance))) + (ratio * _difference.Variance);
        double error = Math.Sqrt(Math.Max(variance, 0) / _own.Count) / Math.Abs(_baseline.Mean);
        return new Estimate(ratio, error, _own.Count);
    }
}
