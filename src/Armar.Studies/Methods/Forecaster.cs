using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;

namespace Armar.Studies.Methods;

/// <summary>What a forecaster draws on, beyond the target's window.</summary>
internal sealed record Needs
{
    /// <summary>The first row of a window, from zero, that has all its lags.</summary>
    public int FirstRow { get; init; }

    /// <summary>How the predictors' ARMA filters are chosen, if it uses them.</summary>
    public ArmaOptions? Filter { get; init; }

    /// <summary>Whether it uses the predictors' principal components.</summary>
    public bool Factors { get; init; }

    /// <summary>
    /// Whether it is to be given seasonally adjusted data, with the pattern put back into its forecast.
    /// </summary>
    public bool SeasonalAdjustment { get; init; }

    /// <summary>The rules of that adjustment, if they are not the study's.</summary>
    public SeasonalRules? SeasonalRules { get; init; }

    /// <summary>How many lags of each predictor it has.</summary>
    public int PredictorLags { get; init; }

    public static Needs Lags(int yLags, int xLags = 0) =>
        new() { FirstRow = Math.Max(yLags - 1, xLags), PredictorLags = xLags };
}

/// <summary>
/// A kind of method with its options. It is a value: two that are equal give the same forecast, so
/// <see cref="ForecastProblem.Solve"/> works it out once, however many methods build on it.
/// </summary>
internal abstract record Forecaster
{
    public virtual Needs Needs => new();

    /// <summary>What it is in a few words, if its options make it other than its kind's summary says.</summary>
    public virtual string? Summary => null;

    /// <summary>Whether its forecasts come with <see cref="MethodForecast.Importances"/>.</summary>
    public virtual bool HasImportances => false;

    /// <summary>Whether it models the series together, so that its forecasts can be made under a scenario.</summary>
    public virtual bool IsJoint => false;

    /// <summary>
    /// Does, once at an origin, the work that all targets and horizons share. It depends on nothing but the panel, and
    /// is called on several threads at once.
    /// </summary>
    public abstract IFittedMethod Fit(KnownPanel panel);
}

/// <summary>A method as it was fitted at one origin. One thread uses it.</summary>
internal interface IFittedMethod
{
    /// <summary>The answer for one target and horizon, whichever others have been asked for.</summary>
    MethodForecast Forecast(ForecastProblem problem);

    /// <summary>The same answers for many problems, which a method in another process is sent in batches.</summary>
    MethodForecast[] ForecastAll(IReadOnlyList<ForecastProblem> problems) => [.. problems.Select(Forecast)];
}

/// <summary>A method that is fitted anew for each target and horizon, as a direct regression is.</summary>
internal abstract record DirectForecaster : Forecaster, IFittedMethod
{
    public sealed override IFittedMethod Fit(KnownPanel panel) => this;

    /// <summary>A pure function of the problem. Called on several threads at once.</summary>
    public abstract MethodForecast Forecast(ForecastProblem problem);
}
