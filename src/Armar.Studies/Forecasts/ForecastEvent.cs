using System.Globalization;
using System.Text.RegularExpressions;
using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>That a target's figure lies above or below a threshold.</summary>
/// <param name="Name">As in the tables, such as CPIAUCSL:year_on_year>3.</param>
/// <param name="Target">The series.</param>
/// <param name="Kind">The figure; null for the forecast in the transformed units.</param>
/// <param name="Comparison">One of the four operators.</param>
/// <param name="Threshold">In the figure's units.</param>
internal sealed partial record ForecastEvent(
    string Name,
    int Target,
    MeasureKind? Kind,
    string Comparison,
    double Threshold
)
{
    /// <summary>A level that is assumed comes back from its transform within this share of itself.</summary>
    private const double Rounding = 1e-9;

    /// <exception cref="InputException">An event is malformed, or is about a figure that is not forecast.</exception>
    public static ForecastEvent[] Read(LiveDesign design)
    {
        List<ForecastEvent> events = [];
        string text = "";
        foreach (string piece in design.Table.Read(ForecastKeys.Probability) ?? [])
        {
            // A name that holds commas arrives in pieces, of which only the last has the threshold.
            text += text.Length > 0 ? $",{piece}" : piece;
            if (Form().Match(text) is { Success: true } parts)
            {
                events.Add(Parse(design, parts));
                text = "";
            }
        }

        if (text.Length == 0)
            return [.. events.DistinctBy(one => one.Name)];
        throw Error(
            design,
            $"'{text}' should be a target, one of > < >= <=, and a number, as in '{design.TargetNames[0]}>5'. "
                + "A shell needs the quotes."
        );
    }

    /// <summary>The share of these figures that meet it; NaN if any is missing.</summary>
    public double ShareOf(double[] figures)
    {
        int side = Comparison[0] == '>' ? 1 : -1;
        double margin = Rounding * Math.Max(Math.Abs(Threshold), Rounding);
        bool takesEqual = Comparison.EndsWith('=');
        int count = 0;
        foreach (double figure in figures)
        {
            if (double.IsNaN(figure))
                return double.NaN;
            double excess = side * (figure - Threshold);
            if (takesEqual ? excess >= -margin : excess > margin)
                count++;
        }

        return (double)count / figures.Length;
    }

    [GeneratedRegex(@"^(?<figure>.+?)\s*(?<comparison>[<>]=?)\s*(?<threshold>[^<>=]+?)%?$")]
    private static partial Regex Form();

    private static ForecastEvent Parse(LiveDesign design, Match parts)
    {
        (int target, MeasureKind? kind) = Figure(design, parts.Groups["figure"].Value);
        string series = design.Series[target].Name;
        if (!design.Targets.Contains(target))
            throw Error(design, $"{series} is not forecast. Add it to --target.");
        string? objection = Measure.Objection(kind ?? MeasureKind.Level, design.Definition(target), design.Timeline);
        if (objection is not null)
            throw Error(design, $"{series} has no {Measure.NameOf(kind)}, as {objection}.");

        string comparison = parts.Groups["comparison"].Value;
        double threshold = design.Table.ParseNumber(
            ForecastKeys.Probability,
            parts.Groups["threshold"].Value,
            _ => true,
            "a number"
        );
        string named = kind == MeasureKind.Level ? series : $"{series}:{Measure.NameOf(kind)}";
        string name = named + comparison + threshold.ToString(CultureInfo.InvariantCulture);
        return new ForecastEvent(name, target, kind, comparison, threshold);
    }

    /// <summary>A series' own name may hold a colon.</summary>
    private static (int Target, MeasureKind? Kind) Figure(LiveDesign design, string text)
    {
        MeasureKind?[] kinds = [null, .. Enum.GetValues<MeasureKind>()];
        MeasureKind? kind = MeasureKind.Level;
        int colon = text.LastIndexOf(':');
        if (colon > 0 && !design.Panel.Names.Contains(text, NameComparer.AnyCase))
        {
            string typed = text[(colon + 1)..].Trim().Replace('-', '_');
            kind = kinds[design.Table.Match(ForecastKeys.Probability, typed, Array.ConvertAll(kinds, Measure.NameOf))];
            text = text[..colon];
        }

        string[] pieces = text.Split(',', StringSplitOptions.TrimEntries);
        return SeriesChoices.Find(design.Table, ForecastKeys.Probability, design.Panel, pieces).ToArray() is [int only]
            ? (only, kind)
            : throw Error(design, $"'{pieces[0]}' needs a threshold of its own, as in '{pieces[0]}>5'.");
    }

    private static InputException Error(LiveDesign design, string problem) =>
        design.Table.Error(ForecastKeys.Probability, problem);
}
