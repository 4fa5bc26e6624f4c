using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Runs;

/// <summary>Why a target has no result.</summary>
/// <param name="Code">For programs, which rely on it.</param>
/// <param name="Words">What follows a count of targets, as in "12 with no values".</param>
/// <param name="Advice">A sentence on what would give it one; empty if nothing would, or other warnings say it.</param>
internal sealed record TargetCause(string Code, string Words, string Advice = "")
{
    public static TargetCause LeftOut { get; } = new("left-out", "with every date left out");

    public static TargetCause Failed { get; } = new("failed", "whose fits all failed");
}

/// <summary>How many of the targets that were asked for have results, and why the rest have none.</summary>
/// <param name="verb">What was done to a target that has results, such as "scored".</param>
/// <param name="targets">Each of them, with a cause if it has none.</param>
internal sealed class TargetTally(string verb, IReadOnlyList<(string Name, TargetCause? Cause)> targets)
{
    private readonly IGrouping<TargetCause, string>[] _byCause =
    [
        .. targets
            .Where(target => target.Cause is not null)
            .GroupBy(target => target.Cause!, target => target.Name)
            .OrderByDescending(alike => alike.Count()),
    ];

    public int Asked => targets.Count;

    public int WithResults => Asked - _byCause.Sum(alike => alike.Count());

    /// <summary>Empty for a single target, of which the answer or the failure says all.</summary>
    public string Sentence
    {
        get
        {
            if (Asked == 1)
                return "";
            if (_byCause.Length == 0)
                return Asked == 2 ? $"Both targets were {verb}." : $"All {Asked:N0} targets were {verb}.";
            string causes = string.Join("; ", _byCause.Select(alike => $"{alike.Count():N0} {alike.Key.Words}"));
            return $"Only {WithResults:N0} of the {Asked:N0} targets {(WithResults == 1 ? "was" : "were")} {verb}. "
                + $"Not {verb}: {causes}.";
        }
    }

    /// <summary>A warning for each cause, with the names. A run with no result at all fails, and says why.</summary>
    public IEnumerable<Warning> Warnings() =>
        _byCause
            .Where(_ => WithResults > 0)
            .SelectMany(alike =>
                Warning.About(WarningCode.TargetLeftOut, alike, names =>
                    $"Left out, {Figures.Count(alike.Count(), "target")} {alike.Key.Words}: {names}."
                    + $" {alike.Key.Advice}".TrimEnd()
                )
            );

    public JsonObject ToJson() =>
        new()
        {
            ["asked"] = Asked,
            ["with_results"] = WithResults,
            ["left_out"] = new JsonArray([
                .. _byCause.Select(alike => new JsonObject
                {
                    ["cause"] = alike.Key.Code,
                    ["count"] = alike.Count(),
                    ["targets"] = Setting.ArrayOf(alike),
                }),
            ]),
        };
}
