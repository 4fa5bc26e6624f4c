using Armar.Studies.Backtests;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>A target's regressor y and outcome Y, from its linearised levels.</summary>
internal readonly record struct TargetDefinition(Transform Transform, TargetForm Form, double RowsPerYear)
{
    public double Scale => Transform.TargetScale(RowsPerYear);

    public bool Averages => Form == TargetForm.Average && Transform.Differences > 0;

    /// <summary>What takes an outcome's error to the level's, where the outcome is a plain change; else null.</summary>
    public double? LevelScale(int horizon) => Transform.Code is 2 or 3 && (Averages || horizon == 1) ? horizon : null;

    /// <summary>What is to be forecast at a row; NaN if a level that it needs is missing.</summary>
    public double Outcome(Observations linear, int row, int horizon)
    {
        if (row < Transform.Reach)
            return double.NaN;

        // An outcome reads at most two levels before each of its ends.
        int end = row + horizon;
        return OutcomeOfEnds([linear[row - 1], linear[row], linear[end - 2], linear[end - 1], linear[end]], horizon);
    }

    /// <summary>From the last two levels up to the origin, and the last three up to the date.</summary>
    public double OutcomeOfEnds(ReadOnlySpan<double> ends, int horizon) => Outcome(ends, 1, 4, horizon);

    /// <summary>
    /// What to add to an outcome from a later release, if it is a change less the latest up to the origin. A forecast
    /// subtracted that as it then stood, so a revision of it is no error. Zero if either release lacks it.
    /// </summary>
    /// <param name="known">That latest change, as the origin had it.</param>
    /// <param name="revised">The same in the later release.</param>
    /// <param name="horizon">Periods ahead.</param>
    public double ForRevision(double known, double revised, int horizon) =>
        Transform.Differences == 2 && (Averages || horizon == 1) && double.IsFinite(revised - known)
            ? revised - known
            : 0;

    /// <summary>The change over one period up to a row, in the outcome's units.</summary>
    public double ChangeAt(Observations levels, int row) =>
        Scale * (Transform.Linearize(levels[row]) - Transform.Linearize(levels[row - 1]));

    /// <summary>The outcomes that keep a level within limits; any, unless the outcome alone fixes that level.</summary>
    /// <param name="limits">On the level at the horizon.</param>
    /// <param name="known">The target at the origin.</param>
    /// <param name="row">The row that the horizon is counted from.</param>
    /// <param name="horizon">Periods ahead.</param>
    public LevelRange Outcomes(LevelRange limits, KnownSeries known, int row, int horizon)
    {
        bool isFixedByChange = known.Last == row && !Transform.TakesGrowth && (Averages || horizon == 1);
        if (Transform.Differences > 0 && !isFixedByChange)
            return LevelRange.Any;
        double before = Transform.Linearize(known.Levels[row - 1]);
        double latest = Transform.Linearize(known.Levels[row]);
        double lower = Outcome([before, latest, Transform.Linearize(limits.Lower)], 1, 2, horizon);
        double upper = double.IsFinite(limits.Upper)
            ? Outcome([before, latest, Transform.Linearize(limits.Upper)], 1, 2, horizon)
            : double.NaN;
        return new LevelRange(
            double.MaxNumber(lower, LevelRange.Any.Lower),
            double.MinNumber(upper, LevelRange.Any.Upper)
        );
    }

    /// <summary>What is to be forecast at a row of a window's levels.</summary>
    public double Outcome(ReadOnlySpan<double> linear, int row, int horizon) =>
        Outcome(linear, row, row + horizon, horizon);

    private double Outcome(ReadOnlySpan<double> linear, int row, int end, int horizon)
    {
        if (!Averages)
            return Scale * Transform.Apply(linear, end);
        double average = Scale / horizon * (Transform.Base(linear, end) - Transform.Base(linear, row));
        return Transform.Differences == 2 ? average - (Scale * (linear[row] - linear[row - 1])) : average;
    }

    /// <summary>
    /// The rate in each period of a window, from its levels, which begin the transform's reach before it.
    /// </summary>
    public double[] Rates(ReadOnlySpan<double> linear)
    {
        double[] rates = new double[linear.Length - Transform.Reach];
        for (int t = 0; t < rates.Length; t++)
        {
            int row = t + Transform.Reach;
            rates[t] =
                Transform.Differences == 0
                    ? linear[row]
                    : Scale * (Transform.Base(linear, row) - Transform.Base(linear, row - 1));
        }

        return rates;
    }
}
