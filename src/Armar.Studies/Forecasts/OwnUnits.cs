using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>Takes a forecast of a transformed target back to the series' own units. NaN where one forecast does not determine the figure.</summary>
internal sealed class OwnUnits
{
    private readonly TargetDefinition _definition;
    private readonly double[] _levels;
    private readonly double _latest,
        _latestChange;
    private readonly int _origin;
    private readonly bool _hasAnnualRates;

    public OwnUnits(ForecastDesign design, int target, int origin)
    {
        (_definition, _levels, _origin) = (design.Definition(target), design.Series[target].Levels, origin);
        _hasAnnualRates = Transform.Code is 5 or 6 && design.Timeline.Frequency != Frequency.Undated;

        // The window, since the level before the origin may be a filled one.
        double[] linear = SeriesWindow
            .Cut(design.Series[target], origin - design.Window + 1, origin, design.MaxGap)!
            .Linear;
        (_latest, _latestChange) = (Transform.Base(linear, linear.Length - 1), linear[^1] - linear[^2]);
    }

    private Transform Transform => _definition.Transform;

    /// <summary>The series itself at the horizon.</summary>
    public double Level(double forecast, int horizon)
    {
        double f = Transform.Differences == 0 ? forecast : _latest + (horizon * MeanChange(forecast, horizon));
        return Transform.TakesLogs ? PortableMath.Exp(f)
            : !Transform.TakesGrowth ? f
            : horizon == 1 ? _levels[_origin] * (1 + f)
            : double.NaN;
    }

    /// <summary>The average log growth from the origin, in percent a year.</summary>
    public double Growth(double forecast, int horizon) =>
        _hasAnnualRates ? _definition.Scale * MeanChange(forecast, horizon) : double.NaN;

    /// <summary>The percent change on a year before, as statistical offices quote it.</summary>
    public double YearOnYear(double forecast, int horizon) =>
        _hasAnnualRates && _origin + horizon - _definition.PeriodsPerYear is >= 0 and int before && before <= _origin
            ? 100 * ((Level(forecast, horizon) / _levels[before]) - 1)
            : double.NaN;

    private double MeanChange(double forecast, int horizon) =>
        _definition.Form == TargetForm.Point && horizon > 1
            ? double.NaN
            : (forecast / _definition.Scale) + (Transform.Differences == 2 ? _latestChange : 0);
}
