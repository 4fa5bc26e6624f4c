using Armar.Numerics.Processes;
using Armar.Studies.Core;

namespace Armar.Studies.Runs.Journals;

/// <summary>
/// A run's id is its study's fingerprint. A coordinator derives another when that one is taken, by the same study under
/// other numerics, by one that evaluates the same results otherwise, or by someone else's that must not change.
/// </summary>
internal static class RunIds
{
    private const int ResultsDigits = 16;
    private const int VariantDigits = 8;

    /// <summary>
    /// The id under which a run's results are stored. A variant shares those of the id that it extends.
    /// </summary>
    public static string Results(string run) =>
        run.Length == ResultsDigits + VariantDigits ? run[..ResultsDigits] : run;

    public static string Variant(string results, string settings) => results + Hash(settings)[..VariantDigits];

    /// <summary>
    /// That of a submitted study. A cluster cannot check a head start, so a run that has any shares its results only
    /// with one that has the very same.
    /// </summary>
    public static string Of(StudyDefinition study) =>
        study.HeadStarts.Count == 0
            ? study.Fingerprint
            : Hash(string.Join(' ', study.HeadStarts.Prepend(study.Fingerprint)))[..ResultsDigits];

    public static string UnderNumerics(string fingerprint, int numerics) =>
        Hash($"{fingerprint} numerics {numerics}")[..ResultsDigits];

    /// <summary>The id of results that are computed for one person, and shared with nobody.</summary>
    public static string Private(string fingerprint, int numerics, string owner) =>
        Hash($"{fingerprint} numerics {numerics} owner {owner}")[..ResultsDigits];

    private static string Hash(string text) => Convert.ToHexStringLower(Sha256.Of(text));
}
