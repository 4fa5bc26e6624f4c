using Armar.Studies.Core;
using Armar.Studies.Methods.External;

namespace Armar.Studies.Origins;

/// <summary>What is said of failed fits, whichever kind of study made them.</summary>
internal static class FailureWarnings
{
    /// <summary>Of fits made only for their errors. A fault that the shown ones have too is not repeated.</summary>
    public static IEnumerable<string> InWarmUp(
        IEnumerable<(string Method, string Reason)> warmUp,
        IEnumerable<(string Method, string Reason)> shown
    )
    {
        HashSet<(string, string)> told = [.. shown.Select(fit => (fit.Method, FailureText.Cause(fit.Reason)))];
        return from fit in warmUp
            let cause = FailureText.Cause(fit.Reason)
            where !told.Contains((fit.Method, cause))
            group fit by cause into alike
            let methods = Figures.Some([.. alike.Select(fit => fit.Method).Distinct()])
            select $"{Figures.Count(alike.Count(), "fit")} failed at earlier origins, as {alike.Key} ({methods}). "
                + "Intervals and combinations rest on fewer errors for it."
                + FailureText.Detail(alike.First().Reason);
    }
}
