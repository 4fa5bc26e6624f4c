using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Puts each series' values into the timeline's rows, and deals with periods that have several.</summary>
internal sealed class ValuePlacer(
    SourceTable table,
    TimelineBuilder layout,
    RepeatedDates rule,
    ReadingNotes readingNotes
)
{
    private int _firstRepeat = -1;
    private bool _anyDiffer;

    public List<Series> Place()
    {
        List<Series> series = layout.Series.ConvertAll(one => new Series(one.Name, Levels(one), one.Code));
        if (_firstRepeat >= 0)
        {
            string outcome = !_anyDiffer
                ? "The values agree, and were read once"
                : $"The {rule.ToString().ToLowerInvariant()} of each period's values was taken";
            readingNotes.Notes.Add(
                $"Some periods occur more than once, first {layout.Timeline.Label(layout.RowAt[_firstRepeat])} in {table.RowTitle(_firstRepeat)}. {outcome}."
            );
        }

        return series;
    }

    private double[] Levels(Observed series)
    {
        double[] levels = new double[layout.Timeline.Length],
            values = series.Values;
        int[] counts = new int[levels.Length],
            rowAt = layout.RowAt;
        foreach (int position in series.Positions)
        {
            if (double.IsNaN(values[position]))
                continue;
            int row = rowAt[position];
            levels[row] = ++counts[row] == 1 ? values[position] : Merge(series, position, levels[row], counts[row]);
        }

        for (int row = 0; row < levels.Length; row++)
            levels[row] = counts[row] == 0 ? double.NaN : levels[row];
        return levels;
    }

    private double Merge(Observed series, int position, double soFar, int count)
    {
        double value = series.Values[position];
        _firstRepeat = _firstRepeat < 0 ? position : Math.Min(_firstRepeat, position);
        _anyDiffer |= value != soFar;
        return rule switch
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
        int row = layout.RowAt[position],
            earlier = series.Present().First(other => layout.RowAt[other] == row);
        return new InputException(
            $"{table.Grid.Source}, {table.RowTitle(position)}: {ReadingNotes.Quote(series.Name)} already has another value for {layout.Timeline.Label(row)}, "
                + $"in {table.RowTitle(earlier)}. Correct the date, or give --repeated-dates first, last or mean; if the rows belong to different series, name the --key-columns."
        );
    }
}
