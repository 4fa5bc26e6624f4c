using Armar.Numerics.Algebra;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>Least squares on the autoregression's lags and the predictors' leading principal components.</summary>
internal sealed record DiffusionIndex(int YLags, int Factors) : Forecaster
{
    public static SettingKey<int> FactorsKey { get; } =
        Key.Int("factors", 3, (0, 1000), "The principal components in diffusion-index");

    public static MethodKind Kind { get; } =
        new("diffusion-index", "the autoregression, plus principal components")
        {
            Keys = [MethodKeys.YLags, FactorsKey],
            Nests = [Method.Benchmark],
            Create = Create,
        };

    public override Needs Needs => Needs.Lags(YLags) with { Factors = true };

    public static DiffusionIndex Create(MethodSettings settings) =>
        new(settings.Get(MethodKeys.YLags), settings.Get(FactorsKey));

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        Matrix lags = Autoregression.ChosenLags(problem, YLags);
        int count = Math.Clamp(problem.TrainingRows - lags.Columns - 2, 0, Factors);
        Matrix factors = problem.Predictors.Components.Factors(count).Transposed();
        return problem.LeastSquares(Matrix.Beside(lags, problem.Lagged(factors, 0)));
    }
}
