using System.Text.RegularExpressions;
using Armar.Studies.Panels;
using OxyPlot.Axes;

namespace Armar.Studies.Documents.Drawing;

/// <summary>An axis that is labelled at given places: categories, a grid's values, or dates.</summary>
internal sealed partial class ListedAxis : LinearAxis
{
    private const int LongestLabel = 28;

    private static readonly int[] YearStrides = [1, 2, 4, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000];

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
        IEnumerable<int> rows = Enumerable.Range(first, last - first + 1);
        int years = dates.Frequency == Frequency.Undated ? 0 : dates.Start(last).Year - dates.Start(first).Year;
        if (years < 3)
        {
            int spacing = ((last - first) / 3) + 1;
            IEnumerable<int> spaced = rows.Where(row => (row - first) % spacing == spacing / 2);
            return new ListedAxis(spaced.Select(row => ((double)row, dates.Label(row))));
        }

        int stride = Array.Find(YearStrides, step => years <= step * mostYears);
        int YearOf(int row) => dates.Start(row).Year;
        IEnumerable<int> newYears = rows.Where(row => YearOf(row) % stride == 0 && YearOf(row - 1) < YearOf(row));
        return new ListedAxis(newYears.Select(row => ((double)row, $"{YearOf(row)}")));
    }

    /// <summary>
    /// A long name loses the keys of its key=value pairs, and then its middle, as names that share a beginning differ
    /// at their ends.
    /// </summary>
    public static string Fitted(string label)
    {
        if (label.Length > LongestLabel)
            label = KeyOfPair().Replace(label, "");
        if (label.Length <= LongestLabel)
            return SvgCanvas.Literal(label);
        string head = string.Concat(label.EnumerateRunes().Take(LongestLabel - 11));
        string tail = string.Concat(label.EnumerateRunes().TakeLast(10));
        return SvgCanvas.Literal($"{head}…{tail}");
    }

    [GeneratedRegex(@"(?<=[(,])[\w-]+=")]
    private static partial Regex KeyOfPair();

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_places, _places, new List<double>());
}
