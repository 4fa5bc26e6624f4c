using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>A backtest's settings, defaults included, in plain words.</summary>
internal static class DesignDescription
{
    /// <summary>What the term means, in every command.</summary>
    public const string AnnualisedGrowth =
        "Annualised growth is the log change on the period before at an annual rate, not compounded.";

    public static IEnumerable<(string Label, string Value)> Of(ForecastDesign design)
    {
        Timeline dates = design.Timeline;
        MethodSettings settings = design.MethodSettings;
        string span = $"{dates.Label(0)} to {dates.Label(dates.Length - 1)}";
        yield return ("data", $"{design.Series.Length} series, {dates.Cadence}, {span}");
        yield return ("target", design.Targets is [int only] ? Target(design, only) : Figures.Some(design.TargetNames));
        yield return ("horizons", string.Join(", ", design.AskedHorizons));
        yield return (
            "window",
            design.Expanding ? $"expanding, from {design.Window} periods" : $"rolling, {design.Window} periods"
        );
        yield return design.IsLive
            ? ("origin", dates.Label(design.LastOrigin))
            : ("origins", $"{dates.Label(design.FirstOrigin)} to {dates.Label(design.LastOrigin)} ({design.Origins})");
        if (design.Publication.HasReleases)
        {
            string releases = Figures.Count(design.Publication.ReleaseOrigins.Length, "release");
            string outcomes = SettingTable.Spell(design.Outcomes);
            yield return ("real time", $"{releases}; outcomes from the {outcomes}");
        }
        if (design.Publication.Lags.Count(lag => lag > 0) is > 0 and int late)
        {
            yield return (
                "real time",
                $"{late} series published up to {Figures.Count(design.Publication.Lags.Max(), "period")} late"
            );
        }
        if (ChosenCodes(design) is { Length: > 0 } codes)
            yield return ("codes", $"by unit-root tests on the first window: {codes}");
        if (design.Bridged.Length > 0)
            yield return ("bridged", Bridges.Describe(design.Bridged.Select(j => design.Series[j])));
        if (design.Seasonal)
            yield return ("seasonal", "patterns are removed within each window");
        if (design.Outliers.Ranges.Length > 0)
            yield return ("outliers", string.Join(", ", design.Outliers.Ranges.Select(range => range.Label)));
        if (design.OriginStep > 1)
            yield return ("step", $"one origin in {design.OriginStep}");
        yield return ("methods", Methods(design.IsLive ? design.Asked : design.Methods));
        foreach ((string Label, string Value) auto in Auto.Description(design.Methods))
            yield return auto;
        string unpenalised = settings.Get(LassoKeys.UnpenalisedLags) ? " (unpenalised)" : "";
        yield return (
            "lags",
            $"y-lags {settings.Get(MethodKeys.YLags)}{unpenalised}, x-lags {settings.Get(MethodKeys.XLags)}"
        );
        if (settings.Get(InputKeys.Forms) is { } forms)
            yield return ("inputs", string.Join(", ", InputKeys.Names(forms)));
        if (design.Methods.Any(method => method.Selects))
            yield return ("penalty", Penalty(LassoKeys.Read(settings)));
        if (design.Methods.Any(method => method.Needs.Filter is not null))
            yield return ("filters", Filters(FilterKeys.Read(settings)));
    }

    private static string ChosenCodes(ForecastDesign design)
    {
        IEnumerable<string> counts = design
            .Series.Where(series => series.Source == CodeSource.Auto)
            .CountBy(series => series.Transform.Code)
            .OrderBy(code => code.Key)
            .Select(code => $"{code.Value} of code {code.Key}");
        return string.Join(", ", counts);
    }

    /// <summary>A grid is named once, with its size.</summary>
    public static string Methods(Method[] methods)
    {
        IEnumerable<string> names = methods
            .CountBy(method => method.GridPoint?.Grid ?? method.Name)
            .Select(spec => spec.Value > 1 ? $"{spec.Key} ({spec.Value} members)" : spec.Key);
        return string.Join(", ", names);
    }

    public static string Penalty(LassoOptions lasso) =>
        lasso.Lambda is { } lambda
            ? $"fixed at {Figures.Significant(lambda)}"
            : $"chosen by {SettingTable.Spell(lasso.Criterion)}";

    public static string Filters(ArmaOptions filter) =>
        filter.Search == OrderSearch.Fixed
            ? $"ARMA({filter.MaxP},{filter.MaxQ})"
            : $"up to ARMA({filter.MaxP},{filter.MaxQ}), {SettingTable.Spell(filter.Search)} "
                + $"by {SettingTable.Spell(filter.Criterion)}";

    /// <summary>What is forecast, as in "its average growth (annualised %) over the horizon".</summary>
    public static string Outcome(ForecastDesign design, int target) =>
        Outcome(design.Definition(target), design.Timeline.Frequency);

    public static string Outcome(TargetDefinition definition, Frequency frequency)
    {
        string change = definition.Transform.Code switch
        {
            5 or 6 => frequency == Frequency.Undated ? "growth (%)" : "growth (annualised %)",
            7 => "change in its growth rate",
            _ => "change",
        };
        return (definition.Transform.Differences, definition.Form) switch
        {
            (0, _) => definition.Transform.TakesLogs ? "its log" : "its level",
            (1, TargetForm.Point) => $"its {change} in the period forecast",
            (1, _) => $"its average {change} over the horizon",
            (_, TargetForm.Point) => $"the step in its {change} in the period forecast",
            _ => $"its average {change} over the horizon, less the latest",
        };
    }

    private static string Target(ForecastDesign design, int target) =>
        $"{design.Series[target].Name}, code {design.Series[target].Transform.Code}: {Outcome(design, target)}";
}
