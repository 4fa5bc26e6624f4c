using Armar.Numerics.Algebra;
using Armar.Numerics.Inference;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The desparsified LASSO on a forecasting problem, with the target's lags as unpenalised controls.</summary>
internal static class PredictorEffects
{
    public static IReadOnlyList<SettingKey> Keys { get; } = [MethodKeys.YLags, .. LassoKeys.Penalty, .. FilterKeys.All];

    /// <summary>One for each predictor, or for its ARMA residuals.</summary>
    public static Effect[] Fit(ForecastProblem problem, MethodSettings settings, bool filtered)
    {
        Matrix series = filtered ? problem.Predictors.Residuals(FilterKeys.Read(settings)) : problem.Predictors.Values;
        Matrix lags = problem.TargetLags(settings.Get(MethodKeys.YLags));
        return DesparsifiedLasso.Fit(
            problem.Lagged(series, 0),
            lags,
            problem.Response,
            problem.Steps,
            LassoKeys.Read(settings).For(problem)
        );
    }
}
