using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO after filtering both sides by the autoregression of a first LASSO's errors.</summary>
internal sealed record GlsLasso(int MaxErrorOrder, int? ErrorOrder, LassoOptions Penalty) : DirectForecaster
{
    public static SettingKey<int> MaxErrorOrderKey { get; } =
        Key.Int(
            "max-error-order",
            12,
            (0, MethodKeys.MostLags),
            "The longest autoregression for the errors of gls-lasso",
            "12; simulations: 2"
        );

    public static SettingKey<int?> ErrorOrderKey { get; } =
        Key.OptionalInt("error-order", (0, MethodKeys.MostLags), "A fixed order for that autoregression instead");

    public static MethodKind Kind { get; } =
        new("gls-lasso", "LASSO corrected for autocorrelated errors")
        {
            Keys = [.. LassoKeys.Penalty, MaxErrorOrderKey, ErrorOrderKey, .. InputKeys.All],
            Selects = true,
            Create = settings => new GlsLasso(
                settings.Get(MaxErrorOrderKey),
                settings.Get(ErrorOrderKey),
                LassoKeys.Read(settings)
            )
            {
                Inputs = InputKeys.Read(settings),
            },
        };

    public Inputs Inputs { get; init; } = Inputs.Plain;

    public override Needs Needs => Inputs.Needs(yLags: 0);

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        InputColumns inputs = Inputs.Of(problem);
        Matrix x = inputs.Joined();
        double[] phi = ErrorAutoregression(problem, x);
        if (phi.Length == 0)
            return FirstStep(problem);

        using var scratch = Scratch.Open();
        Matrix filtered = scratch.UnclearedMatrix(x.Rows - phi.Length, x.Columns);
        Filter(x, phi, filtered);
        ReadOnlySpan<double> known = problem.Response;
        double[] response = known[phi.Length..].ToArray();
        for (int lag = 1; lag <= phi.Length; lag++)
            Kernels.AddScaled(response, -phi[lag - 1], known[(phi.Length - lag)..]);

        var design = new LassoDesign(inputs.With(filtered), new Matrix(filtered.Rows, 0), UnpenalisedLags: false);
        MethodForecast step = design.Forecast(response, [Penalty.For(problem)])[0];

        // Outcomes within a horizon of the origin are not known yet, so their forecasts stand in.
        double[] outcomes = [.. known, .. new double[filtered.Rows - response.Length]];
        for (int t = known.Length; t < outcomes.Length; t++)
        {
            outcomes[t] = step.Fit!.Predict(filtered.Row(t - phi.Length));
            for (int lag = 1; lag <= phi.Length; lag++)
                outcomes[t] += phi[lag - 1] * outcomes[t - lag];
        }

        return step with
        {
            Value = outcomes[^1],
        };
    }

    /// <summary>
    /// The errors' autoregression, and the inputs filtered by it, less the rows that its lags use up.
    /// </summary>
    public (double[] Phi, Matrix Filtered) Filter(ForecastProblem problem)
    {
        Matrix x = Inputs.Of(problem).Joined();
        double[] phi = ErrorAutoregression(problem, x);
        var filtered = new Matrix(x.Rows - phi.Length, x.Columns);
        Filter(x, phi, filtered);
        return (phi, filtered);
    }

    private static void Filter(Matrix x, double[] phi, Matrix filtered)
    {
        double[] weights = new double[phi.Length + 1];
        weights[^1] = 1;
        for (int lag = 1; lag <= phi.Length; lag++)
            weights[phi.Length - lag] = -phi[lag - 1];
        for (int t = 0; t < filtered.Rows; t++)
            Kernels.Combine(x.SliceRows(t, weights.Length), weights, filtered.Row(t));
    }

    private MethodForecast FirstStep(ForecastProblem problem) =>
        problem.Solve(new DirectLasso(Penalty) { Inputs = Inputs });

    private double[] ErrorAutoregression(ForecastProblem problem, Matrix x)
    {
        double[] errors = FirstStep(problem).Fit!.Residuals([x], problem.Response);
        int most = Math.Min(ErrorOrder ?? MaxErrorOrder, errors.Length / 3);
        using var scratch = Scratch.Open();
        Matrix lags = scratch.UnclearedMatrix(errors.Length - most, most);
        for (int lag = 1; lag <= most; lag++)
            lags.SetColumn(lag - 1, errors.AsSpan(most - lag));
        var regression = new NestedRegression(lags, errors.AsSpan(most));
        int order = ErrorOrder is null ? regression.CountByBic() : most;
        double[] phi = regression.Solve(order).Slopes;

        // Least squares can explain a huge last error by huge coefficients on the small errors before it. The forecast
        // would then multiply that error by them.
        return LagPolynomial.RootsExceed(Negated(phi), radius: 1) ? phi : YuleWalker(errors, order);
    }

    /// <summary>An estimate of an autoregression that is always stationary.</summary>
    private static double[] YuleWalker(double[] errors, int order)
    {
        Kernels.Centre(errors);
        double[] autocovariances = new double[order + 1];
        for (int lag = 0; lag <= order; lag++)
            autocovariances[lag] = Kernels.Dot(errors.AsSpan(lag), errors);
        double[] polynomial = new double[order];
        LagPolynomial.YuleWalker(autocovariances, polynomial);
        return Negated(polynomial);
    }

    private static double[] Negated(double[] coefficients) => Array.ConvertAll(coefficients, value => -value);
}
