using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Methods;

/// <summary>The step that the LASSO methods share: fit on the leading rows, and forecast from the last.</summary>
internal static class PenalisedForecast
{
    /// <summary>Entry k of <paramref name="predictorsByLag"/> holds the predictors at lag k.</summary>
    public static Forecast From(
        ReadOnlySpan<Matrix> predictorsByLag,
        Matrix targetLags,
        ReadOnlySpan<double> response,
        MethodOptions options
    )
    {
        Matrix[] blocks = [.. predictorsByLag, targetLags];
        var training = new Matrix[blocks.Length];
        int predictors = predictorsByLag[0].Columns,
            firstLag = predictors * predictorsByLag.Length;
        double[] latest = new double[firstLag + targetLags.Columns];
        for (int k = 0; k < blocks.Length; k++)
        {
            training[k] = blocks[k].SliceRows(0, response.Length);
            blocks[k].Row(blocks[k].Rows - 1).CopyTo(latest.AsSpan(k * predictors));
        }

        int[] unpenalised = options.UnpenalisedLags ? [.. Enumerable.Range(firstLag, targetLags.Columns)] : [];
        LassoFit fit = LassoRegression.FitBlocks(training, response, unpenalised, options.Lasso);

        var terms = new List<Term>();
        double[] column = new double[response.Length];
        for (int j = 0; j < firstLag; j++)
        {
            if (fit.Coefficients[j] == 0)
                continue;
            (int lag, int predictor) = Math.DivRem(j, predictors);
            training[lag].CopyColumn(predictor, column);
            terms.Add(
                new Term(
                    predictor,
                    lag,
                    fit.Coefficients[j],
                    fit.Coefficients[j] * (latest[j] - Kernels.Centre(column))
                )
            );
        }

        return new Forecast(fit.Predict(latest), terms) { Fit = fit };
    }
}
