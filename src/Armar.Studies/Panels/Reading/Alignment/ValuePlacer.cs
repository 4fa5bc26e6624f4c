using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Puts each series' values into the timeline's rows, and deals with periods that have several.</summary>
internal sealed class ValuePlacer(
    SourceTable table,
    TimelineBuilder layout,
    ReadOptions options,
    ReadingNotes readingNotes
)
{
    private readonly int[] _counts = new int[layout.Starts.Length];
    private int _firstRepeat = -1;
    private bool _anyDiffer;

    private bool RowsArePositions { get; } = layout.RowAt.SequenceEqual(Enumerable.Range(0, layout.Starts.Length));

    /// <summary>Each series' value in each of the timeline's rows.</summary>
    public List<double[]> Place()
    {
        List<double[]> levels = layout.Series.ConvertAll(Levels);
        if (_firstRepeat >= 0)
        {
            string first = $"{layout.LabelAt(_firstRepeat)} in {table.RowTitle(_firstRepeat)}";
            string outcome = _anyDiffer
                ? $"The {options.RepeatedDates.ToString().ToLowerInvariant()} of each period's values was taken"
                : "The values agree, and were read once";
            readingNotes.Notes.Add($"Some periods occur more than once, first {first}. {outcome}.");
        }

        return levels;
    }

    private double[] Levels(Observed series)
    {
        // The column of a wide table that is in order needs no copy.
        if (series.Positions.Length == layout.Starts.Length && RowsArePositions)
            return series.Values;

        double[] levels = new double[layout.Starts.Length];
        double[] values = series.Values;
        Array.Clear(_counts);
        int[] rowAt = layout.RowAt;
        foreach (int position in series.Positions)
        {
            if (double.IsNaN(values[position]))
                continue;
            int row = rowAt[position];
            levels[row] = ++_counts[row] == 1 ? values[position] : Merge(series, position, levels[row], _counts[row]);
        }

        for (int row = 0; row < levels.Length; row++)
            levels[row] = _counts[row] == 0 ? double.NaN : levels[row];
        if (options.MissingPeriods == MissingPeriods.Zero)
            FillWithZeros(levels, series);
        return levels;
    }

    /// <summary>From the series' first row on. A row with an empty cell stays missing.</summary>
    private void FillWithZeros(double[] levels, Observed series)
    {
        HashSet<int> present = [.. series.Positions.Select(position => layout.RowAt[position])];
        for (int row = present.Min(); row < levels.Length; row++)
            levels[row] = present.Contains(row) ? levels[row] : 0;
    }

    private double Merge(Observed series, int position, double soFar, int count)
    {
        double value = series.Values[position];
        _firstRepeat = _firstRepeat < 0 ? position : Math.Min(_firstRepeat, position);
        _anyDiffer |= value != soFar;
        return options.RepeatedDates switch
        {
            _ when value == soFar => soFar,
            RepeatedDates.First => soFar,
            RepeatedDates.Last => value,
            RepeatedDates.Mean => soFar + ((value / count) - (soFar / count)),
            _ => throw Conflict(series, position),
        };
    }

    private InputException Conflict(Observed series, int position)
    {
        int earlier = series.Present().First(other => layout.RowAt[other] == layout.RowAt[position]);
        string fault =
            $"{table.Grid.Source}, {table.RowTitle(position)}: {ReadingNotes.Quote(series.Name)} "
            + $"already has another value for {layout.LabelAt(position)}, in {table.RowTitle(earlier)}.";

        // Where most periods repeat, the rows are several series, and keeping one value of each would mix them.
        bool areSeveralSeries = 2 * series.Present().Length >= 3 * layout.Starts.Length && !table.Grid.IsTransposed;
        string keys = KeyCandidate(earlier, position) is { } column
            ? $"--key-columns {table.Grid.ColumnNumber(column)} if {table.Title(column)} tells them apart"
            : "--key-columns if some columns tell them apart";
        return new InputException(
            areSeveralSeries
                ? $"{fault} Many dates repeat, so the rows may belong to different series: give {keys}. "
                    + "If they are all one series, give --repeated-dates first, last or mean."
                : $"{fault} Correct the date, or give --repeated-dates first, last or mean."
        );
    }

    /// <summary>The column with the fewest different cells, of those that differ between two rows.</summary>
    private int? KeyCandidate(int one, int other)
    {
        const int MostColumnsTried = 20;
        return table
            .Columns.Where(column => !table.Cell(one, column).SequenceEqual(table.Cell(other, column)))
            .Take(MostColumnsTried)
            .Select(column => Labels.Of(table.Grid, table.Rows, column))
            .Where(labels => 2 * labels.Texts.Count <= table.Rows.Length)
            .MinBy(labels => labels.Texts.Count)
            ?.Column;
    }
}
