using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>The regressors of a LASSO, which is fitted on their leading rows and forecasts from their last.</summary>
/// <param name="Inputs">What is made of the predictors.</param>
/// <param name="TargetLags">They follow the inputs.</param>
/// <param name="UnpenalisedLags">Whether the target's lags are kept out of the penalty.</param>
internal sealed record LassoDesign(InputColumns Inputs, Matrix TargetLags, bool UnpenalisedLags)
{
    public PenaltyShape Shape { get; init; } = PenaltyShape.Lasso;

    /// <summary>A forecast for each way of choosing the penalty, all from one path.</summary>
    public MethodForecast[] Forecast(ReadOnlySpan<double> response, ReadOnlySpan<LassoOptions> choices)
    {
        int rows = response.Length;
        Matrix[] blocks = [.. Inputs.Matrices, TargetLags];
        Matrix[] training = Array.ConvertAll(blocks, block => block.SliceRows(0, rows));
        Matrix latest = Matrix.Beside(Array.ConvertAll(blocks, block => block.SliceRows(block.Rows - 1, 1)));

        int[] unpenalised = UnpenalisedLags ? [.. Enumerable.Range(Inputs.Count, TargetLags.Columns)] : [];
        LassoFit[] fits = PenaltyChoice.FitEach(training, response, unpenalised, choices, Shape);
        return Array.ConvertAll(fits, fit => new MethodForecast(
            fit.Predict(latest.Row(0)),
            Inputs.Terms(fit.Coefficients, rows)
        )
        {
            Fit = fit,
        });
    }
}
