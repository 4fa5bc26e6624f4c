using Armar.Studies.Methods;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>The rows and predictors that some methods see: the study's, unless their own keys say otherwise.</summary>
/// <param name="Window">The most periods in a window.</param>
/// <param name="FirstRow">The first row of a window that is trained on.</param>
/// <param name="Seasonal">Whether seasonal patterns are removed.</param>
internal sealed record NowcastSample(int Window, int FirstRow, bool Seasonal)
{
    /// <summary>Series left out besides the study's.</summary>
    public int[] Excluded { get; private init; } = [];

    public MethodBatch Batch { get; private init; } = new([]);

    /// <summary>
    /// The study's own sample comes first, even if no method sees it, as it fixes which nowcasts are made.
    /// </summary>
    /// <exception cref="InputException">A method's keys leave it too few rows, or name no series.</exception>
    public static NowcastSample[] Group(Method[] methods, NowcastSchedule schedule, bool seasonal, Panel panel)
    {
        int longest = schedule.Expanding ? DesignKeys.MostPeriods : schedule.Window;
        var study = new NowcastSample(longest, schedule.MethodSettings.FirstRow, seasonal);
        IEnumerable<NowcastSample> samples = methods
            .Where(method => method.Combination is null)
            .Select(method => (Method: method, Sample: study.For(method, schedule, panel)))
            .GroupBy(
                one =>
                    (
                        one.Sample.Window,
                        one.Sample.FirstRow,
                        one.Sample.Seasonal,
                        string.Join(',', one.Sample.Excluded)
                    ),
                (_, alike) =>
                    alike.First().Sample with
                    {
                        Batch = new MethodBatch([.. alike.Select(one => one.Method)]),
                    }
            );
        return [study, .. samples];
    }

    private NowcastSample For(Method method, NowcastSchedule schedule, Panel panel)
    {
        bool expanding = method.Expanding ?? (schedule.Expanding && method.Window is null);
        int window = expanding ? DesignKeys.MostPeriods : method.Window ?? schedule.Window;
        int firstRow = Math.Max(FirstRow, method.Needs.FirstRow);
        int shortest = NowcastSchedule.ShortestWindow(firstRow, schedule.Cases.Max(one => one.Horizon));
        if (window < shortest)
        {
            throw method.Settings.Error(
                MethodKeys.Window,
                $"{method.Name} needs a window of at least {shortest} periods. Lengthen it, or use fewer lags."
            );
        }

        return new NowcastSample(window, firstRow, method.Seasonal ?? (Seasonal || method.Needs.SeasonalAdjustment))
        {
            Excluded = [.. SeriesChoices.Find(method.Settings.Own, MethodKeys.Exclude, panel, method.Exclude).Order()],
        };
    }
}
