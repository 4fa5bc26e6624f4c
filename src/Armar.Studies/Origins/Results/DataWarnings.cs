using Armar.Numerics.Processes;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Results;

/// <summary>What was done to a design's data, and what in it a reader should distrust.</summary>
internal static class DataWarnings
{
    public static IEnumerable<Warning> For(ForecastDesign design, WindowAggregator windows) =>
        [
            .. OnCodes(design),
            .. OnBridged(design),
            .. OnSeasons(design),
            .. OnUnusedOutliers(design.Outliers.Unused),
            .. OnDesign(design),
            .. OnFallbacks(design, windows),
            .. OnWindows(windows, j => design.Series[j].Name, design.IsLive),
        ];

    public static IEnumerable<Warning> OnBridged(Design design)
    {
        string[] losing = [.. Names(design, design.Bridged.Where(j => design.Series[j].Latest.LosesLevels))];
        return Warning.About(WarningCode.UnsuitableCode, losing, names =>
            $"Some values of {names} do not suit the transform code, and count as missing. "
            + $"Give another code, as in --transform {losing[0]}=2."
        );
    }

    /// <param name="design">The study.</param>
    /// <param name="bounded">The targets whose forecasts or intervals a limit moved.</param>
    public static IEnumerable<Warning> OnBounds(Design design, IEnumerable<int> bounded)
    {
        int[] targets = [.. bounded.Distinct()];
        IEnumerable<string> inferred = Names(design, targets.Where(design.Bounds.AreInferred));
        return
        [
            .. Warning.About(WarningCode.BoundInferred, inferred, names =>
                $"Forecasts or intervals of {names} were cut at a limit that was inferred from the data: zero for a "
                + "series that has never been negative or for a season in which it is always zero, and 100 for a "
                + "share. An interest rate may go below zero although it never has: then give --bounds SERIES=none."
            ),
            .. Warning.About(WarningCode.OutsideBounds, Names(design, targets.Where(IsOutsideGivenBounds)), names =>
                $"The latest value of {names} is outside the limits that --bounds gives, and forecasts were moved "
                + "inside them. The limits are on the level, in the file's units."
            ),
        ];

        bool IsOutsideGivenBounds(int target)
        {
            Observations levels = design.Series[target].Latest.Levels;
            return !design.Bounds.AreInferred(target)
                && design.Bounds.Of(target, new KnownSeries(levels, levels.Last)).Excludes(levels[levels.Last]);
        }
    }

    /// <summary>A warning for each method and reason.</summary>
    private static IEnumerable<Warning> OnFallbacks(Design design, WindowAggregator windows) =>
        from fallback in windows.Fallbacks
        group fallback by (fallback.Key.Method, fallback.Key.Reason) into alike
        let origins = Figures.Count(alike.Max(one => one.Value.Origins), "origin")
        from warning in Warning.About(WarningCode.FellBack, Names(design, alike.Select(one => one.Key.Target)), names =>
            $"For {names}, {design.Methods[alike.Key.Method].Name} fell back on its direct forecasts"
            + $"{(design.IsLive ? "" : $" at up to {origins}")}, as {alike.Key.Reason}."
            + (design is ForecastDesign { Known.Length: > 0 } ? " They do not use what is known ahead." : "")
        )
        select warning;

    public static IEnumerable<Warning> OnUnusedOutliers(IEnumerable<DateRange> unused) =>
        Warning.About(WarningCode.UnusedOutliers, unused.Select(range => range.Label), ranges =>
            $"The outliers {ranges} hold no date of the data, and so change nothing."
        );

    /// <summary>Which series were filled or left out.</summary>
    public static IEnumerable<Warning> OnWindows(WindowAggregator windows, Func<int, string> name, bool isOneWindow)
    {
        string leftOut = isOneWindow ? "Left out of the window" : "Left out of some windows";
        return
        [
            .. On(
                Treatment.Filled,
                WarningCode.GapsFilled,
                "Short gaps were filled, from what was known at the origin, in"
            ),
            .. On(Treatment.Incomplete, WarningCode.LeftOutIncomplete, $"{leftOut} for missing values:"),
            .. On(Treatment.Constant, WarningCode.LeftOutConstant, $"{leftOut} as constant:"),
        ];

        IEnumerable<Warning> On(Treatment treatment, WarningCode code, string what) =>
            Warning.About(
                code,
                windows.Treatments.Keys.Where(key => key.Treatment == treatment).Select(key => name(key.Series)),
                names => $"{what} {names}. See {DataTables.GapsFile}."
            );
    }

