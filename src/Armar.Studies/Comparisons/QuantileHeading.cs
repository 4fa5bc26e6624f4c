using System.Globalization;
using System.Text.RegularExpressions;

namespace Armar.Studies.Comparisons;

/// <summary>What a heading says, if it is that of a quantile.</summary>
/// <param name="Model">The heading of the forecasts that it belongs to; empty if it names none.</param>
/// <param name="Probability">Between zero and one.</param>
/// <param name="MayBeMethod">Whether a column of point forecasts might be headed so too.</param>
internal sealed partial record QuantileHeading(string Model, double Probability, bool MayBeMethod)
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking;

    /// <summary>Nixtla's ETS-q-10, ETS-ql0.1 and ETS_ql0.1, also with R's dots. GDP_q1 is a quarter.</summary>
    [GeneratedRegex(@"^(?<model>.+)([-.]ql?[-.]?(?<number>[0-9]+(\.[0-9]+)?)|_ql?_?(?<number>0\.[0-9]+))$", Options)]
    private static partial Regex WithModel { get; }

    [GeneratedRegex(@"^(?<model>.+)[-.]median$", Options)]
    private static partial Regex Median { get; }

    /// <summary>0.1 and q0.1, and the X0.1 that R's read.csv makes. In percent, q10, p10 and 10%.</summary>
    [GeneratedRegex(
        @"^((X|(q|quantile)[-_]?)?(?<number>0\.[0-9]*[1-9][0-9]*)"
            + @"|[pq][-_]?(?<number>0?[1-9][0-9]?(\.[0-9]+)?)|(?<number>[1-9][0-9]?(\.[0-9]+)?)%)$",
        Options
    )]
    private static partial Regex Alone { get; }

    public static QuantileHeading? Parse(string heading)
    {
        if (Median.Match(heading) is { Success: true } median)
            return new QuantileHeading(median.Groups["model"].Value, 0.5, MayBeMethod: true);
        Match match = WithModel.Match(heading) is { Success: true } named ? named : Alone.Match(heading);
        if (!match.Success)
            return null;
        string model = match.Groups["model"].Value;
        double number = double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        return new QuantileHeading(model, number < 1 ? number : number / 100, MayBeMethod: model.Length == 0);
    }
}
