using Armar.Numerics.Algebra;

namespace Armar.Numerics.Robust;

/// <summary>
/// Finds the levels that lie far off a series' path, from the changes into and out of them. A jump that the series
/// keeps, or that goes on, is a change of regime and stays.
/// </summary>
internal static class LevelOutliers
{
    /// <summary>In interquartile ranges of the changes.</summary>
    private const double Reach = 5;

    /// <summary>The most levels in a row that are taken for outliers.</summary>
    private const int LongestRun = 2;

    /// <summary>
    /// Evens out, in place, each jump that was soon undone, and takes out a jump into the last level.
    /// </summary>
    /// <returns>How far the last level lies off the path; zero if it is no outlier.</returns>
    public static double Remove(Span<double> changes)
    {
        (double lower, double upper) = Clipping.Bounds(changes, Reach);
        if (double.IsInfinity(upper))
            return 0;
        double usual = (lower + upper) / 2;
        double reach = upper - usual;
        for (int t = 0; t < changes.Length - 1; t++)
        {
            if (Math.Abs(changes[t] - usual) > reach)
                EvenOut(changes[t..Math.Min(changes.Length, t + LongestRun + 1)], usual);
        }

        double excess = changes[^1] - usual;
        bool followsJump = changes.Length > 1 && Math.Abs(changes[^2] - usual) > reach;
        if (!(Math.Abs(excess) > reach) || followsJump)
            return 0;
        changes[^1] = usual;
        return excess;
    }

    /// <summary>
    /// The share of a level's departure from its path that is left one period later. A series that keeps a share ρ
    /// has changes whose autocorrelation is (ρ − 1)/2. Unless that is clearly negative, all of it is left.
    /// </summary>
    public static double Persistence(ReadOnlySpan<double> changes)
    {
        double autocorrelation = Correlations.Auto(changes);
        return autocorrelation < -2 / Math.Sqrt(changes.Length) ? Math.Max(0, 1 + (2 * autocorrelation)) : 1;
    }

    /// <summary>If most of the first change is undone by those after it, they all become their mean.</summary>
    private static void EvenOut(Span<double> changes, double usual)
    {
        const double MostLeft = 0.5;
        double jump = changes[0] - usual;
        double left = jump;
        for (int last = 1; last < changes.Length; last++)
        {
            left += changes[last] - usual;
            if (Math.Abs(left) > MostLeft * Math.Abs(jump))
                continue;
            changes[..(last + 1)].Fill(usual + (left / (last + 1)));
            return;
        }
    }
}
