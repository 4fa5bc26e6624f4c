using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Univariate;

/// <summary>What regressors that are known ahead add to a series.</summary>
/// <param name="Values">For each period of the history, where their mean is zero, and then for each ahead.</param>
/// <param name="Spreads">The standard error of each value ahead.</param>
internal sealed record Effects(double[] Values, double[] Spreads);

/// <summary>
/// The effect on a series of regressors that are known ahead, by feasible generalised least squares. The regression
/// also has a trend and an effect for each place of the season, and its errors are an ARMA(1,1).
/// </summary>
internal static class KnownEffects
{
    /// <summary>
    /// A t ratio that chance may give. Such a slope is followed beyond its regressor's past range by the width of that
    /// range, and the distance grows with the square of the ratio.
    /// </summary>
    private const double ChanceRatio = 3;

    /// <summary>A scaled regressor is held within this, so that squares do not overflow.</summary>
    private const double Largest = 1e100;

    private static readonly ArmaOrder Order = new(1, 1);

    /// <summary>The errors' coefficients in the first regression, whose residuals choose those of the second.</summary>
    private static readonly double[] Guess = [-0.8, 0];

    /// <summary>
    /// The a and m of (1 + aB) u = (1 + mB) e: from white noise to a smooth random walk, and then a wandering level
    /// under ever more noise.
    /// </summary>
    private static readonly double[][] Grid =
    [
        [0, 0],
        [-0.4, 0],
        [-0.7, 0],
        [-0.99, 0],
        [-0.99, 0.5],
        [-0.99, -0.4],
        [-0.99, -0.75],
    ];

    /// <param name="history">Finite values, oldest first.</param>
    /// <param name="regressors">A finite row for each period of the history, and then for each period ahead.</param>
    /// <param name="seasons">The periods in each of the series' cycles, shortest first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Effects Estimate(ReadOnlySpan<double> history, Matrix regressors, int[] seasons)
    {
        (int length, int count) = (history.Length, regressors.Columns);
        int season = Season(length, seasons);
        int freedom = length - season - 1;
        if (freedom < ForwardSelection.FreedomPerRegressor)
            return new Effects(new double[regressors.Rows], new double[regressors.Rows - length]);

        // A row for the trend, one for each regressor, and the last for the series.
        using var scratch = Scratch.Open();
        Matrix variables = scratch.UnclearedMatrix(count + 2, length);
        for (int t = 0; t < length; t++)
            variables[0, t] = t;
        regressors.SliceRows(0, length).TransposeTo(variables.SliceRows(1, count));
        history.CopyTo(variables.Row(count + 1));
        Span<double> units = scratch.Vector(count + 2);
        for (int i = 0; i < variables.Rows; i++)
        {
            units[i] = Magnitude.Unit(variables.Row(i));
            Kernels.Scale(variables.Row(i), 1 / units[i]);
            CentreEachPlace(variables.Row(i), season);
        }

        Span<double> slopes = scratch.Vector(count + 1);
        Regress(variables, Guess, season, slopes);
        Span<double> residuals = scratch.Vector(length);
        variables.Row(count + 1).CopyTo(residuals);
        for (int i = 0; i <= count; i++)
            Kernels.AddScaled(residuals, -slopes[i], variables.Row(i));
        Matrix root = Regress(variables, Likeliest(residuals), season, slopes);
        return Apply(regressors, length, slopes, root, units);
    }

    /// <summary>The longest multiple of the first season that fits the history one and a half times, or one.</summary>
    private static int Season(int length, int[] seasons)
    {
        int longest = 1;
        foreach (int season in seasons)
        {
            if (length >= 1.5 * season && season % longest == 0)
                longest = season;
        }

        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Regress(Matrix variables, double[] errors, int season, Span<double> slopes)
    {
        using var scratch = Scratch.Open();
        Matrix whitened = scratch.UnclearedMatrix(variables.Rows, variables.Columns);
        for (int i = 0; i < variables.Rows; i++)
        {
            Innovations.Filter(variables.Row(i), errors, Order, whitened.Row(i));
            CentreEachPlace(whitened.Row(i), season);
        }

        return ForwardSelection.Fit(whitened, variables.Columns - season - 1, slopes);
    }

    private static double[] Likeliest(ReadOnlySpan<double> residuals)
    {
        using var scratch = Scratch.Open();
        Span<double> whitened = scratch.Vector(residuals.Length);
        (double[] Errors, double Likelihood) best = (Grid[0], double.NegativeInfinity);
        foreach (double[] errors in Grid)
        {
            double likelihood = Innovations.Filter(residuals, errors, Order, whitened).LogLikelihood;
            if (likelihood > best.Likelihood)
                best = (errors, likelihood);
        }

        return best.Errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CentreEachPlace(Span<double> values, int season)
    {
        for (int place = 0; place < season; place++)
        {
            double sum = 0;
            int count = 0;
            for (int t = place; t < values.Length; t += season, count++)
                sum += values[t];
            double mean = sum / count;
            for (int t = place; t < values.Length; t += season)
                values[t] -= mean;
        }
    }

    /// <summary>The slopes, the columns of their covariance's root and the units all begin with the trend's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Effects Apply(
        Matrix regressors,
        int length,
        ReadOnlySpan<double> slopes,
        Matrix root,
        ReadOnlySpan<double> units
    )
    {
        using var scratch = Scratch.Open();
        double[] effects = new double[regressors.Rows];
        double[] spreads = new double[regressors.Rows - length];

        // For each period ahead, the independent parts of its error. The last is the effect that was not followed.
        Matrix errors = scratch.Matrix(spreads.Length, root.Rows + 1);
        Span<double> values = scratch.Vector(regressors.Rows);
        for (int j = 1; j < slopes.Length; j++)
        {
            double[] loadings = root.Column(j);
            if (!loadings.ContainsAnyExcept(0))
                continue;
            for (int t = 0; t < values.Length; t++)
                values[t] = Math.Clamp(regressors[t, j - 1] / units[j], -Largest, Largest);
            double mean = Kernels.Centre(values[..length]);
            Kernels.AddScaled(effects.AsSpan(0, length), slopes[j], values[..length]);
            (double lowest, double highest) = Reach(values[..length], slopes[j], Kernels.Dot(loadings, loadings));
            for (int h = 0; h < spreads.Length; h++)
            {
                double departure = values[length + h] - mean;
                double followed = Math.Clamp(departure, lowest, highest);
                effects[length + h] += slopes[j] * followed;
                Kernels.AddScaled(errors.Row(h)[..^1], departure, loadings);
                errors[h, root.Rows] += slopes[j] * (departure - followed);
            }
        }

        for (int t = 0; t < effects.Length; t++)
            effects[t] = Magnitude.Finite(units[^1] * effects[t]);
        for (int h = 0; h < spreads.Length; h++)
            spreads[h] = Magnitude.Finite(units[^1] * Math.Sqrt(Kernels.Dot(errors.Row(h), errors.Row(h))));
        return new Effects(effects, spreads);
    }

    /// <summary>The values of a regressor between which its slope is followed.</summary>
    private static (double Lowest, double Highest) Reach(ReadOnlySpan<double> past, double slope, double variance)
    {
        (double lowest, double highest) = (past[0], past[0]);
        foreach (double value in past)
            (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
        double beyond = (highest - lowest) * slope * slope / (ChanceRatio * ChanceRatio * variance);
        return (lowest - beyond, highest + beyond);
    }
}
