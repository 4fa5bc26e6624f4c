using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Results;

/// <summary>
/// Some paths of a target in its own units: as observed up to an origin, and after it as forecast there. Each array has
/// a value for each path, and must not be changed. A level is NaN where it, or a forecast that it needs, is missing.
/// </summary>
/// <param name="series">The target.</param>
/// <param name="definition">What its forecasts are of.</param>
/// <param name="origin">The last row that is read.</param>
/// <param name="count">How many paths there are.</param>
/// <param name="forecasts">Their outcomes at a horizon, in the transformed units; null where there are none.</param>
internal sealed class ForecastPaths(
    CodedSeries series,
    TargetDefinition definition,
    int origin,
    int count,
    Func<int, double[]?> forecasts
)
{
    private readonly Dictionary<int, double[]> _forecasts = [];
    private readonly Dictionary<int, double[]> _meanChanges = [];
    private readonly Dictionary<int, double[]> _levels = [];

    /// <summary>The longest run of missing levels that is bridged.</summary>
    public required int MaxGap { get; init; }

    /// <summary>The limits on the level at each horizon.</summary>
    public required Func<int, LevelRange> Limits { get; init; }

    public TargetDefinition Definition => definition;

    public int Origin => origin;

    public int Count => count;

    private Transform Transform => definition.Transform;

    /// <summary>The horizons whose forecasts the level in a row follows from.</summary>
    public IEnumerable<int> HorizonsBehind(int row)
    {
        bool cumulates = Transform.TakesGrowth || (Transform.Differences > 0 && definition.Form == TargetForm.Point);
        return row <= origin ? []
            : cumulates ? Enumerable.Range(1, row - origin)
            : [row - origin];
    }

    public bool IsMissing(int row) => row < 0 || (row <= origin && double.IsNaN(series.Levels[row]));

    public double[] Forecasts(int horizon) =>
        _forecasts.GetOrAdd(horizon, ahead => forecasts(ahead) ?? Repeated(double.NaN));

    /// <summary>A short gap is bridged, as it is in a window.</summary>
    public double[] Levels(int row) =>
        _levels.GetOrAdd(row, at => at <= origin ? Repeated(PastLevel(at)) : FutureLevels(at - origin));

    /// <summary>The mean change of f from the origin to a horizon, for a target that is differenced.</summary>
    public double[] MeanChanges(int horizon) => _meanChanges.GetOrAdd(horizon, WorkOutMeanChanges);

    private double[] Repeated(double value) => [.. Enumerable.Repeat(value, count)];

    private double[] WorkOutMeanChanges(int horizon)
    {
        bool isFromLatest = Transform.Differences == 2;
        double scale = definition.Scale;
        double[] changes = Repeated(isFromLatest ? Linear(origin) - Linear(origin - 1) : 0);
        if (definition.Averages)
        {
            double[] averages = Forecasts(horizon);
            for (int path = 0; path < count; path++)
                changes[path] += averages[path] / scale;
            return changes;
        }

        double[] means = new double[count];
        for (int step = 1; step <= horizon; step++)
        {
            double[] steps = Forecasts(step);
            for (int path = 0; path < count; path++)
            {
                changes[path] = (steps[path] / scale) + (isFromLatest ? changes[path] : 0);
                means[path] += changes[path];
            }
        }

        for (int path = 0; path < count; path++)
            means[path] /= horizon;
        return means;
    }

    private double PastLevel(int row) =>
        row < 0 ? double.NaN
        : IsMissing(row) ? FromLinear(Linear(row))
        : series.Levels[row];

    private double[] FutureLevels(int horizon)
    {
        double[] levels = Transform.TakesGrowth ? Compounded(horizon) : Array.ConvertAll(Bases(horizon), FromLinear);

        // Taking a forecast on a limit back to a level may miss the limit by a rounding error.
        LevelRange limits = Limits(horizon);
        double rounding = limits.Lower == 0 && !Transform.TakesLogs ? 1e-12 * Math.Abs(series.Levels[origin]) : 0;
        foreach (ref double level in levels.AsSpan())
            level = level < rounding && rounding > 0 ? 0 : limits.Clamp(level);
        return levels;
    }

    private double[] Compounded(int horizon)
    {
        double[] levels = Repeated(series.Levels[origin]);
        for (int step = 1; step <= horizon; step++)
        {
            double[] rates = Bases(step);
            for (int path = 0; path < count; path++)
                levels[path] *= 1 + rates[path];
        }

        return levels;
    }

    /// <summary>f at a horizon: the level, its log or its rate of growth.</summary>
    private double[] Bases(int horizon)
    {
        if (Transform.Differences == 0)
            return Forecasts(horizon);
        double[] bases = Repeated(Transform.Base([Linear(origin - 1), Linear(origin)], 1));
        Kernels.AddScaled(bases, horizon, MeanChanges(horizon));
        return bases;
    }

    private double FromLinear(double linear) => Transform.TakesLogs ? PortableMath.Exp(linear) : linear;

    private double Linear(int row)
    {
        Observations linear = series.Linear;
        if (!double.IsNaN(linear[row]))
            return linear[row];
        int before = linear.LatestBy(row);
        int after = Enumerable.Range(row, origin - row + 1).FirstOrDefault(later => !double.IsNaN(linear[later]), -1);
        return before < 0 || after < 0 || after - before - 1 > MaxGap
            ? double.NaN
            : linear[before] + ((linear[after] - linear[before]) * (row - before) / (after - before));
    }
}
