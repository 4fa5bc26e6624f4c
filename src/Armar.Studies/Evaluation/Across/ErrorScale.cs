namespace Armar.Studies.Evaluation.Across;

/// <summary>
/// The errors of repeating the value of a season earlier, within a series' history. Dividing by them makes series of
/// any size comparable. Both are NaN if the history never changes.
/// </summary>
/// <param name="Absolute">Their mean absolute value, which scales MASE and the quantile loss.</param>
/// <param name="Squared">Their mean square, which scales the RMSE.</param>
internal readonly record struct ErrorScale(double Absolute, double Squared)
{
    /// <summary>A history with no two values a season apart, or no change between any, is scaled by its steps.</summary>
    public static ErrorScale Of(ReadOnlySpan<double> history, int season)
    {
        double absolute = 0;
        double squared = 0;
        int count = 0;
        for (int t = season; t < history.Length; t++)
        {
            double change = history[t] - history[t - season];
            if (double.IsNaN(change))
                continue;
            absolute += Math.Abs(change);
            squared += change * change;
            count++;
        }

        if (absolute > 0)
            return new ErrorScale(absolute / count, squared / count);
        return season > 1 ? Of(history, 1) : new ErrorScale(double.NaN, double.NaN);
    }
}
