using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>
/// A target in its own units: as observed up to an origin, and after it as one method forecast it there.
/// A level is NaN where it, or a forecast that it needs, is missing.
/// </summary>
/// <param name="Series">The target.</param>
/// <param name="Definition">What its forecasts are of.</param>
/// <param name="Origin">The last row that is read.</param>
/// <param name="Forecasts">The forecast at each horizon; NaN where there is none.</param>
internal sealed record ForecastPath(
    CodedSeries Series,
    TargetDefinition Definition,
    int Origin,
    Func<int, double> Forecasts
)
{
    /// <summary>The longest run of missing levels that is bridged.</summary>
    public required int MaxGap { get; init; }

    /// <summary>The limits on the level at each horizon.</summary>
    public Func<int, LevelRange> Limits { get; init; } = _ => LevelRange.Any;

    private Transform Transform => Definition.Transform;

    /// <summary>The same path with another forecast at one horizon.</summary>
    public ForecastPath With(int horizon, double forecast) =>
        this with
        {
            Forecasts = other => other == horizon ? forecast : Forecasts(other),
        };

    /// <summary>The horizons whose forecasts the level in a row follows from.</summary>
    public IEnumerable<int> HorizonsBehind(int row)
    {
        bool cumulates = Transform.TakesGrowth || (Transform.Differences > 0 && Definition.Form == TargetForm.Point);
        return row <= Origin ? []
            : cumulates ? Enumerable.Range(1, row - Origin)
            : [row - Origin];
    }

    public bool IsMissing(int row) => row < 0 || (row <= Origin && double.IsNaN(Series.Levels[row]));

    /// <summary>A short gap is bridged, as it is in a window.</summary>
    public double Level(int row)
    {
        if (row < 0)
            return double.NaN;
        if (row <= Origin)
            return IsMissing(row) ? FromLinear(Linear(row)) : Series.Levels[row];

        // Taking a forecast on a limit back to a level may miss the limit by a rounding error.
        LevelRange limits = Limits(row - Origin);
        double level = FutureLevel(row - Origin);
        double rounding = limits.Lower == 0 && !Transform.TakesLogs ? 1e-12 * Math.Abs(Series.Levels[Origin]) : 0;
        return level < rounding && rounding > 0 ? 0 : limits.Clamp(level);
    }

    /// <summary>The mean change of f from the origin to a horizon, for a target that is differenced.</summary>
    public double MeanChange(int horizon)
    {
        bool isFromLatest = Transform.Differences == 2;
        double change = isFromLatest ? Linear(Origin) - Linear(Origin - 1) : 0;
        if (Definition.Averages)
            return (Forecasts(horizon) / Definition.Scale) + change;

        double sum = 0;
        for (int step = 1; step <= horizon; step++)
        {
            change = (Forecasts(step) / Definition.Scale) + (isFromLatest ? change : 0);
            sum += change;
        }

        return sum / horizon;
    }

    private double FutureLevel(int horizon)
    {
        if (!Transform.TakesGrowth)
            return FromLinear(Base(horizon));
        double level = Series.Levels[Origin];
        for (int step = 1; step <= horizon; step++)
            level *= 1 + Base(step);
        return level;
    }

    /// <summary>f at a horizon: the level, its log or its rate of growth.</summary>
    private double Base(int horizon) =>
        Transform.Differences == 0
            ? Forecasts(horizon)
            : Transform.Base([Linear(Origin - 1), Linear(Origin)], 1) + (horizon * MeanChange(horizon));

    private double FromLinear(double linear) => Transform.TakesLogs ? PortableMath.Exp(linear) : linear;

    private double Linear(int row)
    {
        Observations linear = Series.Linear;
        if (!double.IsNaN(linear[row]))
            return linear[row];
        int before = linear.LatestBy(row);
        int after = Enumerable.Range(row, Origin - row + 1).FirstOrDefault(later => !double.IsNaN(linear[later]), -1);
        return before < 0 || after < 0 || after - before - 1 > MaxGap
            ? double.NaN
            : linear[before] + ((linear[after] - linear[before]) * (row - before) / (after - before));
    }
}
