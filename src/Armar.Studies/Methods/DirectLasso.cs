using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>LASSO of the outcomes on some inputs and the target's lags.</summary>
internal sealed record DirectLasso(LassoOptions Penalty) : LassoForecaster(Penalty)
{
    /// <summary>Those that <see cref="WithLags"/> reads.</summary>
    public static IReadOnlyList<SettingKey> Keys { get; } = [.. LassoKeys.WithLags, .. InputKeys.All];

    public Inputs Inputs { get; init; } = Inputs.Plain;

    public int YLags { get; init; }

    public bool UnpenalisedLags { get; init; }

    public PenaltyShape Shape { get; init; } = PenaltyShape.Lasso;

    public override Needs Needs => Inputs.Needs(YLags);

    /// <param name="settings">A method's options.</param>
    /// <param name="usual">Its kind's inputs.</param>
    public static DirectLasso WithLags(MethodSettings settings, InputForms usual = InputForms.Series) =>
        new(LassoKeys.Read(settings))
        {
            Inputs = InputKeys.Read(settings, usual),
            YLags = settings.Get(MethodKeys.YLags),
            UnpenalisedLags = settings.Get(LassoKeys.UnpenalisedLags),
        };

    public override MethodForecast[] ForecastEach(ForecastProblem problem, LassoOptions[] penalties)
    {
        var design = new LassoDesign(Inputs.Of(problem), problem.TargetLags(YLags), UnpenalisedLags)
        {
            Shape = Shape,
            Shared = SharedGrams.For(problem, Inputs),
        };
        return design.Forecast(problem.Response, penalties);
    }
}
