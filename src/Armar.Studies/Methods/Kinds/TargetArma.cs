using Armar.Numerics.Arma;
using Armar.Studies.Core;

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

    public override IFittedMethod Fit(KnownPanel panel) => new Fitted(Orders);

    private sealed class Fitted(ArmaOptions orders) : IFittedMethod
    {
        /// <summary>Every horizon has the same array for its target, and so the same fit.</summary>
        private readonly Dictionary<double[], ArmaFit> _fits = [];

        public MethodForecast Forecast(ForecastProblem problem)
        {
            ArmaFit fit = _fits.GetOrAdd(problem.Target, target => ArmaFilter.Fit(target, orders));
            TargetRate rate = problem.Rate;
            double[] path = fit.Forecast(problem.Target, rate.Steps);

            // A target differenced twice is the change in its rate.
            for (int step = 0; rate.Differences == 2 && step < path.Length; step++)
                path[step] += step == 0 ? rate.Values[^1] : path[step - 1];
            return new MethodForecast(rate.Outcome(step => path[step - 1]));
        }
    }
}
