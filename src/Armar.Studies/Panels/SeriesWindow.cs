namespace Armar.Studies.Panels;

/// <summary>
/// A series over one window, as known at its origin. Short gaps are bridged by a straight line
/// between observations made by then; a ragged end repeats a level, or continues at the mean change.
/// </summary>
/// <param name="Linear">Linearised levels, from the transform's reach before the window.</param>
/// <param name="Values">Transformed values, one for each period of the window.</param>
/// <param name="Filled">How many levels were missing.</param>
internal sealed record SeriesWindow(double[] Linear, double[] Values, int Filled)
{
    /// <summary>With more of a window missing, a series would be mostly our own invention.</summary>
    private const double MostFilledShare = 0.05;

    /// <summary>Variation this small beside the levels is their rounding error.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Null if the series is incomplete in a way that cannot be filled.</summary>
    public static SeriesWindow? Cut(CodedSeries series, int first, int origin, int maxGap)
    {
        Transform transform = series.Transform;
        if (first < transform.Reach)
            return null;
        Observations known = series.Linear;
        int offset = first - transform.Reach;
        int filled = 0;
        int ragged = 0;
        double[] linear = known.Window(offset, origin);
        for (int row = offset; row <= origin; row++)
        {
            if (!double.IsNaN(linear[row - offset]))
                continue;
            (int before, int after) = Neighbours(known, row, origin, maxGap);
            if (
                before < 0
                || after - before - 1 > maxGap
                || ++filled > Math.Max(maxGap, MostFilledShare * linear.Length)
            )
            {
                return null;
            }
            if (after > origin)
            {
                ragged++;
            }
            else
            {
                linear[row - offset] =
                    known[before] + ((known[after] - known[before]) * (row - before) / (after - before));
            }
        }

        double[] values = new double[origin - first + 1];
        int observed = values.Length - ragged;
        if (observed < 1)
            return null;
        double sum = 0;
        for (int t = 0; t < observed; t++)
            sum += values[t] = transform.Apply(linear, t + transform.Reach);
        values.AsSpan(observed).Fill(transform.Differences == 0 ? values[observed - 1] : sum / observed);
        return double.IsFinite(sum) ? new SeriesWindow(linear, values, filled) : null;
    }

    public bool IsConstant(Transform transform)
    {
        double size = transform.TakesGrowth ? 1 : Math.Abs(Linear[0]) + (transform.TakesLogs ? 1 : 0),
            drift = Math.Abs(Values[0]) * Values.Length;
        foreach (double value in Values)
        {
            if (Math.Abs(value - Values[0]) > Rounding * (size + drift))
                return false;
        }

        return true;
    }

    private static (int Before, int After) Neighbours(Observations known, int row, int origin, int maxGap)
    {
        (int before, int after) = (row - 1, row + 1);
        while (before >= 0 && row - before <= maxGap && double.IsNaN(known[before]))
            before--;
        while (after <= origin && after - row <= maxGap && double.IsNaN(known[after]))
            after++;
        return (before, after);
    }
}
