using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>The effect on a series of regressors that are known ahead.</summary>
internal static class KnownEffects
{
    /// <summary>The effect at each row of the regressors, with a mean of zero over the history.</summary>
    public static double[] Estimate(ReadOnlySpan<double> history, Matrix regressors, int[] seasons)
    {
        int n = history.Length;
        int lag = seasons.Length > 0 && n >= 3 * seasons[0] ? seasons[0] : 1;
        double[] effects = new double[regressors.Rows];
        if (n - lag < regressors.Columns + 3)
            return effects;

        var changes = new Matrix(n - lag, regressors.Columns);
        double[] response = new double[n - lag];
        for (int t = lag; t < n; t++)
        {
            response[t - lag] = history[t] - history[t - lag];
            for (int j = 0; j < regressors.Columns; j++)
                changes[t - lag, j] = regressors[t, j] - regressors[t - lag, j];
        }

        double[] slopes = new NestedRegression(changes, response).Solve(regressors.Columns).Slopes;
        for (int t = 0; t < effects.Length; t++)
            effects[t] = Kernels.Dot(slopes, regressors.Row(t));
        double mean = effects.Take(n).Average();
        return double.IsFinite(mean) ? Array.ConvertAll(effects, effect => effect - mean) : new double[effects.Length];
    }
}
