using Armar.Studies.Core;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>What a reader of a nowcast should distrust, and the reason for whatever it withholds.</summary>
internal sealed class NowcastWarnings(NowcastDesign design, NowcastAggregator found, NowcastTables tables)
{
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

        string[] broken =
        [
            .. design.Methods.Select(method => method.Name).Except(tables.Rows.Select(row => row.Method)),
        ];
        string[] reasons = [.. tables.Failures.Where(one => broken.Contains(one.Method)).Select(one => one.Reason)];
        return reasons.Length == 0
            ? null
            : $"All {Figures.Count(reasons.Length, "fit")} of {Figures.Some(broken)} failed: "
                + $"{FailureText.Cause(reasons[0])}.";
    }

    /// <param name="isWhole">Until every unit is in, a missing nowcast says nothing about the data.</param>
    public IEnumerable<string> OnResults(bool isWhole) =>
        [.. FailedFits(), .. Published(), .. isWhole ? Missing() : [], .. WithheldIntervals(), .. WithheldNews()];

    public IEnumerable<string> OnData()
    {
        int[] lags = design.Publication.Lags;
        if (design.Finer.Length == 0 && design.Predictors.All(j => lags[j] >= lags[design.Targets[0]]))
        {
            yield return $"No predictor is finer than the target, which is {design.Timeline.Cadence}, or published "
                + "before it, so the nowcast learns little as a period goes on. Name a file of finer series too.";
        }

        if (design.Publication.HeldBack is [_, ..] early)
        {
            yield return $"The monthly data dates the release {Months.Label(design.Publication.Today.Month)}, but some "
                + $"series have values that could not be known by then: {Figures.Some([.. early.Select(Name)], 3)}. "
                + (
                    design.IsLive
                        ? "Those values are not used."
                        : "Their lag is one month, unless --publication-lag gives it."
                );
        }

        foreach (int target in design.Targets.Where(j => design.Series[j].Latest.Source == CodeSource.Auto).Take(1))
        {
            int code = design.Series[target].Latest.Transform.Code;
            yield return $"{Name(target)} has no transform code, and unit-root tests chose {code} "
                + $"({NowcastWording.Units(design, target)}). To choose, give it as in --transform {Name(target)}=5.";
        }

        foreach (string warning in IdleKeys.Warnings(design.Schedule.MethodSettings, design.Methods))
            yield return warning;
        foreach (DateRange unused in design.Outliers.Unused)
            yield return $"The outliers {unused.Label} hold no date of the target.";
        IEnumerable<string> onPredictors = Bridges
            .Warnings(design.Predictors.Select(j => design.Series[j]))
            .Concat(DataWarnings.OnWindows(found.Windows, Name, design.IsLive));
        foreach (string warning in onPredictors)
            yield return warning;
    }

    private string Name(int series) => design.Series[series].Name;

    private IEnumerable<string> FailedFits() =>
        from failure in tables.Failures
        group failure by FailureText.Cause(failure.Reason) into alike
        let methods = Figures.Some([.. alike.Select(one => one.Method).Distinct()])
        select $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({methods}). See failures.csv."
            + FailureText.Detail(alike.First().Reason);

    private IEnumerable<string> Published() =>
        design
            .Schedule.Published.Take(1)
            .Select(one => $"Not scored: {design.Schedule.WhyPublished(one.Target, one.AsOf)}");

    private IEnumerable<string> Missing()
    {
        int wanted = design.Schedule.Cases.Sum(one => one.Last - one.First + 1);
        int made = found.Shown.Count(one => !design.IsLive || one.Month == design.Publication.Today.Month);
        string reason =
            design.Publication.ReleaseMonths is null || design.IsLive
                ? "the target has gaps or starts late"
                : "there is no release for that month, or it has the target's value already";
        if (made < wanted)
        {
            yield return $"No nowcast is made in {wanted - made:N0} of {Figures.Count(wanted, "case")} of date and "
                + $"as-of, as {reason}.";
        }
    }

    private IEnumerable<string> WithheldIntervals() =>
        found
            .Histories.SelectMany(history => design.Methods.Select((_, method) => history.WhyNoInterval(method)))
            .OfType<string>()
            .Take(1)
            .Select(reason => $"There are no intervals: {reason}");

    private IEnumerable<string> WithheldNews()
    {
        foreach (
            string reason in found.News.Select(news => news.Parts.Withheld).Where(reason => reason != "").Distinct()
        )
        {
            yield return $"The change in the nowcast of {design.Methods[design.Lead].Name} is not split, as {reason}.";
        }
        if (design.IsLive && design.Targets.Length > NowcastUnits.MostTargetsInDetail)
        {
            yield return "Earlier nowcasts, and what moved them, are given for the first "
                + $"{NowcastUnits.MostTargetsInDetail} targets alone.";
        }
    }
}
