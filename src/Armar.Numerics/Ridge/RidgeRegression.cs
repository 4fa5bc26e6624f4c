using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Numerics.Validation;

namespace Armar.Numerics.Ridge;

/// <summary>A ridge regression at the penalty chosen.</summary>
/// <param name="Penalty">The λ of RSS + λ‖β‖².</param>
/// <param name="Forecast">The fitted value of the design's last row.</param>
/// <param name="Solution">As <see cref="RidgePath.Solution"/> gives it.</param>
internal sealed record RidgeFit(double Penalty, double Forecast, double[] Solution);

/// <summary>Chooses a ridge's penalty, fits on the rows that have a response, and forecasts from the last.</summary>
internal static class RidgeRegression
{
    private const int GridPoints = 30;

    /// <summary>The grid's ends, as multiples of the design's mean variance. The largest is per training row.</summary>
    private const double LargestPerRow = 10;
    private const double Smallest = 1e-3;

    /// <summary>
    /// A fixed penalty is held between this multiple and its inverse, past which rounding error rules.
    /// </summary>
    private const double Negligible = 1e-10;

    /// <param name="design">Its leading rows have a response.</param>
    /// <param name="response">What is explained.</param>
    /// <param name="options">
    /// As for the LASSO. A fixed λ is that of RSS/2T + λ‖β‖²/2s, s being the response's standard deviation.
    /// </param>
    /// <param name="shrinkage">If set, the penalty is this multiple of the design's mean variance.</param>
    public static RidgeFit Fit(
        RidgeDesign design,
        ReadOnlySpan<double> response,
        LassoOptions options,
        double? shrinkage = null
    )
    {
        int rows = response.Length;
        double[] centred = new double[design.Rows];
        response.CopyTo(centred);
        double mean = Kernels.Centre(centred.AsSpan(0, rows));
        double deviation = Math.Sqrt(Kernels.Dot(centred, centred) / rows);
        double variance = design.MeanVariance(rows);
        double unit = variance > Negligible ? variance : 1;

        double? multiple = shrinkage ?? (options.Lambda * rows / deviation / unit);
        double[] penalties = multiple is { } given ? [Math.Clamp(given, Negligible, 1 / Negligible)] : Grid(rows);
        Kernels.Scale(penalties, unit);

        var path = new RidgePath(design, centred, rows, penalties);
        double[] scores =
            penalties.Length == 1 ? [0]
            : options.Criterion == PenaltyCriterion.Cv ? CrossValidate(design, centred, options.Split(rows), penalties)
            : InformationCriteria(path, rows, options);

        // An information criterion would choose a saturated fit unless it is capped. Cross-validation would not.
        int? cap = options.MaxSelected ?? (options.Criterion == PenaltyCriterion.Cv ? null : rows / 2);

        // The larger penalty wins a tie.
        int best = 0;
        for (int point = 1; point < scores.Length && (cap is null || path.DegreesOfFreedom(point) <= cap); point++)
            best = scores[point] < scores[best] ? point : best;
        return new RidgeFit(penalties[best], mean - path.Error(best, design.Rows - 1), path.Solution(best).ToArray());
    }

    /// <summary>Each penalty's sum of squared errors over the rows held out.</summary>
    public static double[] CrossValidate(
        RidgeDesign design,
        double[] response,
        IEnumerable<Fold> folds,
        double[] penalties
    )
    {
        double[] errors = new double[penalties.Length];
        foreach ((int[] training, int[] heldOut) in folds)
        {
            int[] rows = [.. training, .. heldOut];
            double[] outcomes = Array.ConvertAll(rows, row => response[row]);
            var path = new RidgePath(design.Among(rows), outcomes, training.Length, penalties);
            for (int point = 0; point < penalties.Length; point++)
                errors[point] += path.SumOfSquares(point, training.Length, heldOut.Length);
        }

        return errors;
    }

    private static double[] Grid(int rows)
    {
        double largest = LargestPerRow * rows;
        double step = PortableMath.Log(Smallest / largest) / (GridPoints - 1);
        return [.. Enumerable.Range(0, GridPoints).Select(point => largest * PortableMath.Exp(point * step))];
    }

    /// <summary>
    /// Effective degrees of freedom stand for non-zeros. There is one model of each size, so EBIC is BIC.
    /// </summary>
    private static double[] InformationCriteria(RidgePath path, int rows, LassoOptions options)
    {
        double charge = options.Criterion == PenaltyCriterion.Aic ? 2 : PortableMath.Log(rows);
        return [.. Enumerable.Range(0, GridPoints).Select(Score)];

        double Score(int point)
        {
            double fit = rows * PortableMath.Log(path.SumOfSquares(point, 0, rows) / rows);
            return fit + (charge * path.DegreesOfFreedom(point));
        }
    }
}
