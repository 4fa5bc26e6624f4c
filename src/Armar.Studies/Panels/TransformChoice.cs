using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Studies.Panels;

/// <summary>The versions of the rule that chooses a transform code.</summary>
internal enum CodeRules
{
    /// <summary>That of 0.1 and 0.2, which differences twice whenever the changes are persistent.</summary>
    Version1 = 1,
    Version2 = 2,
}

/// <summary>Chooses a transform code from one window of a series' levels.</summary>
internal static class TransformChoice
{
    /// <summary>A series this many random-walk spreads above zero is not going to reach it.</summary>
    private const double SafeDistance = 2;

    /// <summary>Differences until the unit-root test rejects, twice at most. Missing levels are skipped.</summary>
    public static Transform For(ReadOnlySpan<double> window, CodeRules rules = CodeRules.Version2)
    {
        double[] levels = Array.FindAll(window.ToArray(), double.IsFinite);
        if (levels.Length < UnitRoot.FewestValues + 1 || UnitRoot.LooksStationary(levels))
            return new Transform(1);
        bool logs = SuitsLogs(levels);
        double[] changes = Changes(logs ? Array.ConvertAll(levels, PortableMath.Log) : levels);
        bool once = double.IsNaN(UnitRoot.Statistic(changes).Value) || UnitRoot.LooksStationary(changes);

        // Unemployment and output rise for years and fall for years, which the test takes for a second unit root.
        if (!once && rules != CodeRules.Version1 && !Trends(changes, logs))
        {
            bool mayBePercentage = levels.Max() <= 100;
            return new Transform(logs && !mayBePercentage ? 5 : 2);
        }

        return new Transform((logs ? 5 : 2) + (once ? 0 : 1));
    }

    /// <summary>
    /// Whether its rises are three times its falls, as those of prices and stocks are. A series that does not suit logs
    /// may trend either way, and twice will do.
    /// </summary>
    private static bool Trends(double[] changes, bool logs)
    {
        double rises = changes.Sum(change => Math.Max(change, 0));
        double falls = changes.Sum(change => Math.Max(-change, 0));
        return logs ? rises >= 3 * falls : Math.Max(rises, falls) >= 2 * Math.Min(rises, falls);
    }

    /// <summary>True of prices and quantities; false of rates and balances, which may turn negative later.</summary>
    private static bool SuitsLogs(double[] levels)
    {
        double[] changes = Changes(levels);
        double drift = Kernels.Centre(changes) * changes.Length,
            spread = Math.Sqrt(Kernels.Dot(changes, changes));
        return Math.Min(levels.Min(), levels[^1] + drift) > SafeDistance * spread;
    }

    private static double[] Changes(double[] levels) => [.. levels.Skip(1).Select((level, t) => level - levels[t])];
}
