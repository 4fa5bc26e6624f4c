using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>The regressors of a LASSO, which is fitted on their leading rows and forecasts from their last.</summary>
/// <param name="Inputs">What is made of the predictors.</param>
/// <param name="TargetLags">They follow the inputs.</param>
/// <param name="UnpenalisedLags">Whether the target's lags are kept out of the penalty.</param>
internal sealed record LassoDesign(InputColumns Inputs, Matrix TargetLags, bool UnpenalisedLags)
{
    /// <summary>A share of a column's sum of squares below which what is left is rounding error.</summary>
    private const double Negligible = 1e-20;

    public PenaltyShape Shape { get; init; } = PenaltyShape.Lasso;

    /// <summary>Where the inputs' inner products are kept for other targets and methods too.</summary>
    public SharedColumns? Shared { get; init; }

    /// <summary>
    /// If set, the regressors are what these leave of them. They must have been removed from the response.
    /// </summary>
    public Projection? Controls { get; init; }

    /// <summary>A forecast for each way of choosing the penalty, all from one path.</summary>
    public MethodForecast[] Forecast(ReadOnlySpan<double> response, LassoOptions[] choices)
    {
        using var scratch = Scratch.Open();
        int rows = response.Length;
        Matrix[] training = Blocks(0, rows);
        var design = new StandardDesign(scratch, training, PenaltyChoice.LargestCap(choices, rows), Shared);
        if (Controls is not null && !design.TryPartialOut(Controls))
            return Residuals(Controls, rows).Forecast(response, choices);
        if (Controls is not null && Array.Exists(choices, choice => choice.Validates))
            training = Residuals(Controls, rows).Blocks(0, rows);

        int[] unpenalised = UnpenalisedLags ? [.. Enumerable.Range(Inputs.Count, TargetLags.Columns)] : [];
        LassoFit[] fits = PenaltyChoice.FitEach(design, training, response, unpenalised, choices, Shape);
        Matrix latest = scratch.UnclearedMatrix(1, design.Columns);
        Matrix.CopyBeside(Blocks(TargetLags.Rows - 1, 1), latest);
        return Array.ConvertAll(fits, fit => Forecast(fit, latest));
    }

    private MethodForecast Forecast(LassoFit fit, Matrix latest) =>
        new(fit.Predict(latest.Row(0)), Inputs.Terms(fit.Slopes, fit.Means)) { Fit = fit };

    /// <summary>Some rows of the inputs' blocks and of the target's lags.</summary>
    private Matrix[] Blocks(int firstRow, int rows)
    {
        var blocks = new Matrix[Inputs.Blocks.Count + 1];
        for (int k = 0; k < Inputs.Blocks.Count; k++)
            blocks[k] = Inputs.Blocks[k].Values.SliceRows(firstRow, rows);
        blocks[^1] = TargetLags.SliceRows(firstRow, rows);
        return blocks;
    }

    /// <summary>The same design with the controls removed from its values, row by row.</summary>
    private LassoDesign Residuals(Projection controls, int trainingRows)
    {
        Matrix all = Matrix.Beside(Blocks(0, TargetLags.Rows));
        Matrix training = all.SliceRows(0, trainingRows);
        double[] before = Standardizer.SumsOfSquares(training);
        controls.Remove(all);

        // Standardising would blow pure rounding error up into a regressor.
        double[] after = Standardizer.SumsOfSquares(training);
        for (int j = 0; j < all.Columns; j++)
        {
            if (after[j] <= Negligible * before[j])
                training.FillColumn(j, 0);
        }

        Matrix lags = all.SliceColumns(Inputs.Count, TargetLags.Columns);
        return new LassoDesign(Inputs.With(all), lags, UnpenalisedLags) { Shape = Shape };
    }
}
