using Armar.Numerics.Algebra;
using Armar.Numerics.Ridge;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The autoregression, plus a small part of every input.</summary>
internal sealed record LinearRidge(RidgeSettings Ridge) : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new("ridge", "the autoregression, plus ridge on the predictors")
        {
            Keys = RidgeSettings.Keys,
            Defaults = RidgeSettings.Defaults,
            Nests = [Method.Benchmark],
            Create = settings => new LinearRidge(RidgeSettings.Read(settings, InputForms.Series)),
        };

    public override Needs Needs => Ridge.Inputs.Needs(Ridge.YLags);

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        InputColumns inputs = Ridge.Inputs.Of(problem);
        (Matrix columns, double[] means, double[] inverseScales) = Ridge.Standardize(problem, inputs);
        var design = RidgeDesign.Linear(columns, Ridge.FreeLags(problem));
        RidgeFit fit = Ridge.Fit(problem, design);

        double[] slopes = fit.Solution;
        if (design.IsKernel)
        {
            slopes = new double[columns.Columns];
            Kernels.Combine(columns, fit.Solution, slopes);
        }

        Kernels.Multiply(slopes, inverseScales);
        return new MethodForecast(fit.Forecast, inputs.Terms(slopes, means));
    }
}
