using Armar.Numerics.Algebra;
using Armar.Numerics.Ridge;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The autoregression, plus what followed the periods that were most like the origin.</summary>
internal sealed record KernelRidge(RidgeSettings Ridge, double Width) : DirectForecaster
{
    /// <summary>Its time grows with the cube of the rows, and its memory with their square.</summary>
    private const int MostRows = 3000;

    public static SettingKey<double> WidthKey { get; } =
        Key.Number(
            "kernel-width",
            4,
            NumberRange.Positive,
            "The mean squared distance at which the kernel of kernel-ridge falls to 1/e"
        );

    public static MethodKind Kind { get; } =
        new("kernel-ridge", "the autoregression, plus ridge with a Gaussian kernel")
        {
            Keys = [.. RidgeSettings.Keys, WidthKey],
            Defaults = RidgeSettings.Defaults,
            Nests = [Method.Benchmark],
            Create = settings => new KernelRidge(
                RidgeSettings.Read(settings, InputForms.Series),
                settings.Get(WidthKey)
            ),
        };

    public override Needs Needs => Ridge.Inputs.Needs(Ridge.YLags);

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        if (problem.TrainingRows > MostRows)
            return MethodForecast.TooManyRows(MostRows);

        (Matrix columns, _, double[] inverseScales) = Ridge.Standardize(problem, Ridge.Inputs.Of(problem));
        int varying = Math.Max(1, inverseScales.Count(scale => scale > 0));
        Matrix kernel = KernelMatrix.Gaussian(Products.OfRows(columns), 1 / (Width * varying));
        var design = new RidgeDesign(kernel, IsKernel: true, Ridge.FreeLags(problem));
        return new MethodForecast(Ridge.Fit(problem, design).Forecast) { Discloses = Disclosure.Nothing };
    }
}
