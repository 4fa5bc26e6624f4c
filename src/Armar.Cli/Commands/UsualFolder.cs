using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>Where a run goes without --out.</summary>
internal static class UsualFolder
{
    /// <summary>The Python and R packages set this, so that they leave nothing in the working folder.</summary>
    private const string Variable = "ARMAR_RUNS";

    public static string Of(IDescribedStudy study, string name)
    {
        string runs = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? named : "armar-runs";
        return Path.Combine(runs, $"{name}-{study.Definition.Fingerprint[..8]}");
    }
}
