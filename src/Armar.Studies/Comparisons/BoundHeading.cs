using System.Globalization;
using System.Text.RegularExpressions;

namespace Armar.Studies.Comparisons;

/// <summary>What a heading says, if it is that of an interval's bound.</summary>
/// <param name="Model">The heading of the forecasts that it belongs to; empty if it names none.</param>
/// <param name="Level">In percent; null if it states none.</param>
/// <param name="IsUpper">Which end it is.</param>
internal sealed partial record BoundHeading(string Model, double? Level, bool IsUpper)
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking;

    /// <summary>Nixtla's ETS-lo-90, Prophet's yhat_lower, our lower_68 and R's Lo 80, also with R's dots.</summary>
    [GeneratedRegex(
        @"^((?<model>.+)[-_. ])?(?<end>lower|upper|lo|hi)([-_. ]?(?<level>[0-9]{1,2}(\.[0-9]+)?))?$",
        Options
    )]
    private static partial Regex EndThenLevel { get; }

    /// <summary>fable's 80%_lower, which R's read.csv makes X80._lower.</summary>
    [GeneratedRegex(@"^X?(?<level>[0-9]{1,2}(\.[0-9]+)?)[%.][_. ](?<end>lower|upper)$", Options)]
    private static partial Regex LevelThenEnd { get; }

    [GeneratedRegex(@"^\[(?<lower>[^,]+),(?<upper>[^,]+)\](?<level>[0-9]{1,2}(\.[0-9]+)?)$", Options)]
    private static partial Regex FableHilo { get; }

    public static BoundHeading? Parse(string heading)
    {
        Match match = LevelThenEnd.Match(heading) is { Success: true } fable ? fable : EndThenLevel.Match(heading);
        if (!match.Success)
            return null;
        bool isUpper = !match.Groups["end"].Value.StartsWith("lo", StringComparison.OrdinalIgnoreCase);
        double level = Number(match, "level");
        return new BoundHeading(match.Groups["model"].Value, level > 0 ? level : null, isUpper);
    }

    /// <summary>
    /// A cell that holds a whole interval, as fable writes it: <c>[1.2, 3.4]80</c>. NaN if it does not.
    /// </summary>
    public static (double Lower, double Upper, double Level) ParseWhole(string cell)
    {
        Match match = FableHilo.Match(cell);
        return (Number(match, "lower"), Number(match, "upper"), Number(match, "level"));
    }

    private static double Number(Match match, string group) =>
        double.TryParse(match.Groups[group].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : double.NaN;
}
