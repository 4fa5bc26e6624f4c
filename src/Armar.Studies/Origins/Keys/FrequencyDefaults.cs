using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Keys;

/// <summary>The settings that suit data of a frequency, when there is enough of it.</summary>
internal sealed record FrequencyDefaults(int Window, int YLags, int XLags, int LongHorizon)
{
    public static FrequencyDefaults For(Frequency frequency) =>
        frequency switch
        {
            Frequency.Annual => new(30, 2, 1, 1),
            Frequency.HalfYearly => new(40, 2, 1, 2),
            Frequency.Quarterly => new(80, 4, 2, 4),
            Frequency.Monthly => new(132, 12, 2, 12),
            Frequency.Weekly => new(156, 8, 2, 4),
            Frequency.BusinessDaily => new(250, 5, 2, 5),
            Frequency.Daily => new(365, 7, 2, 7),
            Frequency.Hourly => new(336, 24, 2, 24),
            _ => new(120, 4, 2, 1),
        };

    /// <summary>The lags and horizons of business days cover a week, which may have six of them.</summary>
    public static FrequencyDefaults For(Timeline timeline) =>
        timeline.Week is { HasWeekend: true, Count: var days }
            ? For(timeline.Frequency) with
            {
                YLags = days,
                LongHorizon = days,
            }
            : For(timeline.Frequency);

    /// <summary>
    /// A short series keeps a third of its periods for testing, as far as that leaves a window to fit on.
    /// </summary>
    public int WindowFor(int periods) =>
        4 * periods >= 5 * Window ? Window : Math.Max(2 * periods / 3, Math.Clamp(periods - 1, 1, 12));
}
