using Armar.Numerics.Algebra;
using Armar.Numerics.Ridge;
using Armar.Numerics.Robust;
using Armar.Studies.Methods;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// Ridge on regressors that are each scaled by the share of the outcome's variance that they explain alone. Recent
/// rows weigh more, and those with an outlying outcome less. Nothing that is fitted reads the last row, so the nowcast
/// is linear in it.
/// </summary>
internal static class BridgeRidge
{
    /// <summary>Of a first fit, which measures the noise; as a multiple of the kernel's mean diagonal.</summary>
    private const double PilotPenalty = 2;

    /// <summary>The same for the final fit, were all of the outcome's variance noise.</summary>
    private const double PenaltyOfNoise = 8;

    private const int HalfLifeYears = 10;
    private const int ShortestHalfLife = 40;

    /// <summary>An outcome more interquartile ranges than this from the median pulls no harder.</summary>
    private const double Reach = 3;

    /// <summary>Beyond this many it has no weight: McCracken and Ng's rule for an outlier.</summary>
    private const double OutlierReach = 10;

    /// <summary>The work grows with the cube of the rows, and older ones would have next to no weight.</summary>
    private const int MostRows = 1000;

    /// <summary>The nowcast, and the columns that have a part in it.</summary>
    /// <param name="problem">Gives the outcomes.</param>
    /// <param name="all">The regressors, from the problem's first row on. They are overwritten.</param>
    public static (double Value, int[] Used) Fit(ForecastProblem problem, Matrix all)
    {
        int rows = Math.Min(problem.TrainingRows, MostRows);
        Matrix training = all.SliceRows(problem.TrainingRows - rows, rows);
        double[] latest = all.Row(all.Rows - 1).ToArray();
        double[] response = problem.Response[^rows..].ToArray();
        double[] weights = RowWeights(
            response,
            Math.Max(ShortestHalfLife, HalfLifeYears * problem.Rate.PeriodsPerYear)
        );

        double mean = Kernels.Dot(weights, response);
        double[] means = new double[training.Columns];
        Kernels.Combine(training, weights, means);
        Kernels.AddScaled(latest, -1, means);
        for (int t = 0; t < rows; t++)
        {
            Kernels.AddScaled(training.Row(t), -1, means);
            Kernels.Scale(training.Row(t), Math.Sqrt(weights[t]));
            response[t] = Math.Sqrt(weights[t]) * (response[t] - mean);
        }

        double[] scales = ColumnScales(training, means, response);
        for (int t = 0; t < rows; t++)
            Kernels.Multiply(training.Row(t), scales);
        Kernels.Multiply(latest, scales);
        int[] used = [.. Enumerable.Range(0, scales.Length).Where(column => scales[column] > 0)];
        return (mean + Ridge(training, response, latest), used);
    }

    /// <summary>They sum to one.</summary>
    public static double[] RowWeights(double[] outcomes, int halfLife)
    {
        ReadOnlySpan<double> sorted = Quantiles.Sort(outcomes.ToArray());
        double median = Quantiles.Of(sorted, 0.5);
        double range = Quantiles.Of(sorted, 0.75) - Quantiles.Of(sorted, 0.25);
        double decay = PortableMath.Exp(PortableMath.Log(0.5) / halfLife);
        double[] weights = new double[outcomes.Length];
        double recency = 1;
        double total = 0;
        for (int t = weights.Length - 1; t >= 0; t--)
        {
            double distance = range > 0 ? Math.Abs(outcomes[t] - median) / range : 0;
            double share = distance > OutlierReach ? 0 : Reach / Math.Max(Reach, distance);
            total += weights[t] = recency * share * share;
            recency *= decay;
        }

        Kernels.Scale(weights, 1 / total);
        return weights;
    }

    /// <summary>Each centred column's squared correlation with the response, over its standard deviation.</summary>
    private static double[] ColumnScales(Matrix centred, double[] means, double[] response)
    {
        const double RoundingSpread = 1e-12;
        double[] variances = Standardizer.SumsOfSquares(centred);
        double[] scales = new double[centred.Columns];
        Kernels.Combine(centred, response, scales);
        double size = Math.Sqrt(Kernels.Dot(response, response));
        for (int j = 0; j < scales.Length; j++)
        {
            double spread = Math.Sqrt(variances[j]);
            double correlation = scales[j] / spread / size;
            scales[j] =
                size > 0 && spread > RoundingSpread * Math.Abs(means[j]) ? correlation * correlation / spread : 0;
        }

        return scales;
    }

    private static double Ridge(Matrix training, double[] response, double[] latest)
    {
        Matrix kernel = Products.OfRows(training);
        double scale = KernelMatrix.MeanDiagonal(kernel);
        if (scale == 0)
            return 0;
        double noise = ShareUnexplained(kernel, response, PilotPenalty * scale);
        new Cholesky(kernel, PenaltyOfNoise * noise * scale).Solve(response);
        double[] slopes = new double[training.Columns];
        Kernels.Combine(training, response, slopes);
        return Kernels.Dot(slopes, latest);
    }

    /// <summary>A ridge regression's residuals are its dual coefficients times the penalty.</summary>
    private static double ShareUnexplained(Matrix kernel, double[] response, double penalty)
    {
        double[] residuals = [.. response];
        new Cholesky(kernel, penalty).Solve(residuals);
        Kernels.Scale(residuals, penalty);
        return Kernels.Dot(residuals, residuals) / Kernels.Dot(response, response);
    }
}
