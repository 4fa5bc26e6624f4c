namespace Armar.Studies.Panels;

/// <summary>
/// A series' values by row. Only those from its first to its last are kept, and any other row reads as missing.
/// </summary>
internal sealed class Observations
{
    /// <summary>Empty if the values are in blocks.</summary>
    private readonly double[] _values;

    private readonly InBlocks? _inBlocks;

    private Observations(int first, double[] values)
    {
        First = first;
        Last = values.Length == 0 ? -1 : first + values.Length - 1;
        _values = values;
    }

    private Observations(int first, int last, InBlocks inBlocks)
    {
        (First, Last) = (first, last);
        _values = [];
        _inBlocks = inBlocks;
    }

    public static Observations None { get; } = new(-1, []);

    /// <summary>The row of the first value; negative if there is none.</summary>
    public int First { get; }

    /// <summary>The row of the last value; negative if there is none.</summary>
    public int Last { get; }

    public bool IsEmpty => _values.Length == 0 && _inBlocks is null;

    private double[] Values => _inBlocks is null ? _values : Window(First, Last);

    /// <summary>NaN where missing.</summary>
    public double this[int row] => (uint)(row - First) < (uint)_values.Length ? _values[row - First] : FromBlocks(row);

    /// <param name="values">NaN where missing. The array may be kept, so it must not change afterwards.</param>
    /// <param name="firstRow">The row at which they begin.</param>
    public static Observations Of(double[] values, int firstRow = 0)
    {
        int start = Array.FindIndex(values, value => !double.IsNaN(value));
        if (start < 0)
            return None;
        int end = Array.FindLastIndex(values, value => !double.IsNaN(value)) + 1;
        return new Observations(firstRow + start, end - start == values.Length ? values : values[start..end]);
    }

    /// <summary>The same values, which take no further memory where an earlier release has them too.</summary>
    public Observations SharedWith(Observations? earlier) =>
        IsEmpty || _inBlocks is not null
            ? this
            : new Observations(First, Last, new InBlocks(new RowBlocks(this, earlier?._inBlocks?.Blocks), null));

    /// <summary>A dense copy of some rows, which may reach outside the series.</summary>
    public double[] Window(int first, int last)
    {
        double[] window = new double[last - first + 1];
        int start = Math.Max(first, First);
        int count = Math.Min(last, Last) - start + 1;
        if (count < window.Length || IsEmpty)
            Array.Fill(window, double.NaN);
        if (_inBlocks is not null)
        {
            for (int row = start; row < start + count; row++)
                window[row - first] = _inBlocks[row];
        }
        else if (count > 0 && !IsEmpty)
        {
            Array.Copy(_values, start - First, window, start - first, count);
        }
        return window;
    }

    /// <summary>The last row, up to this one, that has a value; negative if none has.</summary>
    public int LatestBy(int row)
    {
        int latest = Math.Min(row, Last);
        while (latest >= 0 && latest >= First && double.IsNaN(this[latest]))
            latest--;
        return latest < First ? -1 : latest;
    }

    /// <summary>The first row from which no gap up to another row is longer than a limit.</summary>
    public int UnbrokenSince(int last, int maxGap)
    {
        int earliest = last;
        for (int row = last; row >= 0 && earliest - row - 1 <= maxGap; row--)
            earliest = double.IsNaN(this[row]) ? earliest : row;
        return earliest;
    }

    public Observations UpTo(int row) => row >= Last ? this : Of(Window(First, Math.Max(row, First - 1)), First);

    /// <summary>
    /// Values in blocks are converted as they are read, since a copy of every release would be large.
    /// </summary>
    public Observations Select(Converter<double, double> convert)
    {
        if (_inBlocks is not { Convert: null })
            return Of(Array.ConvertAll(Values, convert), First);
        InBlocks converted = _inBlocks with { Convert = convert };
        (int first, int last) = (First, Last);
        while (first <= last && double.IsNaN(converted[first]))
            first++;
        while (first <= last && double.IsNaN(converted[last]))
            last--;
        return first > last ? None : new Observations(first, last, converted);
    }

    public bool All(Predicate<double> holds) => Array.TrueForAll(Values, holds);

    public bool HasValuesOf(Observations other) =>
        (First, Last) == (other.First, other.Last) && Values.SequenceEqual(other.Values);

    /// <summary>Whether two series have the very same values, and gaps, up to a row.</summary>
    public bool AgreesWith(Observations other, int lastRow)
    {
        int last = LatestBy(lastRow);
        if (last != other.LatestBy(lastRow))
            return false;
        return last < 0 || (First == other.First && Window(First, last).SequenceEqual(other.Window(First, last)));
    }

    private double FromBlocks(int row) =>
        _inBlocks is not null && row >= First && row <= Last ? _inBlocks[row] : double.NaN;

    private sealed record InBlocks(RowBlocks Blocks, Converter<double, double>? Convert)
    {
        public double this[int row] => Convert is null ? Blocks[row] : Convert(Blocks[row]);
    }
}
