using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>
/// Chooses codes on the first window. A series mostly missing there is tested on the first that it mostly fills, before
/// which nothing uses it.
/// </summary>
internal static class AutoCodes
{
    /// <summary>The code that reaches furthest back, which stands in until the first window is known.</summary>
    public const int Provisional = 3;

    /// <summary>Replaces the provisional codes.</summary>
    public static void Settle(
        Dictionary<int, (int Code, CodeSource Source)> codes,
        InformationSet information,
        int firstOrigin,
        int window,
        int maxGap
    )
    {
        foreach (int series in codes.Keys.Where(series => codes[series].Source == CodeSource.Auto).ToList())
        {
            codes[series] = (
                TransformChoice
                    .For(FirstWindow(information, series, firstOrigin, window, Math.Max(maxGap, window / 10)))
                    .Code,
                CodeSource.Auto
            );
        }
    }

    /// <summary>All its levels, for a series that fills no window and so enters no forecast.</summary>
    private static ReadOnlySpan<double> FirstWindow(
        InformationSet information,
        int series,
        int firstOrigin,
        int window,
        int mostMissing
    )
    {
        for (int origin = firstOrigin; origin < information.Series[series].Levels.Length; origin++)
        {
            int start = origin - information.Lags[series] + 1 - window;
            if (
                start >= 0
                && information.At(origin)?[series].Levels is { } levels
                && levels.AsSpan(start, window).Count(double.NaN) <= mostMissing
            )
            {
                return levels.AsSpan(start, window);
            }
        }

        return information.Series[series].Levels;
    }
}
