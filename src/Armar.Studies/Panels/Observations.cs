namespace Armar.Studies.Panels;

/// <summary>
/// A series' values by row. Only those from its first to its last are kept, and any other row reads as missing.
/// </summary>
internal sealed class Observations
{
    private readonly double[] _values;

    private Observations(int first, double[] values)
    {
        First = first;
        _values = values;
    }

    public static Observations None { get; } = new(-1, []);

    /// <summary>The row of the first value; negative if there is none.</summary>
    public int First { get; }

    /// <summary>The row of the last value; negative if there is none.</summary>
    public int Last => IsEmpty ? -1 : First + _values.Length - 1;

    public bool IsEmpty => _values.Length == 0;

    /// <summary>NaN where missing.</summary>
    public double this[int row] => (uint)(row - First) < (uint)_values.Length ? _values[row - First] : double.NaN;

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

    /// <summary>A dense copy of some rows, which may reach outside the series.</summary>
    public double[] Window(int first, int last)
    {
        double[] window = new double[last - first + 1];
        int start = Math.Max(first, First);
        int count = Math.Min(last, Last) - start + 1;
        if (count < window.Length || IsEmpty)
            Array.Fill(window, double.NaN);
        if (count > 0 && !IsEmpty)
            Array.Copy(_values, start - First, window, start - first, count);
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

    public Observations Select(Converter<double, double> convert) => Of(Array.ConvertAll(_values, convert), First);

    public bool All(Predicate<double> holds) => Array.TrueForAll(_values, holds);

    public bool HasValuesOf(Observations other) => First == other.First && _values.SequenceEqual(other._values);
}
