using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Tables;

namespace Armar.Studies.Panels.Keyed;

/// <summary>The rows of some files of any size, grouped by key. They lie on disk until it is disposed.</summary>
internal sealed class LongTable : IDisposable
{
    private readonly RowSorter _sorter;
    private readonly int _dateColumns;
    private readonly int _width;
    private Codebook _names = new();
    private int[] _nameOfRank = [];
    private Stamps[] _stamps = [];
    private bool _statesPeriods;
    private int[] _kept = [];
    private long[]? _batch;

    /// <summary>An empty table, to be filled by <see cref="Add"/> and then <see cref="Finish"/>.</summary>
    public LongTable(int dateColumns, int valueColumns, ReadOptions options)
    {
        const int BucketWordsPerSampleCell = 16;
        (_dateColumns, _width) = (dateColumns, dateColumns + valueColumns);
        _sorter = new RowSorter(_width, BucketWordsPerSampleCell * options.SampleCells);
    }

    /// <summary>How messages name the files.</summary>
    public required string Source { get; init; }

    /// <summary>The names of the columns of numbers. A wide file has one, named "y".</summary>
    public string[] Columns { get; private set; } = [];

    public int KeyCount => _names.Count;

    public List<string> Notes { get; } = [];

    /// <summary>The transform codes that a wide file gives its keys.</summary>
    public Dictionary<string, int> Codes { get; } = [];

    /// <param name="paths">Files with the same columns, or folders of them.</param>
    /// <param name="options">They may name the columns of keys and the first column of dates.</param>
    /// <param name="moreDates">Further columns of dates, such as "cutoff".</param>
    /// <param name="values">The columns of numbers, where not all are wanted.</param>
    public static LongTable Read(
        IEnumerable<string> paths,
        ReadOptions options,
        string[]? moreDates = null,
        string[]? values = null
    )
    {
        options = options with { AreIndependent = true, Wanted = [] };
        List<SourceFile> files = DataFile.Under(paths).ConvertAll(file => new SourceFile(file, options));

        // Spark writes parts without rows, and the first file must show the layout.
        files = files.NarrowedTo(file => paths.Contains(file.Path) || new FileInfo(file.Path).Length > 0);
        while (files is [{ IsInParts: true } first, _, ..] && !first.Parts().Any(part => part.Height > 1))
            files.RemoveAt(0);
        string source = files[0].Path + (files.Count > 1 ? $" and {files.Count - 1} more" : "");
        var request = new ColumnRequest(options, moreDates ?? [], values);
        return new LongReader(files, source, request).Read()
            ?? (
                request.NamesColumns
                    ? throw new InputException($"{source}: no column names the series. Name it with --key-columns.")
                    : WideReader.Read(files, source, options)
            );
    }

    /// <summary>The keys in the natural order of their names. They may be gone through several times.</summary>
    public IEnumerable<KeyRows> Keys() =>
        _sorter.Groups().Select(group => Unpack(_names[_nameOfRank[group.Rank]].ToString(), group.Rows.Span));

    /// <summary>Adds rows, with codes for their keys and dates.</summary>
    public void Add(int count, int[] keys, int[][] dates, double[][] values)
    {
        long[] batch = _batch ??= new long[_sorter.BatchRows * _width];
        for (int first = 0; first < count; first += _sorter.BatchRows)
        {
            int word = 0;
            for (int row = first, end = Math.Min(count, first + _sorter.BatchRows); row < end; row++)
            {
                foreach (int[] column in dates)
                    batch[word++] = ((long)column[row] << 32) | (uint)keys[row];
                foreach (double[] column in values)
                    batch[word++] = BitConverter.DoubleToInt64Bits(column[row]);
            }

            _sorter.Add(batch.AsSpan(0, word));
        }
    }

    /// <param name="names">The keys' names.</param>
    /// <param name="nameOfKey">For each key's code, that of its name.</param>
    /// <param name="stamps">For each column of dates, what its codes stand for.</param>
    /// <param name="columns">The columns of numbers that are kept, with their places among those added.</param>
    public void Finish(Codebook names, int[] nameOfKey, Stamps[] stamps, List<(int Place, string Name)> columns)
    {
        (_names, _stamps) = (names, stamps);
        _statesPeriods = Array.Exists(stamps[0].Stated, stated => stated is not null);
        (_kept, Columns) = ([.. columns.Select(one => one.Place)], [.. columns.Select(one => one.Name)]);
        _nameOfRank = [.. Enumerable.Range(0, names.Count)];
        Array.Sort(_nameOfRank, (one, other) => NaturalOrder.Compare(names[one], names[other]));
        int[] rankOfName = new int[names.Count];
        for (int rank = 0; rank < rankOfName.Length; rank++)
            rankOfName[_nameOfRank[rank]] = rank;
        _sorter.Sort(Array.ConvertAll(nameOfKey, name => rankOfName[name]));
    }

    public void Dispose() => _sorter.Dispose();

    private KeyRows Unpack(string key, ReadOnlySpan<long> rows)
    {
        int count = rows.Length / _width;
        long[][] dates = new long[_dateColumns][];
        for (int column = 0; column < dates.Length; column++)
        {
            long[] ticksOfCode = _stamps[column].Ticks;
            long[] ticks = dates[column] = GC.AllocateUninitializedArray<long>(count);
            for (int row = 0; row < count; row++)
                ticks[row] = ticksOfCode[rows[(row * _width) + column] >> 32];
        }

        double[][] values = new double[_kept.Length][];
        for (int column = 0; column < values.Length; column++)
        {
            int word = _dateColumns + _kept[column];
            double[] numbers = values[column] = GC.AllocateUninitializedArray<double>(count);
            for (int row = 0; row < count; row++)
                numbers[row] = BitConverter.Int64BitsToDouble(rows[(row * _width) + word]);
        }

        Frequency?[]? stated = _statesPeriods ? new Frequency?[count] : null;
        for (int row = 0; row < stated?.Length; row++)
            stated[row] = _stamps[0].Stated[rows[row * _width] >> 32];
        return InOrderOfDates(new KeyRows(key, dates, values) { Stated = stated });
    }

    private static KeyRows InOrderOfDates(KeyRows rows)
    {
        long[] first = rows.Dates[0];
        int rising = 1;
        while (rising < first.Length && (first[rising - 1] < first[rising] || Compare(rising - 1, rising) < 0))
            rising++;
        if (rising == first.Length)
            return rows;

        // Sorting by one number is several times as fast, and settles the order unless dates repeat.
        int[] order = [.. Enumerable.Range(0, first.Length)];
        long[] sorted = [.. first];
        Array.Sort(sorted, order);
        for (int start = 0, end = 1; start < order.Length; start = end++)
        {
            while (end < order.Length && sorted[end] == sorted[start])
                end++;
            if (end - start > 1)
                order.AsSpan(start..end).Sort(Compare);
        }

        return rows.Select(order);

        int Compare(int one, int other)
        {
            foreach (long[] column in rows.Dates)
            {
                if (column[one] != column[other])
                    return column[one].CompareTo(column[other]);
            }

            return one - other;
        }
    }
}
