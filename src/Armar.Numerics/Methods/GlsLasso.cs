using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Methods;

/// <summary>LASSO after filtering both sides by the autoregression of a first LASSO's errors.</summary>
internal static class GlsLasso
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        (double[] phi, Matrix filtered) = Filter(problem, options);
        ReadOnlySpan<double> known = problem.Response;
        double[] response = known[phi.Length..].ToArray();
        for (int lag = 1; lag <= phi.Length; lag++)
            Kernels.AddScaled(response, -phi[lag - 1], known[(phi.Length - lag)..]);
        Forecast step = PenalisedForecast.From([filtered], new Matrix(filtered.Rows, 0), response, options);
        LassoFit fit = step.Fit!;

        // Outcomes within a horizon of the origin are not known yet, so their forecasts stand in.
        double[] outcomes = [.. known, .. new double[filtered.Rows - response.Length]];
        for (int t = known.Length; t < outcomes.Length; t++)
        {
            outcomes[t] = fit.Predict(filtered.Row(t - phi.Length));
            for (int lag = 1; lag <= phi.Length; lag++)
                outcomes[t] += phi[lag - 1] * outcomes[t - lag];
        }

        return step with
        {
            Value = outcomes[^1],
        };
    }

    /// <summary>The errors' autoregression, and the predictors filtered by it, less the rows that its lags use up.</summary>
    public static (double[] Phi, Matrix Filtered) Filter(ForecastProblem problem, MethodOptions options)
    {
        Matrix x = problem.Lagged(problem.Predictors.Values, 0);
        LassoFit first = problem.Solve(Method.Named("lasso"), options).Fit!;
        double[] phi = Autoregress(first.Residuals([x], problem.Response), options);
        var filtered = new Matrix(x.Rows - phi.Length, x.Columns);
        double[] weights = [.. phi.Reverse().Select(coefficient => -coefficient), 1];
        for (int t = 0; t < filtered.Rows; t++)
            Kernels.Combine(x.SliceRows(t, weights.Length), weights, filtered.Row(t));
        return (phi, filtered);
    }

    private static double[] Autoregress(double[] errors, MethodOptions options)
    {
        int most = Math.Min(options.ErrorOrder ?? options.MaxErrorOrder, errors.Length / 3);
        var lags = new Matrix(errors.Length - most, most);
        for (int lag = 1; lag <= most; lag++)
            lags.SetColumn(lag - 1, errors.AsSpan(most - lag));
        var regression = new NestedRegression(lags, errors.AsSpan(most));
        return regression.Solve(options.ErrorOrder is null ? regression.CountByBic() : most).Slopes;
    }
}
