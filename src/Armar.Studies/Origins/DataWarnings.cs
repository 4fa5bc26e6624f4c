using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>What was done to a design's data, and what in it a reader should distrust.</summary>
internal static class DataWarnings
{
    public static CsvTable Codes(ForecastDesign design) =>
        new(
            "codes.csv",
            "series,transform,source,publication_lag",
            design.Series.Select(
                Cell[] (series, j) =>
                    [
                        series.Name,
                        series.Transform.Code,
                        SettingTable.Spell(series.Source),
                        design.InformationSet.Lags[j],
                    ]
            )
        );

    public static IEnumerable<string> For(ForecastDesign design, WindowAggregator windows)
    {
        if (
            Named(design, design.Targets, j =>
                design.Series[j].Source == CodeSource.None && !LooksStationary(design, j)
            ) is
            { } trending
        )
        {
            yield return $"A target looks non-stationary and has no transform code, so its level is forecast ({trending}). Use --transform auto, or give a code: SERIES=5 forecasts growth.";
        }
        if (
            Named(design, design.Targets.Union(design.Predictors), j =>
                design.Series[j] is { Source: CodeSource.Auto, LosesLevels: true }
            ) is
            { } negative
        )
        {
            yield return $"Logs were chosen on the first window for {negative}, so later values that are not positive count as missing. Give a code, as in --transform auto,SERIES=2.";
        }
        if (
            Named(design, design.Targets, j =>
                design.Series[j].Transform.Code <= 4 && design.InformationSet.IsRebased(j)
            ) is
            { } rebased
        )
        {
            yield return $"A release seems to change the units of {rebased}, so a forecast and its outcome may be in different units. Codes 5 to 7 are not affected.";
        }
        if (
            design.Methods.Any(method => method.Selects)
            && !design.Predictors.Except(design.Targets is [_] ? design.Targets : []).Any()
        )
        {
            yield return "There are no predictors, so the LASSO methods use the target's lags alone.";
        }

        string windowsOf = design.IsLive ? "the window" : "some windows";
        foreach (
            var alike in windows.Treatments.Keys.GroupBy(key => key.Treatment, key => design.Series[key.Series].Name)
        )
        {
            string what = alike.Key switch
            {
                Treatment.Filled => "Short gaps were filled, from what was known at the origin, in",
                Treatment.Incomplete => $"Left out of {windowsOf} for missing values:",
                _ => $"Left out of {windowsOf} as constant:",
            };
            yield return $"{what} {Figures.Some([.. alike])}. See gaps.csv.";
        }
    }

    private static string? Named(ForecastDesign design, IEnumerable<int> series, Func<int, bool> holds) =>
        series.Where(holds).Select(j => design.Series[j].Name).ToList() is [_, ..] names ? Figures.Some(names) : null;

    private static bool LooksStationary(ForecastDesign design, int target) =>
        Array.FindAll(design.Series[target].Levels[..(design.LastOrigin + 1)], double.IsFinite) is var levels
        && (levels.Length < UnitRoot.FewestValues || UnitRoot.LooksStationary(levels));
}
