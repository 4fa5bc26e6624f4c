using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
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
        if (!Transform.TakesGrowth)
            return FromLinear(Base(row - Origin));

        double level = Series.Levels[Origin];
        for (int horizon = 1; horizon <= row - Origin; horizon++)
            level *= 1 + Base(horizon);
        return level;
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
