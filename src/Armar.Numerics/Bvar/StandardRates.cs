using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Bvar;

/// <summary>
/// A series' rates as the VAR takes them: centred and scaled robustly, with a level's persistence taken out, and held
/// within <see cref="Reach"/> scale units.
/// </summary>
internal sealed class StandardRates
{
    public const double Reach = 3;

    /// <summary>Three quarters of a normal variable's sizes are below this many standard deviations.</summary>
    private const double NormalQuartile = 1.15;

    private readonly double[] _rates;
    private readonly bool _isLevel;
    private readonly double _median;
    private readonly double _mean;

    /// <param name="rates">NaN where missing, which only the first and the last few may be.</param>
    /// <param name="isLevel">Whether they are levels, and not changes.</param>
    /// <param name="recency">The weight of each period in the mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StandardRates(double[] rates, bool isLevel, double[] recency)
    {
        _rates = rates;
        _isLevel = isLevel;
        _median = Quantiles.Median(rates.ToArray());
        Scale = RobustScale(isLevel);

        (double[] x, double[] calm) = Standardised(rates);
        if (isLevel)
            Persistence = Math.Clamp(Kernels.Dot(x.AsSpan(1), x) / Kernels.Dot(x.AsSpan(..^1), x), 0, 1);
        _mean = Kernels.Dot(recency, calm) / recency.Sum();

        Innovations = Innovate(x);
        Regressor = WithinReach(Innovate(calm));
        Latest = x[^1] - _mean;
    }

    /// <summary>A scale unit, in the rates' units.</summary>
    public double Scale { get; }

    /// <summary>A level's first autocorrelation; zero for changes.</summary>
    public double Persistence { get; }

    /// <summary>Each standardised rate, less what its persistence foresaw.</summary>
    public double[] Innovations { get; }

    /// <summary>The same, held within reach. It is what the equations explain and are explained by.</summary>
    public double[] Regressor { get; }

    /// <summary>The last standardised rate.</summary>
    public double Latest { get; }

    public bool IsObserved(int period) => !double.IsNaN(_rates[period]);

    public double Unscaled(double standardised) => ((standardised + _mean) * Scale) + _median;

    /// <summary>What other rates over the same periods give, under this centre, scale and persistence.</summary>
    public (double[] Regressor, double Latest) Apply(double[] rates)
    {
        (double[] x, double[] calm) = Standardised(rates);
        return (WithinReach(Innovate(calm)), x[^1] - _mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] WithinReach(double[] values)
    {
        foreach (ref double value in values.AsSpan())
            value = Math.Clamp(value, -Reach, Reach);
        return values;
    }

    /// <summary>The rates in scale units, and the same with each change held within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Rates, double[] Calm) Standardised(double[] rates)
    {
        double[] x = new double[rates.Length];
        double[] calm = new double[rates.Length];
        for (int t = 0; t < x.Length; t++)
        {
            bool isCarriedOn = _isLevel && t > 0;
            x[t] =
                !double.IsNaN(rates[t]) ? (rates[t] - _median) / Scale
                : isCarriedOn ? x[t - 1]
                : 0;
            calm[t] = _isLevel ? x[t] : Math.Clamp(x[t], -Reach, Reach);
        }
        return (x, calm);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Innovate(double[] x)
    {
        double[] innovations = new double[x.Length];
        for (int t = 0; t < x.Length; t++)
            innovations[t] = x[t] - _mean - (Persistence * (x[Math.Max(0, t - 1)] - _mean));
        return innovations;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RobustScale(bool isLevel)
    {
        double[] sizes = new double[_rates.Length];
        for (int t = 0; t < sizes.Length; t++)
            sizes[t] = Math.Abs(_rates[t] - (isLevel ? _rates[Math.Max(0, t - 1)] : _median));
        double quartile = Quantiles.Of(Quantiles.SortFor(sizes, 0.75), 0.75);
        if (quartile > 0)
            return quartile / NormalQuartile;
        ReadOnlySpan<double> sorted = Quantiles.Sort(sizes);
        return Math.Sqrt(Kernels.Dot(sorted, sorted) / sorted.Length);
    }
}
