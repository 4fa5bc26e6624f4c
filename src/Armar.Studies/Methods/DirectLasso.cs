using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>LASSO of the outcomes on the predictors, or on their ARMA residuals, and on lags.</summary>
internal sealed record DirectLasso(LassoOptions Penalty) : LassoForecaster(Penalty)
{
    public int YLags { get; init; }

    public int XLags { get; init; }

    public bool UnpenalisedLags { get; init; }

    /// <summary>If set, the predictors enter by their residuals.</summary>
    public ArmaOptions? Filter { get; init; }

    public override Needs Needs => Needs.Lags(YLags, XLags) with { Filter = Filter };

    /// <summary>On the predictors and the target's lags, as <see cref="LassoKeys.WithLags"/> say.</summary>
    public static DirectLasso WithLags(MethodSettings settings) =>
        new(LassoKeys.Read(settings))
        {
            YLags = settings.Get(MethodKeys.YLags),
            UnpenalisedLags = settings.Get(LassoKeys.UnpenalisedLags),
        };

    public override MethodForecast[] ForecastEach(ForecastProblem problem, ReadOnlySpan<LassoOptions> penalties)
    {
        Matrix series = Filter is null ? problem.Predictors.Values : problem.Predictors.Residuals(Filter);
        var byLag = new Matrix[XLags + 1];
        for (int lag = 0; lag <= XLags; lag++)
            byLag[lag] = problem.Lagged(series, lag);
        return new LassoDesign(byLag, problem.TargetLags(YLags), UnpenalisedLags).Forecast(problem.Response, penalties);
    }
}
