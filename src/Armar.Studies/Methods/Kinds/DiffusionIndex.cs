using Armar.Numerics.Algebra;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>Least squares on the autoregression's lags and the predictors' leading principal components.</summary>
internal sealed record DiffusionIndex(int YLags, int Factors) : DirectForecaster
{
    public static SettingKey<int> FactorsKey => InputKeys.Factors;

    public static MethodKind Kind { get; } =
        new("diffusion-index", "the autoregression, plus principal components")
        {
            Keys = [MethodKeys.YLags, .. InputKeys.All],
            Nests = [Method.Benchmark],
            Create = settings => Create(settings) with { Inputs = InputKeys.Read(settings) },
        };

    /// <summary>What the components are taken of.</summary>
    public Inputs Inputs { get; init; } = Inputs.Plain;

    public override Needs Needs => Inputs.Needs(YLags) with { Factors = true };

    public static DiffusionIndex Create(MethodSettings settings) =>
        new(settings.Get(MethodKeys.YLags), settings.Get(FactorsKey));

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        Matrix lags = Autoregression.ChosenLags(problem, YLags);
        int count = Math.Clamp(problem.TrainingRows - lags.Columns - 2, 0, Factors);
        return problem.LeastSquares(Matrix.Beside(lags, Inputs.Components(problem, _ => count)));
    }
}
