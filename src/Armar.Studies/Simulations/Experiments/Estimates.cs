using Armar.Studies.Core;
using Armar.Studies.Methods.External;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>Sorts the numbers that a user's estimator returned by what they estimate.</summary>
internal static class Estimates
{
    /// <summary>The estimand of a number with no name, unless the truth has exactly one.</summary>
    private const string Unnamed = "result";

    private static readonly string[] Parts = ["estimate", "se", "lower", "upper", "p_value"];

    /// <summary>What R's tests, broom and SciPy call the parts.</summary>
    private static readonly (string Other, string Part)[] Synonyms =
    [
        (".p.value.", ".p_value."),
        (".pvalue.", ".p_value."),
        (".std.error.", ".se."),
        (".std_error.", ".se."),
        (".stderr.", ".se."),
        (".conf.low.", ".lower."),
        (".conf.high.", ".upper."),
    ];

    /// <summary>A number that is not finite is left out with a warning, but an interval may have no end.</summary>
    public static StoredTrial Trial(Returned result, Returned truth)
    {
        if (result.Failure is { } failure)
            return new StoredTrial { Failure = failure };

        var trial = new StoredTrial { Warning = result.Warning ?? "" };
        string usual = truth.Names is [{ Length: > 0 } only] ? only : Unnamed;
        Dictionary<string, StoredEstimate> found = [];
        HashSet<(string, string)> seen = [];
        bool hasNumber = false;
        foreach ((string name, double number) in result.Names.Zip(result.Numbers))
        {
            (string estimand, string part) = Split(name, usual);
            if (!seen.Add((estimand, part)))
                return new StoredTrial { Failure = $"the method returned more than one {part} of {estimand}" };
            if (!found.TryGetValue(estimand, out StoredEstimate? estimate))
                trial.Estimates.Add(found[estimand] = estimate = Begin(estimand, truth));
            bool isUsable = double.IsFinite(number) || (double.IsInfinity(number) && part is "lower" or "upper");
            hasNumber |= isUsable;
            if (isUsable)
                Set(estimate, part, number);
            else if (trial.Warning.Length == 0)
                trial.Warning = $"the method returned no finite {part} of {estimand}";
        }

        if (!hasNumber)
            return new StoredTrial { Failure = "the method returned no finite number" };
        return trial.Estimates.FirstOrDefault(HasFaultyParts) is { } faulty
            ? new StoredTrial
            {
                Failure =
                    $"the method returned a negative se, a lower end above the upper or a p_value outside 0 to 1 "
                    + $"for {faulty.Estimand}",
            }
            : trial;
    }

    /// <summary>A warning of any entries of the truth that are not among these names; else empty.</summary>
    public static string Unmatched(Returned truth, string[] names)
    {
        string[] unmatched = [.. truth.Names.Select(name => name.Length == 0 ? Unnamed : name).Except(names)];
        return unmatched.Length == 0
            ? ""
            : $"nothing was compared with the truth's {Figures.Some(unmatched)}, as the estimates and predictors "
                + $"are named {(names.Length == 0 ? "nothing" : Figures.Some(names))}";
    }

    /// <summary>A part's name may stand anywhere among the keys, as in phi.se and se.phi.</summary>
    private static (string Estimand, string Part) Split(string name, string usual)
    {
        string dotted = $".{name}.";
        foreach ((string other, string usualName) in Synonyms)
            dotted = dotted.Replace(other, usualName, StringComparison.Ordinal);
        List<string> keys = [.. dotted[1..^1].Split('.')];
        int at = keys.FindLastIndex(Parts.Contains);
        string part = at < 0 ? Parts[0] : keys[at];
        if (at >= 0)
            keys.RemoveAt(at);
        string estimand = string.Join('.', keys);
        return (estimand.Length == 0 ? usual : estimand, part);
    }

    private static StoredEstimate Begin(string estimand, Returned truth)
    {
        var estimate = new StoredEstimate { Estimand = estimand };
        int at = truth.Names is [""] && estimand == Unnamed ? 0 : Array.IndexOf(truth.Names, estimand);
        if (at >= 0 && double.IsFinite(truth.Numbers[at]))
            estimate.Truth = truth.Numbers[at];
        return estimate;
    }

    private static void Set(StoredEstimate estimate, string part, double number) =>
        _ = part switch
        {
            "se" => estimate.Se = number,
            "lower" => estimate.Lower = number,
            "upper" => estimate.Upper = number,
            "p_value" => estimate.PValue = number,
            _ => estimate.Value = number,
        };

    private static bool HasFaultyParts(StoredEstimate estimate) =>
        estimate.Se < 0
        || estimate.PValue is < 0 or > 1
        || (estimate is { HasLower: true, HasUpper: true } && estimate.Lower > estimate.Upper);
}
