using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Numerics.Robust;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// All that <see cref="DirectAuto"/> works out from one target's rate alone, whatever the horizon. A last value that is an
/// outlier is kept out of the regressions, as each horizon's would make something else of it.
/// </summary>
internal sealed class AutoTarget
{
    /// <summary>A series stands still if this share of its outcomes showed no change at all.</summary>
    private const double StillShare = 0.75;

    /// <summary>A level that moves in steps has this autocorrelation. A count of rare events has less.</summary>
    private const double StepPersistence = 0.8;

    /// <summary>The window's mean change has this weight over the changes' variance ratio, up to a limit.</summary>
    private const double WeightOfMean = 0.8;
    private const double MostWeightOfMean = 0.6;
    private const int VarianceRatioPeriods = 6;

    /// <summary>Longer periods make a window of decades, whose mean change says little of today's.</summary>
    private const int FewestPeriodsPerYear = 12;

    /// <summary>That of a random walk, in the forecast of a level that may have a unit root.</summary>
    private const double WeightOfWalk = 0.5;

    private readonly bool _isLevel;

    /// <summary>The changes of the level, without its outliers. For a differenced target they are the rate.</summary>
    private readonly double[] _changes;

    /// <summary>The random walk of <see cref="Restrained"/>: its change in each period, and its weight.</summary>
    private readonly double _drift;
    private readonly double _weight;

    /// <summary>How far the last level lies off the path, and the share of that which each period leaves.</summary>
    private readonly (double Size, double Persistence) _outlier;

    public AutoTarget(TargetRate rate)
    {
        _isLevel = rate.Differences == 0;
        double[] published = _isLevel ? rate.Values[1..] : rate.Values;
        if (_isLevel)
            Kernels.AddScaled(published, -1, rate.Values);

        _changes = [.. published];
        double size = LevelOutliers.Remove(_changes);
        Values = _isLevel ? [.. rate.Values] : _changes;
        for (int t = _changes.CommonPrefixLength(published); _isLevel && t < _changes.Length; t++)
            Values[t + 1] = Values[t] + _changes[t];

        double persistence = LevelOutliers.Persistence(_changes);
        _outlier = (size, _isLevel ? Math.Min(persistence, Persistence(Values)) : persistence);

        double[] calm = [.. _changes];
        Clipping.Spikes(calm);
        double mean = Kernels.Centre(calm);
        if (!_isLevel && rate.PeriodsPerYear >= FewestPeriodsPerYear)
        {
            (_drift, _weight) = (mean, double.MinNumber(MostWeightOfMean, WeightOfMean / VarianceRatio(calm)));
        }
        else if (_isLevel && persistence == 1 && MayHaveUnitRoot(Values))
        {
            double standardError = Math.Sqrt(Kernels.Dot(calm, calm)) / calm.Length;
            (_drift, _weight) = (Math.Abs(mean) > 2 * standardError ? mean : 0, WeightOfWalk);
        }
    }

    /// <summary>The rate, without the levels that are outliers.</summary>
    public double[] Values { get; }

    public bool EndsInOutlier => _outlier.Size != 0;

    /// <summary>Whether most periods bring no change, as with a policy rate or a count of rare events.</summary>
    public bool IsMostlyStill => 2 * _changes.AsSpan().Count(0.0) > _changes.Length;

    /// <summary>The first autocorrelation, or zero if that is negative or undefined.</summary>
    public static double Persistence(double[] series) => double.MaxNumber(0, Correlations.Auto(series));

    /// <summary>
    /// Moves a forecast of the rate towards that of a random walk with drift. Regressions find too much in changes
    /// that hardly persist, and send a level that wanders back to the window's mean too soon.
    /// </summary>
    public double Restrained(double forecast, int steps)
    {
        double walk = _isLevel ? Values[^1] + (steps * _drift) : _drift;
        return forecast + (_weight * (walk - forecast));
    }

    /// <summary>What an outlying last value adds to the rate at some step, as the level returns to its path.</summary>
    public double OutlierAt(int step)
    {
        double before = _outlier.Size;
        for (int passed = 1; passed < step && before != 0; passed++)
            before *= _outlier.Persistence;
        return (before * _outlier.Persistence) - (_isLevel ? 0 : before);
    }

    /// <summary>Whether it is at rest, and seldom moves within so many periods, as a policy rate does.</summary>
    public bool StandsStill(int steps)
    {
        if (_changes[^1] != 0 || _outlier.Size != 0 || (_isLevel && Persistence(Values) < StepPersistence))
            return false;
        int still = 0;
        int run = 0;
        foreach (double change in _changes)
        {
            run = change == 0 ? run + 1 : 0;
            still += run >= steps ? 1 : 0;
        }

        return still >= StillShare * (_changes.Length - steps + 1);
    }

    private static bool MayHaveUnitRoot(double[] levels) =>
        levels.Length >= UnitRoot.FewestValues && !UnitRoot.LooksStationary(levels);

    /// <summary>The variance of sums of neighbours, over what it would be without autocorrelation.</summary>
    private static double VarianceRatio(double[] centred)
    {
        int sums = centred.Length - VarianceRatioPeriods + 1;
        double[] totals = new double[sums];
        for (int offset = 0; offset < VarianceRatioPeriods; offset++)
            Kernels.AddScaled(totals, 1, centred.AsSpan(offset));
        double variance = Kernels.Dot(centred, centred) / centred.Length;
        return Kernels.Dot(totals, totals) / sums / (VarianceRatioPeriods * variance);
    }
}
