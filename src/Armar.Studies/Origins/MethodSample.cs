using Armar.Numerics.Arma;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>The rows and predictors that some methods see: the study's, unless their own keys say otherwise.</summary>
internal sealed class MethodSample
{
    private MethodSample(Extent extent, IEnumerable<int> excluded, Method[] methods)
    {
        (Window, Expanding, FirstRow, Seasonal) = extent;
        Excluded = [.. excluded];
        Batch = new MethodBatch(methods);
        Filter = methods.Select(method => method.Needs.Filter).FirstOrDefault(filter => filter is not null);
    }

    public int Window { get; }

    public bool Expanding { get; }

    /// <summary>The first row of a window that is trained on.</summary>
    public int FirstRow { get; }

    /// <summary>Whether seasonal patterns are removed.</summary>
    public bool Seasonal { get; }

    /// <summary>Series left out besides the study's.</summary>
    public HashSet<int> Excluded { get; }

    public MethodBatch Batch { get; }

    /// <summary>The filters that are reported: those of the first method that has any.</summary>
    public ArmaOptions? Filter { get; }

    /// <summary>
    /// The study's own sample comes first, even if no method sees it, as it fixes which forecasts are made.
    /// </summary>
    /// <exception cref="InputException">A method's keys leave it too few rows, or name no series.</exception>
    public static MethodSample[] Group(ForecastDesign design, Panel panel)
    {
        var study = new Extent(design.Window, design.Expanding, design.MethodSettings.FirstRow, design.Seasonal);
        var groups = new OrderedDictionary<(Extent, string), (int[] Excluded, List<Method> Methods)>
        {
            [(study, "")] = ([], []),
        };
        foreach (Method method in design.Methods.Where(method => method.Combination is null))
        {
            int[] excluded =
            [
                .. SeriesChoices
                    .Find(method.Settings.Own, MethodKeys.Exclude, panel, method.Exclude)
                    .Distinct()
                    .Order(),
            ];
            (Extent, string) key = (ExtentOf(method, study, design), string.Join(',', excluded));
            groups.TryAdd(key, (excluded, []));
            groups[key].Methods.Add(method);
        }

        return
        [
            .. groups.Select(group => new MethodSample(
                group.Key.Item1,
                group.Value.Excluded,
                [.. group.Value.Methods]
            )),
        ];
    }

    /// <summary>
    /// A window of its own is a rolling one unless the method says otherwise. More lags start its rows later.
    /// </summary>
    private static Extent ExtentOf(Method method, Extent study, ForecastDesign design)
    {
        bool expanding = method.Expanding ?? (study.Expanding && method.Window is null);
        var extent = new Extent(
            method.Window ?? study.Window,
            expanding,
            Math.Max(study.FirstRow, method.Needs.FirstRow),
            method.Seasonal ?? (study.Seasonal || method.Needs.SeasonalAdjustment)
        );
        int steps = design.AskedHorizons[^1] + design.Targets.Max(target => design.InformationSet.Lags[target]);
        int shortest = extent.FirstRow + steps + Schedule.FewestTrainingRows;
        if (extent.Window < shortest)
        {
            throw new InputException(
                $"{method.Name}: a window of {extent.Window} periods leaves fewer than {Schedule.FewestTrainingRows} "
                    + $"rows to train on at horizon {design.AskedHorizons[^1]}, once its own and the study's lags are "
                    + $"taken. Use a window of at least {shortest}, or fewer lags."
            );
        }

        int longest = design.LastOrigin - design.Targets.Min(target => design.InformationSet.Span(target).Start) + 1;
        return extent.Window <= Math.Max(longest, study.Window)
            ? extent
            : throw method.Settings.Error(
                MethodKeys.Window,
                $"the target has only {longest} periods by the last origin. Use a window of at most that."
            );
    }

    private readonly record struct Extent(int Window, bool Expanding, int FirstRow, bool Seasonal);
}
