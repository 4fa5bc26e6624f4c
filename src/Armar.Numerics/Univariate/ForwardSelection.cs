using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Least squares that takes the most useful regressor next, by modified Gram–Schmidt, and shrinks what each adds by
/// its significance. A regressor that is constant, or that the chosen ones span, gets a slope of zero.
/// </summary>
internal static class ForwardSelection
{
    /// <summary>At most one regressor is chosen for this many degrees of freedom.</summary>
    public const int FreedomPerRegressor = 3;

    /// <summary>A mean square below this is rounding error, in variables that were scaled to about one.</summary>
    private const double Negligible = 1e-22;

    /// <param name="variables">
    /// Centred rows, which are overwritten: a regressor that is always kept, the candidates, and last the response.
    /// </param>
    /// <param name="freedom">The degrees of freedom before any candidate is chosen.</param>
    /// <param name="slopes">Gets a slope for each row but the last.</param>
    /// <returns>A matrix L such that L'L is the covariance of the chosen slopes, before they are shrunk.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Fit(Matrix variables, int freedom, Span<double> slopes)
    {
        using var scratch = Scratch.Open();
        int response = variables.Rows - 1;
        int most = Math.Min(response, 1 + (freedom / FreedomPerRegressor));
        double negligible = Negligible * variables.Columns;
        Matrix projections = scratch.Matrix(most, variables.Rows);
        int[] order = new int[most];

        // About the largest squared t ratio that so many useless candidates would reach.
        double hurdle = 1 + (2 * PortableMath.Log(Math.Max(1, response - 1)));
        Eliminate(variables, 0, projections.Row(0));
        double squares = Kernels.Dot(variables.Row(response), variables.Row(response)) + negligible;
        double score = 0;
        (int Count, double Score, double Variance) best = (1, 0, 0);
        for (int step = 1; step < most; step++)
        {
            order[step] = MostUseful(variables, negligible);
            if (order[step] < 0)
                break;
            Eliminate(variables, order[step], projections.Row(step));
            double left = Kernels.Dot(variables.Row(response), variables.Row(response)) + negligible;
            score += ((freedom - step) * PortableMath.Log(squares / left)) - hurdle;
            squares = left;
            if (score > best.Score)
                best = (step + 1, score, left / (freedom - step));
        }

        slopes.Clear();
        for (int step = best.Count - 1; step >= 0; step--)
        {
            double gain = projections[step, response];
            double noise = step == 0 ? 0 : best.Variance;
            double shrunken = gain * gain > noise ? gain - (noise / gain) : 0;
            double explained = Kernels.Dot(slopes, projections.Row(step)[..response]);
            slopes[order[step]] = (shrunken - explained) / projections[step, order[step]];
        }

        return CovarianceRoot(projections, order.AsSpan(0, best.Count), Math.Sqrt(best.Variance));
    }

    /// <summary>The transposed inverse of the triangle of projections, times the errors' standard deviation.</summary>
    private static Matrix CovarianceRoot(Matrix projections, ReadOnlySpan<int> chosen, double deviation)
    {
        var root = new Matrix(chosen.Length, projections.Columns - 1);
        for (int step = 0; step < chosen.Length; step++)
        {
            root[step, chosen[step]] = deviation;
            for (int earlier = 0; earlier < step; earlier++)
                Kernels.AddScaled(root.Row(step), -projections[earlier, chosen[step]], root.Row(earlier));
            Kernels.Scale(root.Row(step), 1 / projections[step, chosen[step]]);
        }

        return root;
    }

    /// <summary>The candidate that would most reduce the squared residuals, or −1 if none would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MostUseful(Matrix variables, double negligible)
    {
        ReadOnlySpan<double> residuals = variables.Row(variables.Rows - 1);
        (int Row, double Gain) best = (-1, negligible);
        for (int row = 1; row < variables.Rows - 1; row++)
        {
            double squares = Kernels.Dot(variables.Row(row), variables.Row(row));
            double product = Kernels.Dot(variables.Row(row), residuals);
            if (squares > negligible && product * product / squares > best.Gain)
                best = (row, product * product / squares);
        }

        return best.Row;
    }

    /// <summary>Takes a row's direction out of every row, and writes how much of it each had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(Matrix variables, int chosen, Span<double> projections)
    {
        Span<double> direction = variables.Row(chosen);
        projections[chosen] = Math.Sqrt(Kernels.Dot(direction, direction));
        Kernels.Scale(direction, 1 / projections[chosen]);
        for (int row = 0; row < variables.Rows; row++)
        {
            if (row == chosen)
                continue;
            projections[row] = Kernels.Dot(direction, variables.Row(row));
            Kernels.AddScaled(variables.Row(row), -projections[row], direction);
        }

        direction.Clear();
    }
}
