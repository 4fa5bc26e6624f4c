using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>A forecaster that ends in one LASSO. Those that differ only in criterion and cap share its path.</summary>
internal abstract record LassoForecaster(LassoOptions Penalty) : DirectForecaster
{
    /// <summary>Equal for forecasters that can share a path.</summary>
    public LassoForecaster PathKey => this with { Penalty = new LassoOptions { Lambda = Penalty.Lambda } };

    public sealed override MethodForecast Forecast(ForecastProblem problem) =>
        ForecastEach(problem, [Penalty.For(problem)])[0];

    /// <summary>The forecasts that it would make with each of these in place of its own penalty.</summary>
    public abstract MethodForecast[] ForecastEach(ForecastProblem problem, LassoOptions[] penalties);
}
