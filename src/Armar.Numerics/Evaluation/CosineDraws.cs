using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Evaluation;

/// <summary>
/// Draws for tests among many methods, from the slowest cosine waves in their losses. Under equal accuracy a loss
/// difference's mean and its weights on those waves are alike in distribution, so the vector of them points in a
/// random direction. No variance is estimated, which is why the tests keep their size when forecasts overlap.
/// An instance remembers its directions for the next sample, on any thread.
/// </summary>
internal sealed class CosineDraws(int draws, int seed)
{
    /// <summary>Losses that differ by less than this share of their size differ by rounding alone.</summary>
    private const double Rounding = 1e-12;

    private readonly Dictionary<int, Matrix> _directions = [];
    private readonly ConcurrentDictionary<(int Length, int Waves), Matrix> _pairBases = [];

    /// <summary>ν = min(⌊n/(h + 2)⌋, ⌊n^⅔⌋).</summary>
    public static int Waves(int forecasts, int overlap)
    {
        long waves = 0;
        while ((waves + 1) * (waves + 1) * (waves + 1) <= (long)forecasts * forecasts)
            waves++;
        return (int)Math.Min(waves, forecasts / (overlap + 2));
    }

    /// <summary>For the methods' errors on the same dates. Null if they are too few for one wave.</summary>
    public MeanLossDraws? For(double[][] errors, int overlap, Loss loss)
    {
        int waves = Waves(errors[0].Length, overlap);
        if (waves == 0)
            return null;

        Matrix basis = Basis(errors[0].Length, waves);
        Matrix directions;
        lock (_directions)
            directions = Directions(waves + 1);
        double[][] weights = Array.ConvertAll(Losses.Scaled(errors, loss), losses => Combine(basis, losses));
        return new MeanLossDraws(
            Array.ConvertAll(weights, own => own[0]),
            Array.ConvertAll(weights, own => Combine(directions, own)),
            (first, second) => Distance(weights[first], weights[second])
        );
    }

    /// <summary>
    /// For one pair no draws are needed, as the mean over the waves' root mean square is Student's t. The p-value is
    /// small when the first method is the more accurate, and null if the errors are too few or the losses identical.
    /// </summary>
    public static double? PValue(double[] firstErrors, double[] secondErrors, int overlap, Loss loss)
    {
        int waves = Waves(firstErrors.Length, overlap);
        return waves == 0
            ? null
            : PValues(Basis(firstErrors.Length, waves), Losses.Differences(firstErrors, secondErrors, loss)).First;
    }

    /// <summary>That p-value for each method of a pair in turn. The waves are kept for the next pair.</summary>
    public (double? First, double? Second) PValues(double[] firstErrors, double[] secondErrors, int overlap, Loss loss)
    {
        int waves = Waves(firstErrors.Length, overlap);
        if (waves == 0)
            return default;
        Matrix basis = _pairBases.GetOrAdd((firstErrors.Length, waves), size => Basis(size.Length, size.Waves));
        return PValues(basis, Losses.Differences(firstErrors, secondErrors, loss));
    }

    private static (double? First, double? Second) PValues(Matrix basis, double[] differences)
    {
        int waves = basis.Columns - 1;
        double[] weights = Combine(basis, differences);
        double statistic = weights[0] / Math.Sqrt(Kernels.Dot(weights.AsSpan(1), weights.AsSpan(1)) / waves);
        if (!double.IsFinite(statistic))
            return default;
        return (Probability.StudentBelow(statistic, waves), Probability.StudentBelow(-statistic, waves));
    }

    private static double[] Combine(Matrix rows, double[] weights)
    {
        double[] sum = new double[rows.Columns];
        Kernels.Combine(rows, weights, sum);
        return sum;
    }

    private static double Distance(double[] first, double[] second)
    {
        double squares = 0;
        for (int k = 0; k < first.Length; k++)
            squares += (first[k] - second[k]) * (first[k] - second[k]);
        double distance = Math.Sqrt(squares);
        return distance > Rounding * first[0] ? distance : double.PositiveInfinity;
    }

    /// <summary>
    /// Orthonormal columns: a constant, and then the waves. CosPi is managed code, the same everywhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Basis(int length, int waves)
    {
        double[] cycle = new double[4 * length];
        for (int step = 0; step < cycle.Length; step++)
            cycle[step] = Math.Sqrt(2.0 / length) * double.CosPi(step / (2.0 * length));

        var basis = new Matrix(length, waves + 1);
        for (int t = 0; t < length; t++)
        {
            basis[t, 0] = Math.Sqrt(1.0 / length);
            for (int wave = 1; wave <= waves; wave++)
                basis[t, wave] = cycle[wave * ((2L * t) + 1) % cycle.Length];
        }

        return basis;
    }

    /// <summary>A random unit vector in each column.</summary>
    private Matrix Directions(int dimensions)
    {
        if (_directions.TryGetValue(dimensions, out Matrix known))
            return known;

        RandomStream random = ModelConfidenceSet.Stream(seed);
        var normal = new Shocks(ShockDistribution.Normal);
        var directions = new Matrix(dimensions, draws);
        double[] direction = new double[dimensions];
        for (int draw = 0; draw < draws; draw++)
        {
            normal.FillIndependent(random, direction);
            Kernels.Scale(direction, 1 / Math.Sqrt(Kernels.Dot(direction, direction)));
            directions.SetColumn(draw, direction);
        }

        return _directions[dimensions] = directions;
    }
}
