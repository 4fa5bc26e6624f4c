using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Univariate;

/// <summary>
/// The effect on a series of regressors that are known ahead, by feasible generalised least squares. The regression
/// also has a trend and an effect for each place of the season, and its errors are an ARMA(1,1).
/// </summary>
internal static class KnownEffects
{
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

    /// <summary>The effect at each row of the regressors, with a mean of zero over the history.</summary>
    /// <param name="history">Finite values, oldest first.</param>
    /// <param name="regressors">A finite row for each period of the history, and then for each period ahead.</param>
    /// <param name="seasons">The periods in each of the series' cycles, shortest first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Estimate(ReadOnlySpan<double> history, Matrix regressors, int[] seasons)
    {
        (int length, int count) = (history.Length, regressors.Columns);
        int season = Season(length, seasons);
        int freedom = length - season - 1;
        if (freedom < ForwardSelection.FreedomPerRegressor)
            return new double[regressors.Rows];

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
        Regress(variables, Likeliest(residuals), season, slopes);
        return Effects(regressors, length, slopes[1..], units[1..]);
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
    private static void Regress(Matrix variables, double[] errors, int season, Span<double> slopes)
    {
        using var scratch = Scratch.Open();
        Matrix whitened = scratch.UnclearedMatrix(variables.Rows, variables.Columns);
        for (int i = 0; i < variables.Rows; i++)
        {
            Innovations.Filter(variables.Row(i), errors, Order, whitened.Row(i));
            CentreEachPlace(whitened.Row(i), season);
        }

        ForwardSelection.Fit(whitened, variables.Columns - season - 1, slopes);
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

    /// <summary>The units are those of the regressors, and then the series'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Effects(
        Matrix regressors,
        int length,
        ReadOnlySpan<double> slopes,
        ReadOnlySpan<double> units
    )
    {
        double[] effects = new double[regressors.Rows];
        for (int j = 0; j < slopes.Length; j++)
        {
            double inverse = 1 / units[j];
            for (int t = 0; t < effects.Length; t++)
                effects[t] = Magnitude.Finite(effects[t] + (slopes[j] * Magnitude.Finite(regressors[t, j] * inverse)));
        }

        double mean = Kernels.Centre(effects.AsSpan(0, length));
        for (int t = 0; t < effects.Length; t++)
            effects[t] = Magnitude.Finite(units[^1] * (t < length ? effects[t] : effects[t] - mean));
        return effects;
    }
}
