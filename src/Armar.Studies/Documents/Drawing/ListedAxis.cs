using Armar.Studies.Panels;
using OxyPlot.Axes;

namespace Armar.Studies.Documents.Drawing;

/// <summary>An axis that is labelled at given places: categories, a grid's values, or dates.</summary>
internal sealed class ListedAxis : LinearAxis
{
    private const int LongestLabel = 28;

    private readonly List<double> _places = [];

    public ListedAxis(IEnumerable<(double X, string Label)> ticks)
    {
        var labels = new List<string>();
        foreach ((double x, string label) in ticks)
        {
            _places.Add(x);
            labels.Add(Fitted(label));
        }

        LabelFormatter = x => _places.IndexOf(x) is >= 0 and int tick ? labels[tick] : "";
    }

    /// <summary>Round years if the rows span a few, and else some evenly spaced dates.</summary>
    public static ListedAxis OfDates(Timeline dates, int first, int last, int mostYears)
    {
        int years = dates.Frequency == Frequency.Undated ? 0 : dates.Start(last).Year - dates.Start(first).Year;
        int stride = Array.Find([1, 2, 4, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000], step =>
                years <= step * mostYears
            ),
            spacing = ((last - first) / 3) + 1;
        var ticks = new List<(double, string)>();
        for (int row = first; row <= last; row++)
        {
            if (years < 3 && (row - first) % spacing == spacing / 2)
            {
                ticks.Add((row, dates.Label(row)));
            }
            else if (
                years >= 3
                && dates.Start(row).Year is var year
                && year % stride == 0
                && dates.Start(row - 1).Year < year
            )
            {
                ticks.Add((row, $"{year}"));
            }
        }

        return new ListedAxis(ticks);
    }

    /// <summary>A long name loses its middle, as names that share a beginning differ at their ends.</summary>
    public static string Fitted(string label) =>
        SvgCanvas.Literal(
            label.Length <= LongestLabel
                ? label
                : $"{string.Concat(label.EnumerateRunes().Take(LongestLabel - 11))}…{string.Concat(label.EnumerateRunes().TakeLast(10))}"
        );

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_places, _places, new List<double>());
}
