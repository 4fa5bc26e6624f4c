using Armar.Numerics.Arma;

namespace Armar.Studies.Methods.Kinds;

/// <summary>An ARMA model of the transformed target alone, run forward one period at a time.</summary>
internal sealed record TargetArma(ArmaOptions Orders) : Forecaster
{
    public static MethodKind Kind { get; } =
        new("arma", "the target's own ARMA model, iterated")
        {
            Keys = FilterKeys.All,
            Create = settings => new TargetArma(FilterKeys.Read(settings)),
        };

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        // Every horizon has the same array for its target, and so the same fit.
        double[] target = problem.Target;
        ArmaFit fit = problem.Predictors.Shared((target, Orders), () => ArmaFilter.Fit(target, Orders));
        TargetRate rate = problem.Rate;
        double[] path = fit.Forecast(target, rate.Steps);

        // A target differenced twice is the change in its rate.
        for (int step = 0; rate.Differences == 2 && step < path.Length; step++)
            path[step] += step == 0 ? rate.Values[^1] : path[step - 1];
        return new MethodForecast(rate.Outcome(step => path[step - 1]));
    }
}
