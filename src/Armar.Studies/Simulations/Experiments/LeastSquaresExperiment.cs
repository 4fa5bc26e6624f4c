using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>Unpenalised estimates of the first predictor's coefficient.</summary>
internal sealed class LeastSquaresExperiment : Experiment
{
    public override string Name => "least-squares";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("ols", "ols-y", "armar-ls", WorkingModel);

    public override bool TakesUsersCode => true;

    public override TrialMeasure[] Measures { get; } =
    [
        new("estimate", "estimate", "estimate") { HasSpread = true, Phrase = "mean estimate of the first coefficient" },
        new("estimate_error", "rmse", "RMSE")
        {
            Ratio = "rmse_ratio",
            IsRootMeanSquare = true,
            Phrase = "RMSE of the first coefficient",
        },
    ];

    public override string[] Headline => ["estimate", "estimate_sd", "rmse", "rmse_ratio"];

    public override string[] Leading => ["rmse_ratio", "rmse", "estimate"];

    public override StoredTrial Run(Replication data, Method method)
    {
        if (!Kinds.Contains(method.Kind))
        {
            return FromStated(data.Forecast(method), stated =>
                Trial(data, stated.Where(one => one.Predictor == 0).Sum(one => one.Estimate))
            );
        }

        ForecastProblem problem = data.Problem(method);
        Matrix series = method.Kind.Name switch
        {
            "armar-ls" => problem.Predictors.Residuals(FilterKeys.Read(method.Settings)),
            WorkingModel => data.Sample.Shocks,
            _ => data.Sample.Predictors,
        };
        int lags = method.Kind.Name == "ols" ? 0 : method.Settings.Get(MethodKeys.YLags);
        var regressors = Matrix.Beside(problem.Lagged(series, 0), problem.TargetLags(lags));
        var regression = new NestedRegression(regressors.SliceRows(0, problem.TrainingRows), problem.Response);
        return Trial(data, regression.Solve(regressors.Columns).Slopes[0]);
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow)
    {
        int least = process.Predictors + (2 * firstRow) + 4;
        return periods < least
            ? $"least squares has more coefficients than periods. Use a t of at least {least}, or a smaller n."
            : base.Objection(process, periods, firstRow);
    }

    private static StoredTrial Trial(Replication data, double estimate) =>
        Measured(estimate, estimate - data.Coefficients.FirstOrDefault());
}
