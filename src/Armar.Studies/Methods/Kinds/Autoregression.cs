using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods.Kinds;

/// <summary>Least squares on as many of the target's lags as BIC chooses.</summary>
internal sealed record Autoregression(int YLags) : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new(Method.Benchmark, "an autoregression, its order by BIC")
        {
            Keys = [MethodKeys.YLags],
            Create = settings => new Autoregression(settings.Get(MethodKeys.YLags)),
        };

    public override Needs Needs => Needs.Lags(YLags);

    /// <summary>The lags that it chooses, for the methods that build on it.</summary>
    public static Matrix ChosenLags(ForecastProblem problem, int yLags) =>
        problem.TargetLags(problem.Solve(new Autoregression(yLags)).Lags);

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        Matrix lags = problem.TargetLags(YLags);
        var regression = new NestedRegression(lags.SliceRows(0, problem.TrainingRows), problem.Response);
        int order = regression.CountByBic();
        double value = regression.Predict(lags.Row(lags.Rows - 1)[..order]);
        return new MethodForecast(value) { Lags = order, StandardError = regression.StandardError(order) };
    }
}
