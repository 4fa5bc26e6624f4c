using Armar.Studies.Core;
using Armar.Studies.Methods.External;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Results;

/// <summary>What is said of failed fits and withheld intervals, in every kind of study.</summary>
internal static class FailureWarnings
{
    private const int MostCauses = 3;

    /// <summary>A warning for each cause.</summary>
    /// <param name="shown">The failures among the fits that the study reports.</param>
    /// <param name="warmUp">Those among the fits made only for their errors. A shown cause is not repeated.</param>
    public static IEnumerable<Warning> For(IEnumerable<MethodFailure> shown, IEnumerable<MethodFailure> warmUp)
    {
        MethodFailure[] reported = [.. shown];
        HashSet<(string, string)> told = [.. reported.Select(failure => (failure.Method, Cause(failure)))];
        return
        [
            .. ByCause(WarningCode.FailedFits, reported, "", $"See {FailedFit.File}."),
            .. ByCause(
                WarningCode.FailedWarmUp,
                warmUp.Where(failure => !told.Contains((failure.Method, Cause(failure)))),
                " at earlier origins",
                "Intervals and combinations rest on fewer errors for it."
            ),
        ];
    }

    /// <summary>Why the run is no success, if some method failed in every fit.</summary>
    /// <param name="failures">Those of all methods.</param>
    /// <param name="succeeded">The methods that gave some result.</param>
    public static string? AllFailed(IEnumerable<MethodFailure> failures, IEnumerable<string> succeeded)
    {
        HashSet<string> working = [.. succeeded];
        MethodFailure[] fatal = [.. failures.Where(failure => !working.Contains(failure.Method))];
        if (fatal.Length == 0)
            return null;
        string methods = Figures.Some([.. fatal.Select(failure => failure.Method).Distinct()]);
        string causes = string.Join("; ", fatal.Select(Cause).Distinct().Take(MostCauses));
        return $"All {Fits(fatal)} of {methods} failed: {causes}.";
    }

    /// <summary>One warning, with the first reason, for all the forecasts that lack intervals.</summary>
    public static IEnumerable<Warning> NoIntervals(IEnumerable<(string Target, string Reason)> withheld)
    {
        (string Target, string Reason)[] all = [.. withheld];
        return Warning.About(WarningCode.NoIntervals, all.Select(one => one.Target), targets =>
            $"Intervals of {targets} are missing: {all[0].Reason}"
        );
    }

    private static string Cause(MethodFailure failure) => FailureText.Cause(failure.Reason);

    private static string Remedy(MethodFailure failure) =>
        new Fit(failure.Method, failure.Reason) switch
        {
            { IsPassing: true } => " The same command tries them again.",
            { WasStopped: true } => " --retry-failed tries every fit.",
            _ => "",
        };

    private static string Fits(IEnumerable<MethodFailure> failures) =>
        Figures.Count(failures.Sum(failure => failure.Count), "fit");

    private static IEnumerable<Warning> ByCause(
        WarningCode code,
        IEnumerable<MethodFailure> failures,
        string when,
        string advice
    ) =>
        failures
            .GroupBy(Cause)
            .SelectMany(alike =>
                Warning.About(code, alike.Select(failure => failure.Method), methods =>
                    $"{Fits(alike)} failed{when}, as {alike.Key} ({methods}). {advice}{Remedy(alike.First())}"
                    + FailureText.Detail(alike.First().Reason)
                )
            );
}
