using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>Says in plain words whether pre-whitening matters for a panel.</summary>
internal static class Advice
{
    /// <summary>Between two series this persistent, a chance correlation has about twice the variance that it has for white noise.</summary>
    private const double Persistent = 0.6;

    public static IEnumerable<string> On(PanelInspection inspection)
    {
        SeriesProfile[] usable = [.. inspection.Usable];
        int persistent = usable.Count(profile => IsPersistent(profile.Values)),
            left = usable.Count(profile => IsPersistent(profile.Residuals));
        string count =
            $"{persistent} of {usable.Length} series {(persistent == 1 ? "has" : "have")} an autocorrelation of {Figures.Fixed(Persistent, 1)} or more in size";
        yield return usable.Length < 2
            ? "With fewer than two usable series there is no correlation for pre-whitening to mend."
        : persistent < 2
            ? $"Pre-whitening matters little here: {count}, so chance correlations are about as small as for white noise."
        : 10 * persistent < usable.Length
            ? $"Pre-whitening matters for a few series here: {count}, and {left} after filtering."
        : $"Pre-whitening matters here: {count}, and {left} after filtering. Such series correlate by chance and mislead the LASSO.";
        if (inspection.Paired.Length > 1)
        {
            long pairs = (long)inspection.Paired.Length * (inspection.Paired.Length - 1) / 2;
            yield return FormattableString.Invariant(
                $"Pairs that correlate by {PanelInspection.Large} or more: {inspection.LargePairs.Before:N0} of {pairs:N0} before filtering, and {inspection.LargePairs.After:N0} after, when persistence is no longer the cause."
            );
        }

        if (
            usable.Count(profile => profile.Series.Source == CodeSource.None && profile.HasUnitRoot)
            is > 0
                and int trending
        )
        {
            yield return $"No transform code is given for {trending} series that look{(trending == 1 ? "s" : "")} non-stationary. Try --transform auto.";
        }
    }

    private static bool IsPersistent(double[] values) => Math.Abs(SeriesProfile.Autocorrelation(values)) >= Persistent;
}
