using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// Least squares on the predictors' common factors, then LASSO on what they leave of everything else.
/// </summary>
internal sealed record FarmSelect(int YLags, bool UnpenalisedLags, int MaxFactors, LassoOptions Penalty)
    : LassoForecaster(Penalty)
{
    public static SettingKey<int> MaxFactorsKey { get; } =
        Key.Int("max-factors", 20, (0, 1000), "The most factors in farm-select");

    public static MethodKind Kind { get; } =
        new("farm-select", "common factors, then LASSO on what they leave")
        {
            Keys = [.. DirectLasso.Keys, MaxFactorsKey],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new FarmSelect(
                settings.Get(MethodKeys.YLags),
                settings.Get(LassoKeys.UnpenalisedLags),
                settings.Get(MaxFactorsKey),
                LassoKeys.Read(settings)
            )
            {
                Inputs = InputKeys.Read(settings),
            },
        };

    public Inputs Inputs { get; init; } = Inputs.Plain;

    public override Needs Needs => Inputs.Needs(YLags) with { Factors = true };

    public override MethodForecast[] ForecastEach(ForecastProblem problem, LassoOptions[] penalties)
    {
        Matrix factors = Inputs.Components(problem, components => components.CountByRatio(MaxFactors));
        var common = new Projection(factors, problem.TrainingRows);

        // The unknown outcome at the origin begins as zero, and so ends as minus the factors' forecast.
        double[] remainder = new double[factors.Rows];
        problem.Response.CopyTo(remainder);
        common.Remove(remainder);

        // With the factors projected out, the predictors and their idiosyncratic parts are the same.
        var design = new LassoDesign(Inputs.Of(problem), problem.TargetLags(YLags), UnpenalisedLags)
        {
            Shared = SharedGrams.For(problem, Inputs),
            Controls = common,
        };
        MethodForecast[] idiosyncratic = design.Forecast(remainder.AsSpan(0, problem.TrainingRows), penalties);
        return Array.ConvertAll(idiosyncratic, part => part with { Value = part.Value - remainder[^1] });
    }
}
