using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods;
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

    public static IEnumerable<string> For(ForecastDesign design, WindowAggregator windows) =>
        [
            .. OnCodes(design),
            .. Bridges.Warnings(design.OtherFrequencies.All),
            .. OnSeasons(design),
            .. OnOutliers(design),
            .. OnPredictors(design, windows),
        ];

    private static IEnumerable<string> OnCodes(ForecastDesign design)
    {
        bool IsTrending(int j) => design.Series[j].Source == CodeSource.None && !LooksStationary(design, j);
        if (Named(design, design.Targets, IsTrending) is { } trending)
        {
            yield return "A target looks non-stationary and has no transform code, so its level is forecast "
                + $"({trending}). Use --transform auto, or give a code: SERIES=5 forecasts growth.";
        }

        bool LosesLevels(int j) => design.Series[j] is { Source: CodeSource.Auto, LosesLevels: true };
        if (Named(design, design.Targets.Union(design.Predictors), LosesLevels) is { } negative)
        {
            yield return $"Logs were chosen on the first window for {negative}, so later values that are not positive "
                + "count as missing. Give a code, as in --transform auto,SERIES=2.";
        }

        bool IsRebased(int j) => design.Series[j].Transform.Code <= 4 && design.InformationSet.IsRebased(j);
        if (Named(design, design.Targets, IsRebased) is { } rebased)
        {
            yield return $"A release seems to change the units of {rebased}, so a forecast and its outcome may be in "
                + "different units. Codes 5 to 7 are not affected.";
        }
    }

    private static IEnumerable<string> OnSeasons(ForecastDesign design)
    {
        if (Named(design, design.Targets.Union(design.Predictors), j => IsSeasonal(design, j)) is not { } seasonal)
            yield break;

        ILookup<bool, Method> adjusting = design
            .Samples.SelectMany(sample => sample.Batch.Methods, (sample, method) => (sample.Seasonal, method))
            .ToLookup(pair => pair.Seasonal, pair => pair.method);
        string treatment =
            design.Seasonal ? "Such patterns were removed within each window."
            : !adjusting[true].Any() ? "Add --seasonal to remove such patterns within each window."
            : $"They were removed for {Figures.Some([.. adjusting[true].Select(method => method.Name)])}; "
                + "--seasonal does so for every method.";
        yield return $"There are seasonal patterns in {seasonal}. {treatment}";
    }

    private static IEnumerable<string> OnOutliers(ForecastDesign design)
    {
        foreach (DateRange unused in design.Outliers.Unused)
            yield return $"The outliers {unused.Label} hold no date of the data, and so change nothing.";
        if (design.IsLive && design.Outliers.Touches(design.LastOrigin, design.LastOrigin))
        {
            yield return $"The origin, {design.Timeline.Label(design.LastOrigin)}, is a declared outlier, so the "
                + "forecast rests on the dates before the outliers.";
        }
    }

    private static IEnumerable<string> OnPredictors(ForecastDesign design, WindowAggregator windows)
    {
        bool hasPredictors = design.Predictors.Except(design.Targets is [_] ? design.Targets : []).Any();
        if (!hasPredictors && design.Methods.Any(method => method.Selects))
            yield return "There are no predictors, so the methods use the target's own past alone.";

        foreach (string warning in OnWindows(windows, j => design.Series[j].Name, design.IsLive))
            yield return warning;
    }

    /// <summary>Which series were filled or left out.</summary>
    public static IEnumerable<string> OnWindows(WindowAggregator windows, Func<int, string> name, bool isOneWindow)
    {
        string windowsOf = isOneWindow ? "the window" : "some windows";
        foreach (var alike in windows.Treatments.Keys.GroupBy(key => key.Treatment))
        {
            string what = alike.Key switch
            {
                Treatment.Filled => "Short gaps were filled, from what was known at the origin, in",
                Treatment.Incomplete => $"Left out of {windowsOf} for missing values:",
                _ => $"Left out of {windowsOf} as constant:",
            };
            string names = Figures.Some([.. alike.Select(key => name(key.Series))]);
            yield return $"{what} {names}. See gaps.csv.";
        }
    }

    /// <summary>In its latest window up to the last origin.</summary>
    private static bool IsSeasonal(ForecastDesign design, int j)
    {
        CodedSeries series = design.Series[j];
        int last = Schedule.Latest(series, design.LastOrigin);
        return SeriesWindow.Cut(series, last - design.Window + 1, last, design.MaxGap) is { } window
            && design.Adjust(window, series.Transform, last, seasonal: true).IsSeasonal;
    }

    private static string? Named(ForecastDesign design, IEnumerable<int> series, Func<int, bool> holds) =>
        series.Where(holds).Select(j => design.Series[j].Name).ToList() is [_, ..] names ? Figures.Some(names) : null;

    private static bool LooksStationary(ForecastDesign design, int target) =>
        Array.FindAll(design.Series[target].Levels[..(design.LastOrigin + 1)], double.IsFinite) is var levels
        && (levels.Length < UnitRoot.FewestValues || UnitRoot.LooksStationary(levels));
}
