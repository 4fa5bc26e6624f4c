using System.Text.RegularExpressions;

namespace Armar.Studies.Runs;

/// <summary>
/// How one of the fits in a unit's result went. Its kind of failure is told from the text, which is all that journals
/// of any release hold.
/// </summary>
/// <param name="Method">The method's name.</param>
/// <param name="Failure">Empty if it succeeded.</param>
internal readonly partial record struct Fit(string Method, string Failure)
{
    /// <summary>The failure of each fit that was not tried.</summary>
    public const string Stopped = "the method was stopped after its first fits all failed";

    public bool HasFailed => Failure.Length > 0;

    public bool WasStopped => Failure == Stopped;

    /// <summary>Whether a user's code was run for it, and failed.</summary>
    public bool HasFailedInCode => HasFailed && InCode().IsMatch(Failure);

    /// <summary>Whether it failed for a reason that lies with the machine or the moment, and not the method.</summary>
    public bool IsPassing => HasFailedInCode && (PassingCause().IsMatch(Failure) || PassingDetail().IsMatch(Failure));

    /// <summary>The failure without its traceback.</summary>
    public string Cause => Failure.Split('\n', 2)[0];

    /// <summary>Whether a run that finds it stored must compute it again.</summary>
    public bool IsStale(Redo redo) => IsPassing || (HasFailed && redo == Redo.Failed);

    [GeneratedRegex("^the (method|generator)('s| passed| raised| threw| returned| selected) ")]
    private static partial Regex InCode();

    /// <summary>
    /// A time limit, the end of a process, or an exception about memory, the system or an installation.
    /// </summary>
    [GeneratedRegex(
        @"^the (method|generator)('s process ended| passed its| (raised|threw) \w*(Memory|Timeout|Connection|BrokenPipe|"
            + @"BrokenProcessPool|TerminatedWorker|KeyboardInterrupt|Permission|FileNotFound|ModuleNotFound|"
            + @"ImportError|OSError|IOError|IOException|SocketException|HttpRequestException))"
    )]
    private static partial Regex PassingCause();

    /// <summary>R's errors, and many libraries', have no class that tells. A traceback's lines are indented.</summary>
    [GeneratedRegex(
        @"^\S.*(\[(Errno|WinError) -?\d|out of memory|bad_alloc|cannot allocate|could not allocate|unable to allocate|"
            + @"memory (exhausted|limit)|time limit|timed out|cannot open|no space left|can't start new thread|"
            + "there is no package called)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PassingDetail();
}
