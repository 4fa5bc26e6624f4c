using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Studies.Panels;

/// <summary>Chooses a transform code from one window of a series' levels.</summary>
internal static class TransformChoice
{
    /// <summary>A series this many random-walk spreads above zero is not going to reach it.</summary>
    private const double SafeDistance = 2;

    /// <summary>Differences until the unit-root test rejects, twice at most. Missing levels are skipped.</summary>
    public static Transform For(ReadOnlySpan<double> window)
    {
        double[] levels = Array.FindAll(window.ToArray(), double.IsFinite);
        if (levels.Length < UnitRoot.FewestValues + 1 || UnitRoot.LooksStationary(levels))
            return new Transform(1);
        bool logs = SuitsLogs(levels);
        double[] changes = Changes(logs ? Array.ConvertAll(levels, PortableMath.Log) : levels);
        bool once = double.IsNaN(UnitRoot.Statistic(changes).Value) || UnitRoot.LooksStationary(changes);
        return new Transform((logs ? 5 : 2) + (once ? 0 : 1));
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
