using Armar.Studies.Core;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>What a reader of a nowcast should distrust, and the reason for whatever it withholds.</summary>
internal sealed class NowcastWarnings(NowcastDesign design, NowcastAggregator found, NowcastTables tables)
{
    private IEnumerable<FailedFit> Failures => tables.Failures.Select(failure => failure.Fit);

    private string Today => Months.Label(design.Publication.Today.Month);

    /// <summary>Why the run must not pass as a success, if so.</summary>
    public string? Failure()
    {
        if (!found.Histories.Any(history => history.Set.Failed.Sum() > 0) && !tables.Rows.Any())
        {
            return design.Publication.ReleaseMonths is var (first, last) && !design.IsLive
                ? $"No nowcast was made. The releases serve {Months.Label(first)} to {Months.Label(last)}: choose "
                    + "as-ofs and dates that fall there, and at which the target was not yet published."
                : "No nowcast was made, as the target has no long enough stretch without gaps. Try a larger --max-gap.";
        }

        return FailureWarnings.AllFailed(Failures, tables.Rows.Select(row => row.Method));
    }

    /// <param name="isWhole">Until every unit is in, a missing nowcast says nothing about the data.</param>
    public IEnumerable<Warning> OnResults(bool isWhole) =>
        [
            .. FailureWarnings.For(Failures, found.WarmUpFailures),
            .. WildForecast.Warnings(WildNowcasts()),
            .. Published(),
            .. isWhole ? Missing() : [],
            .. FailureWarnings.NoIntervals(
                from history in found.Histories
                from reason in design.Methods.Select((_, method) => history.WhyNoInterval(method)).OfType<string>()
                select (history.Set.Target, reason)
            ),
            .. WithheldNews(),
        ];

    public IEnumerable<Warning> OnData() =>
        [
            .. Warning.About(WarningCode.RunsAhead, design.Publication.Ahead.Select(Name), names =>
                $"Some series run ahead of the others, and are taken to have been filled in beforehand: {names}. The "
                + $"rest date the data {Today}, and no value after that is used. If the others are late instead, add "
                + $"--{NowcastKeys.DatedByLatest.Name}."
            ),
            .. design.IsLive ? Overdue() : [],
            .. NoTimelyPredictors(),
            .. Warning.About(
                WarningCode.ValuesHeldBack,
                design.Publication.HeldBack.Select(Name),
                names =>
                    $"The monthly data dates the release {Today}, but some "
                    + $"series have values that could not be known by then: {names}. "
                    + (
                        design.IsLive
                            ? "Those values are not used."
                            : "Their lag is one month, unless --publication-lag gives it."
                    ),
                3
            ),
            .. ChosenCode(),
            .. IdleKeys.Warnings(design.MethodSettings, design.Methods),
            .. DataWarnings.OnUnusedOutliers(design.Outliers.Unused),
            .. DataWarnings.OnBounds(
                design,
                found.Histories.Where(one => one.IsBounded).Select(one => one.Case.Target)
            ),
            .. DataWarnings.OnBridged(design),
            .. DataWarnings.OnWindows(found.Windows, Name, design.IsLive),
        ];

    private string Name(int series) => design.Series[series].Name;

    private IEnumerable<WildForecast> WildNowcasts() =>
        from history in found.Histories
        from date in history.Set.Dates.Index()
        where history.Set.Forecasts.Any(values => !double.IsNaN(values[date.Index]))
        group (History: history, Place: date.Index, Date: date.Item) by design.Schedule.MonthOf(
            history.Case,
            date.Item
        ) into month
        let origin = new MonthOrigin(
            design,
            design.IsLive ? design.Publication.Today : design.Publication.At(month.Key)
        )
        from made in month
        let window = TargetWindow.Cut(design, origin, made.History.Case.Target, design.Samples[0])
        where window is not null
        from wild in WildForecast.At(made.History.Set, made.Place, window.Rate(made.Date - window.Row), () =>
            $"in {design.Timeline.Label(made.Date)} as of {Months.Label(month.Key)}"
        )
        select wild;

