using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Bvar;

/// <summary>One equation's past errors, each over its moving volatility, and the shocks that paths make of them.</summary>
internal sealed class SeriesShocks
{
    /// <summary>A path's error in the mean is that of an average of this many errors, scaled to some years' worth.</summary>
    public const int ErrorsInDrift = 6;
    private const int YearsInDrift = 4;

    /// <summary>The mean size of an error, over the median size.</summary>
    private const double MeanOverMedian = 1.2;

    /// <summary>The usual size is at least this share of the mean size, as most errors may be zero.</summary>
    private const double LeastShareOfMean = 0.1;

    /// <summary>The share of the usual volatility in that of any moment.</summary>
    private const double UsualShare = 0.1;

    // In multiples of the volatility: the most that an error counts for in it, as a shock, and in a mean.
    private const double MostInVolatility = 5;
    private const double MostShock = 15;
    private const double MostInMean = 4;

    private readonly double _usual;
    private readonly double _keep;
    private readonly double _latest;
    private readonly int _periodsPerYear;

    /// <summary>By the VAR's rows, with mean zero over the usable ones.</summary>
    private readonly double[] _standardised;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SeriesShocks(VarEquation equation, int[] usableRows, int periodsPerYear)
    {
        double[] errors = equation.Errors;
        _periodsPerYear = periodsPerYear;
        double[] sizes = Array.ConvertAll(Array.FindAll(errors, double.IsFinite), Math.Abs);
        double typical =
            sizes.Length == 0
                ? 0
                : Math.Max(LeastShareOfMean * sizes.Average(), MeanOverMedian * Quantiles.Median(sizes));
        _usual = typical + 1e-9;
        _keep = PortableMath.Exp(PortableMath.Log(0.5) / periodsPerYear);
        _latest = _usual;
        _standardised = new double[errors.Length];
        for (int t = 0; t < errors.Length; t++)
        {
            _standardised[t] = Math.Clamp(errors[t] / Size(_latest), -MostShock, MostShock);
            _latest = double.IsNaN(errors[t]) ? _latest : Next(_latest, errors[t]);
        }

        // A row in which the series was missing borrows another row's error.
        int[] observed = Array.FindAll(usableRows, row => !double.IsNaN(errors[row]));
        foreach (int row in usableRows.Where(row => double.IsNaN(errors[row])))
            _standardised[row] = observed.Length > 0 ? _standardised[observed[row % observed.Length]] : 0;
        double mean = usableRows.Average(row => Math.Clamp(_standardised[row], -MostInMean, MostInMean));
        foreach (int row in usableRows)
            _standardised[row] -= mean;
    }

    /// <summary>The shock that a row would give at the first step.</summary>
    public double AtFirstStep(int row) => _standardised[row] * Size(_latest);

    /// <summary>Each path's volatility before the first step.</summary>
    public double[] Start(int paths) => [.. Enumerable.Repeat(_latest, paths)];

    /// <summary>Draws each path's next shock from its row, and updates its volatility.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int[] rows, Span<double> volatility, Span<double> shocks)
    {
        for (int path = 0; path < rows.Length; path++)
            shocks[path] = _standardised[rows[path]];

        // The lanes do what Size and Next do, in the same order, so the vector width changes no digit.
        Span<Vector<double>> volatilities = MemoryMarshal.Cast<double, Vector<double>>(volatility);
        Span<Vector<double>> drawn = MemoryMarshal.Cast<double, Vector<double>>(shocks);
        for (int k = 0; k < drawn.Length; k++)
        {
            Vector<double> size = ((1 - UsualShare) * volatilities[k]) + Vector.Create(UsualShare * _usual);
            drawn[k] *= size;
            Vector<double> counted = Vector.MinNative(Vector.Abs(drawn[k]), MostInVolatility * size);
            volatilities[k] = (_keep * volatilities[k]) + ((1 - _keep) * counted);
        }
        for (int path = drawn.Length * Vector<double>.Count; path < rows.Length; path++)
        {
            shocks[path] *= Size(volatility[path]);
            volatility[path] = Next(volatility[path], shocks[path]);
        }
    }

    /// <summary>Each path's error in the mean, which is added at every step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Drift(int[][] rows)
    {
        double[] drift = new double[rows[0].Length];
        foreach (int[] chosen in rows)
        {
            for (int path = 0; path < drift.Length; path++)
                drift[path] += double.ClampNative(_standardised[chosen[path]], -MostInMean, MostInMean);
        }
        Kernels.Scale(drift, _usual / Math.Sqrt(rows.Length * YearsInDrift * _periodsPerYear));
        return drift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Size(double volatility) => ((1 - UsualShare) * volatility) + (UsualShare * _usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Next(double volatility, double error) =>
        (_keep * volatility) + ((1 - _keep) * double.MinNative(Math.Abs(error), MostInVolatility * Size(volatility)));
}
