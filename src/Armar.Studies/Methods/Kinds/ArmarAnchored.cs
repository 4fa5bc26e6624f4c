using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The autoregression, unpenalised, and whichever ARMA residuals the LASSO adds to it.</summary>
internal sealed record ArmarAnchored(int YLags, ArmaOptions Filter, LassoOptions Penalty) : LassoForecaster(Penalty)
{
    public static MethodKind Kind { get; } =
        new("armar-anchored", "the autoregression, plus LASSO on ARMA residuals")
        {
            Keys = [MethodKeys.YLags, .. LassoKeys.Penalty, .. FilterKeys.All],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new ArmarAnchored(
                settings.Get(MethodKeys.YLags),
                FilterKeys.Read(settings),
                LassoKeys.Read(settings)
            ),
        };

    public override Needs Needs => Needs.Lags(YLags) with { Filter = Filter };

    public override MethodForecast[] ForecastEach(ForecastProblem problem, ReadOnlySpan<LassoOptions> penalties)
    {
        Matrix residuals = problem.Lagged(problem.Predictors.Residuals(Filter), 0);
        var design = new LassoDesign([residuals], Autoregression.ChosenLags(problem, YLags), UnpenalisedLags: true);
        return design.Forecast(problem.Response, penalties);
    }
}
