namespace Armar.Studies.Methods.Kinds;

/// <summary>Least squares on all the target's lags. It keeps slow movements that BIC's order drops.</summary>
internal sealed record FullAutoregression(int YLags) : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new("ar-full", "an autoregression on all the lags")
        {
            Keys = [MethodKeys.YLags],
            Nests = [Method.Benchmark],
            Create = settings => new FullAutoregression(settings.Get(MethodKeys.YLags)),
        };

    public override Needs Needs => Needs.Lags(YLags);

    public override MethodForecast Forecast(ForecastProblem problem) =>
        problem.LeastSquares(problem.TargetLags(Math.Min(YLags, problem.TrainingRows / 3)));
}
