using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>The regressors of a LASSO, which is fitted on their leading rows and forecasts from their last.</summary>
/// <param name="PredictorsByLag">Entry k holds the predictors at lag k.</param>
/// <param name="TargetLags">They follow the predictors.</param>
/// <param name="UnpenalisedLags">Whether the target's lags are kept out of the penalty.</param>
internal sealed record LassoDesign(Matrix[] PredictorsByLag, Matrix TargetLags, bool UnpenalisedLags)
{
    private int Predictors => PredictorsByLag[0].Columns;

    private int FirstLag => Predictors * PredictorsByLag.Length;

    /// <summary>A forecast for each way of choosing the penalty, all from one path.</summary>
    public MethodForecast[] Forecast(ReadOnlySpan<double> response, ReadOnlySpan<LassoOptions> choices)
    {
        Matrix[] blocks = [.. PredictorsByLag, TargetLags];
        var training = new Matrix[blocks.Length];
        double[] latest = new double[FirstLag + TargetLags.Columns];
        for (int k = 0; k < blocks.Length; k++)
        {
            training[k] = blocks[k].SliceRows(0, response.Length);
            blocks[k].Row(blocks[k].Rows - 1).CopyTo(latest.AsSpan(k * Predictors));
        }

        int[] unpenalised = UnpenalisedLags ? [.. Enumerable.Range(FirstLag, TargetLags.Columns)] : [];
        LassoFit[] fits = PenaltyChoice.FitEach(training, response, unpenalised, choices);
        return Array.ConvertAll(fits, fit => new MethodForecast(fit.Predict(latest), Terms(fit, training, latest))
        {
            Fit = fit,
        });
    }

    private List<Term> Terms(LassoFit fit, Matrix[] training, double[] latest)
    {
        var terms = new List<Term>();
        double[] column = new double[training[0].Rows];
        for (int j = 0; j < FirstLag; j++)
        {
            double coefficient = fit.Coefficients[j];
            if (coefficient == 0)
                continue;
            (int lag, int predictor) = Math.DivRem(j, Predictors);
            training[lag].CopyColumn(predictor, column);
            double mean = Kernels.Centre(column);
            terms.Add(new Term(predictor, lag, coefficient, coefficient * (latest[j] - mean)));
        }

        return terms;
    }
}
