using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods.Kinds;

/// <summary>A predictive regression: least squares on the inputs, and on the target's lags only if it asks for them.</summary>
internal sealed record LeastSquares(Inputs Inputs, int YLags) : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new("ols", "least squares on the predictors")
        {
            Keys = [MethodKeys.YLags, .. InputKeys.All],
            Nests = [NaiveBenchmarks.WindowMean],
            Create = settings => new LeastSquares(
                InputKeys.Read(settings),
                settings.Own.Has(MethodKeys.YLags) ? settings.Get(MethodKeys.YLags) : 0
            ),
        };

    public override Needs Needs => Inputs.Needs(YLags);

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        InputColumns inputs = Inputs.Of(problem);
        int count = inputs.Count + YLags;
        if (count + 1 >= problem.TrainingRows)
            return MethodForecast.Failed("least squares needs more rows than regressors, so choose some with include");

        Matrix regressors = Matrix.Beside([.. inputs.Matrices, problem.TargetLags(YLags)]);
        var regression = new NestedRegression(regressors.SliceRows(0, problem.TrainingRows), problem.Response);
        (_, double[] slopes) = regression.Solve(count);
        return new MethodForecast(
            regression.Predict(regressors.Row(regressors.Rows - 1)),
            inputs.Terms(slopes, regression.Means)
        );
    }
}