    /// <summary>Names the unpublished periods that are too long ago to be nowcast.</summary>
    private IEnumerable<Warning> Overdue()
    {
        IEnumerable<Mention> skipped =
            from first in design.Schedule.Cases.DistinctBy(one => one.Target)
            where first.Horizon > 1
            let dates = design.Timeline.Label(first.First - first.Horizon + 1)
                + (first.Horizon > 2 ? $" to {design.Timeline.Label(first.First - 1)}" : "")
            select new Mention($"{Name(first.Target)} in {dates}", Name(first.Target));
        return Warning.About(WarningCode.OverduePeriod, skipped, periods =>
            $"There is neither a value nor a nowcast for {periods}, as the other data is as of {Today}, and nowcasts "
            + "go back one period. Check that the files are of the same date, and that no column runs ahead."
        );
    }

    private IEnumerable<Warning> NoTimelyPredictors()
    {
        int[] lags = design.Publication.Lags;
        if (design.Finer.Length == 0 && design.Predictors.All(j => lags[j] >= lags[design.Targets[0]]))
        {
            yield return new Warning(
                WarningCode.NoTimelyPredictors,
                $"No predictor is finer than the target, which is {design.Timeline.Cadence}, or published "
                    + "before it, so the nowcast learns little as a period goes on. Name a file of finer series too."
            );
        }
    }

    private IEnumerable<Warning> ChosenCode()
    {
        int[] uncoded = Array.FindAll(design.Targets, j => design.Series[j].Source == CodeSource.Auto);
        return from j in uncoded.Take(1)
            select new Warning(
                WarningCode.CodeChosen,
                $"{Name(j)} has no transform code, and unit-root tests chose {design.Series[j].Transform.Code} "
                    + $"({NowcastWording.Units(design, j)}). To choose, give it as in --transform {Name(j)}=5.",
                uncoded.Select(Name)
            );
    }

    private IEnumerable<Warning> Published() =>
        from first in design.Schedule.Published.Take(1)
        select new Warning(
            WarningCode.AlreadyPublished,
            $"Not scored: {design.Schedule.WhyPublished(first.Target, first.AsOf)}",
            design.Schedule.Published.Select(one => Name(one.Target))
        );

    private IEnumerable<Warning> Missing()
    {
        int wanted = design.Schedule.Cases.Sum(one => one.Last - one.First + 1);
        int made = found.Shown.Count(one => !design.IsLive || one.Month == design.Publication.Today.Month);
        string reason =
            design.Publication.ReleaseMonths is null || design.IsLive
                ? "the target has gaps or starts late"
                : "there is no release for that month, or it has the target's value already";
        if (made < wanted)
        {
            yield return new Warning(
                WarningCode.SkippedOrigins,
                $"No nowcast is made in {wanted - made:N0} of {Figures.Count(wanted, "case")} of date and "
                    + $"as-of, as {reason}."
            );
        }
    }

    private IEnumerable<Warning> WithheldNews()
    {
        foreach (string reason in found.News.Select(news => news.Parts.Withheld).Except([""]))
        {
            string lead = design.Methods[design.Lead].Name;
            yield return new Warning(
                WarningCode.NoNews,
                $"The change in the nowcast of {lead} is not split, as {reason}.",
                lead
            );
        }
        if (design.IsLive && design.Targets.Length > NowcastUnits.MostTargetsInDetail)
        {
            yield return new Warning(
                WarningCode.NoNews,
                "Earlier nowcasts, and what moved them, are given for the first "
                    + $"{NowcastUnits.MostTargetsInDetail} targets alone.",
                design.Targets.Skip(NowcastUnits.MostTargetsInDetail).Select(Name)
            );
        }
    }
}
