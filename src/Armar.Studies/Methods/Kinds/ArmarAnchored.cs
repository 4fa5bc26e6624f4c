using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The autoregression, unpenalised, and whichever ARMA residuals the LASSO adds to it.</summary>
internal sealed record ArmarAnchored(int YLags, Inputs Inputs, LassoOptions Penalty) : LassoForecaster(Penalty)
{
    public static MethodKind Kind { get; } =
        new("armar-anchored", "the autoregression, plus LASSO on ARMA residuals")
        {
            Keys = [MethodKeys.YLags, .. LassoKeys.Penalty, .. InputKeys.All],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new ArmarAnchored(
                settings.Get(MethodKeys.YLags),
                InputKeys.Read(settings, InputForms.Residuals),
                LassoKeys.Read(settings)
            ),
        };

    public override Needs Needs => Inputs.Needs(YLags);

    public override MethodForecast[] ForecastEach(ForecastProblem problem, LassoOptions[] penalties)
    {
        Matrix lags = Autoregression.ChosenLags(problem, YLags);
        var design = new LassoDesign(Inputs.Of(problem), lags, UnpenalisedLags: true)
        {
            Shared = SharedGrams.For(problem, Inputs),
        };
        return design.Forecast(problem.Response, penalties);
    }
}
