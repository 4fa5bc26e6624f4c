using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Forests;

/// <summary>How a forest's trees are grown.</summary>
/// <param name="Trees">How many there are.</param>
/// <param name="SplitShare">The share of the columns that is drawn for each split; at least one is.</param>
/// <param name="NodeSize">A node of this many rows or fewer is not split. A row drawn twice counts twice.</param>
/// <param name="LeafSize">The fewest rows that a split may leave on either side.</param>
internal sealed record ForestOptions(int Trees, double SplitShare, int NodeSize, int LeafSize)
{
    /// <summary>Whether each tree has its own sample of the rows, drawn with replacement.</summary>
    public bool Bootstraps { get; init; } = true;
}

/// <summary>What a forest found.</summary>
/// <param name="Forecasts">The trees' mean, for each row asked about.</param>
/// <param name="Importances">For each column, how far its splits lowered a tree's sum of squares, on average.</param>
internal sealed record ForestFit(double[] Forecasts, double[] Importances);

/// <summary>Breiman's random forest for regression. Every possible split of each column drawn is tried.</summary>
internal static class RandomForest
{
    /// <summary>Past this, the networks that sort a node's rows take too much memory.</summary>
    public const int MostRows = 100_000;

    /// <summary>
    /// Fits on the rows of <paramref name="x"/> and forecasts from those of <paramref name="points"/>.
    /// </summary>
    public static ForestFit Fit(
        Matrix x,
        ReadOnlySpan<double> response,
        Matrix points,
        ForestOptions options,
        RandomStream random
    )
    {
        double[] centred = response.ToArray();
        double mean = Kernels.Centre(centred);
        var sums = new ForestFit(new double[points.Rows], new double[x.Columns]);
        var grower = new TreeGrower(x, centred, points, options, random);
        for (int tree = 0; tree < options.Trees; tree++)
            grower.Grow(sums);
        return new ForestFit(
            Array.ConvertAll(sums.Forecasts, sum => mean + (sum / options.Trees)),
            Array.ConvertAll(sums.Importances, sum => sum / options.Trees)
        );
    }
}