    private static IEnumerable<Warning> OnCodes(ForecastDesign design)
    {
        bool IsTrending(int j) => design.Series[j].Source == CodeSource.None && !LooksStationary(design, j);
        bool LosesLevels(int j) => design.Series[j] is { Source: CodeSource.Auto, Latest.LosesLevels: true };
        bool IsRebased(int j) => design.Series[j].Transform.Code <= 4 && design.Publication.IsRebased(j);
        return
        [
            .. Warning.About(WarningCode.NonStationary, Names(design, design.Targets.Where(IsTrending)), names =>
                "A target looks non-stationary and has no transform code, so its level is forecast "
                + $"({names}). Use --transform auto, or give a code: SERIES=5 forecasts growth."
            ),
            .. Warning.About(WarningCode.UnsuitableCode, Names(design, Used(design).Where(LosesLevels)), names =>
                $"Logs were chosen on the first window for {names}, so later values that are not positive "
                + "count as missing. Give a code, as in --transform auto,SERIES=2."
            ),
            .. Warning.About(WarningCode.UnitsChanged, Names(design, design.Targets.Where(IsRebased)), names =>
                $"A release seems to change the units of {names}, so a forecast and its outcome may be in "
                + "different units. Codes 5 to 7 are not affected."
            ),
        ];
    }

    private static IEnumerable<Warning> OnSeasons(ForecastDesign design)
    {
        string[] adjusting =
        [
            .. from sample in design.Samples
            where sample.Seasonal
            from method in sample.Batch.Methods
            select method.Name,
        ];
        string treatment =
            design.Seasonal ? "Such patterns were removed within each window."
            : adjusting.Length == 0 ? "Add --seasonal to remove such patterns within each window."
            : $"They were removed for {Figures.Some(adjusting)}; --seasonal does so for every method.";
        return Warning.About(
            WarningCode.Seasonal,
            Names(design, Used(design).Where(j => IsSeasonal(design, j))),
            names => $"There are seasonal patterns in {names}. {treatment}"
        );
    }

    private static IEnumerable<Warning> OnDesign(ForecastDesign design)
    {
        if (design.IsLive && design.Outliers.Touches(design.LastOrigin, design.LastOrigin))
        {
            yield return new Warning(
                WarningCode.OutlierAtOrigin,
                $"The origin, {design.Timeline.Label(design.LastOrigin)}, is a declared outlier, so the "
                    + "forecast rests on the dates before the outliers."
            );
        }

        bool hasPredictors = design.Predictors.Except(design.Targets is [_] ? design.Targets : []).Any();
        if (!hasPredictors && design.Methods.Any(method => method.Selects))
        {
            yield return new Warning(
                WarningCode.NoPredictors,
                "There are no predictors, so the methods use the target's past alone."
            );
        }
    }

    /// <summary>In its latest window up to the last origin.</summary>
    private static bool IsSeasonal(ForecastDesign design, int j)
    {
        CodedSeries series = design.Series[j].Latest;
        int last = series.Linear.LatestBy(design.LastOrigin);
        SeasonalRules rules = design.Samples.FirstOrDefault(sample => sample.Seasonal)?.Adjustment
            ?? SeasonalRules.Version2;
        return SeriesWindow.Cut(series, last - design.Window + 1, last, design.MaxGap) is { } window
            && design.Series[j].Adjust(series, window, last, rules).IsSeasonal;
    }

    private static IEnumerable<int> Used(ForecastDesign design) => design.Targets.Union(design.OnRows);

    private static IEnumerable<string> Names(Design design, IEnumerable<int> series) =>
        series.Select(j => design.Series[j].Name);

    /// <summary>The test's memory grows faster than the series, so only the end of a very long one is tested.</summary>
    private static bool LooksStationary(ForecastDesign design, int target)
    {
        const int MostTested = 10_000;
        int first = Math.Max(0, design.LastOrigin - MostTested + 1);
        double[] levels = Array.FindAll(
            design.Series[target].Latest.Levels.Window(first, design.LastOrigin),
            double.IsFinite
        );
        return levels.Length < UnitRoot.FewestValues || UnitRoot.LooksStationary(levels);
    }
}
