using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Keys;

/// <summary>The rows and predictors that some methods see: the study's, unless their keys say otherwise.</summary>
/// <param name="Window">The periods in a rolling window, or in the shortest expanding one.</param>
/// <param name="Expanding">Whether every window starts at the first period.</param>
/// <param name="FirstRow">The first row of a window that is trained on.</param>
/// <param name="Adjustment">How seasonal patterns are removed, if they are.</param>
internal sealed record MethodSample(int Window, bool Expanding, int FirstRow, SeasonalRules Adjustment)
{
    public bool Seasonal => Adjustment != SeasonalRules.None;

    /// <summary>Series left out besides the study's, in rising order.</summary>
    public int[] Excluded { get; private init; } = [];

    /// <summary>Whether its methods name their predictors, and so need all the series that are not left out.</summary>
    public bool NamesPredictors { get; private init; }

    public MethodBatch Batch { get; private init; } = MethodBatch.Empty;

    /// <summary>The filters that are reported: those of the first method that has any.</summary>
    public ArmaOptions? Filter =>
        Batch.Methods.Select(method => method.Needs.Filter).FirstOrDefault(filter => filter is not null);

    /// <summary>The study's sample comes first, even if no method sees it, as it fixes which forecasts are made.</summary>
    /// <exception cref="InputException">A method's keys name no series, or fail the check.</exception>
    public static MethodSample[] Group(
        Method[] methods,
        MethodSample study,
        SeasonalRules rules,
        Panel panel,
        Action<Method, MethodSample> check
    )
    {
        OrderedDictionary<(MethodSample Rows, string Excluded), List<Method>> groups = new() { [(study, "")] = [] };
        foreach (Method method in methods.Where(method => method.Combination is null))
        {
            MethodSample rows = study.For(method, rules);
            check(method, rows);
            groups.GetOrAdd((rows, string.Join(',', ExcludedBy(method))), _ => []).Add(method);
        }
        return
        [
            .. groups.Select(group =>
                group.Key.Rows with
                {
                    Excluded = group.Value is [var first, ..] ? ExcludedBy(first) : [],
                    Batch = new MethodBatch(group.Value),
                }
            ),
        ];

        int[] ExcludedBy(Method method) =>
            method.LeftOut(panel.Series.Count, (key, names) =>
                SeriesChoices.Find(method.Settings.Own, key, panel, names)
            );
    }

    /// <summary>A method's window is a rolling one unless it says otherwise. More lags start its rows later.</summary>
    private MethodSample For(Method method, SeasonalRules rules) =>
        new(
            method.Window ?? Window,
            method.Expanding ?? (Expanding && method.Window is null),
            Math.Max(FirstRow, method.Needs.FirstRow),
            method.Seasonal ?? (Seasonal || method.Needs.SeasonalAdjustment)
                ? method.Needs.SeasonalRules ?? rules
                : SeasonalRules.None
        )
        {
            NamesPredictors = method.Include is not null,
        };
}
