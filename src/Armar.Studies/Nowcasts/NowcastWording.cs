using Armar.Studies.Core;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's settings and units in plain words.</summary>
internal static class NowcastWording
{
    public static IEnumerable<(string Label, string Value)> Description(NowcastDesign design)
    {
        NowcastSchedule schedule = design.Schedule;
        Timeline dates = design.Timeline;
        int first = design.Targets[0];
        int code = design.Series[first].Transform.Code;
        string only = $"{design.Series[first].Name}, code {code}: its {Units(design, first)}";
        yield return ("target", design.Targets.Length == 1 ? only : Figures.Some(design.TargetNames));
        IEnumerable<int> predictors = design.Predictors.Except(design.Targets is [_] ? design.Targets : []);
        yield return (
            "predictors",
            Bridges.Describe(predictors.Select(j => design.Series[j])) is [_, ..] some ? some : "none"
        );
        if (design.IsLive)
        {
            yield return ("as of", Months.Label(design.Publication.Today.Month));
        }
        else
        {
            yield return ("as of", string.Join(", ", schedule.Cases.Select(one => Months.Signed(one.AsOf)).Distinct()));
            yield return ("dates", $"{dates.Label(schedule.Cases[0].First)} to {dates.Label(schedule.Cases[0].Last)}");
        }

        yield return ("published", Lags(design));
        yield return ("window", design.Expanding ? "expanding" : $"rolling, up to {design.Window} periods");
        if (design.Outliers.Ranges.Length > 0)
            yield return ("outliers", string.Join(", ", design.Outliers.Ranges.Select(range => range.Label)));
        yield return ("methods", DesignDescription.Methods(design.Methods));
        foreach ((string Label, string Value) auto in Auto.Description(design.Methods))
            yield return auto;
    }

    /// <summary>What a target's nowcasts measure, as an axis has it.</summary>
    public static string Units(NowcastDesign design, int target) =>
        Quantity(design, target) + (design.Series[target].Transform.Code is 5 or 6 ? ", %" : "");

    /// <summary>The same as a sentence has it.</summary>
    public static string Quantity(NowcastDesign design, int target) =>
        design.Series[target].Transform.Code switch
        {
            1 => "level",
            2 => "change",
            4 => "log",
            5 => "annualised growth",
            6 => "change in annualised growth",
            _ => "change in growth",
        };

    /// <summary>A growth rate has two decimals, and anything else four significant digits.</summary>
    public static string Figure(NowcastDesign design, int target, double value) =>
        design.Series[target].Transform.Code == 5 ? Figures.Fixed(value, 2) : Figures.Significant(value);

    private static string Lags(NowcastDesign design)
    {
        MonthPublication publication = design.Publication;
        if (publication.ReleaseMonths is var (first, last))
            return $"in releases from {Months.Label(first)} to {Months.Label(last)}";
        int target = design.Targets[0];
        string source = publication.IsGiven[target] ? "" : ", as the ragged edge shows";
        string lag = Figures.Count(publication.Lags[target], "month");
        return $"{design.Series[target].Name} {lag} after its period{source}; codes.csv has every lag";
    }
}
