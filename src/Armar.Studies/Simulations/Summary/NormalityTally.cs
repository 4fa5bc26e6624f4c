using Armar.Numerics.Processes;
using MathNet.Numerics.Statistics;

namespace Armar.Studies.Simulations.Summary;

/// <summary>How nearly normal a measure is, over as many of the first replications as the test can take.</summary>
internal sealed class NormalityTally
{
    public const string PValue = "shapiro_p";
    public const string Statistic = "shapiro_w";
    public const string Skewness = "skewness";
    public const string Kurtosis = "kurtosis";

    private readonly List<double> _values = [];

    public void Add(double value)
    {
        if (_values.Count < ShapiroWilk.MostValues)
            _values.Add(value);
    }

    /// <summary>The names are suffixes, for the caller to add to the measure's name.</summary>
    public IEnumerable<(string Name, Estimate Estimate)> Metrics()
    {
        double[] scores = StandardScores();
        double skewness = scores.Select(z => z * z * z).Mean();
        double kurtosis = scores.Select(z => z * z * z * z).Mean();
        (double statistic, double pValue) = ShapiroWilk.Test(_values);
        yield return (Skewness, WithError(skewness, z => (z * z * z) - (3 * z) - (1.5 * skewness * z * z)));
        yield return (
            Kurtosis,
            WithError(kurtosis, z => (z * z * z * z) - (4 * skewness * z) - (2 * kurtosis * z * z))
        );
        yield return (Statistic, new Estimate(statistic, double.NaN, scores.Length));
        yield return (PValue, new Estimate(pValue, double.NaN, scores.Length));

        // By the delta method, the error is that of the mean of each value's influence.
        Estimate WithError(double value, Func<double, double> influence) =>
            new(value, Math.Sqrt(scores.Select(influence).Variance() / scores.Length), scores.Length);
    }

    private double[] StandardScores()
    {
        double mean = _values.Mean();
        double deviation = _values.PopulationStandardDeviation();
        return [.. _values.Select(value => (value - mean) / deviation)];
    }
}
