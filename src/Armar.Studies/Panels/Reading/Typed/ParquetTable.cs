using Parquet;
using Parquet.Meta;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : IDisposable
{
    private readonly ParquetReader _reader;
    private readonly ParquetPages _pages;
    private readonly FrameMetadata _metadata;

    /// <summary>Each with its place among a row group's chunks, of which a record has one for each member.</summary>
    private readonly List<(ParquetColumn Column, int Chunk)> _columns = [];

    private ParquetTable(Stream content, string source, ReadingNotes readingNotes)
    {
        _pages = new ParquetPages(content);
        _reader = Wait(() => ParquetReader.CreateAsync(content));
        _metadata = new FrameMetadata(source, _reader.CustomMetadata, readingNotes);
        Apache.Arrow.Schema? schema = _reader.CustomMetadata.TryGetValue("ARROW:schema", out string? encoded)
            ? ArrowTable.Schema(Convert.FromBase64String(encoded), source)
            : null;

        // After its root, the schema lists each field before its members.
        List<string> leftOut = [];
        (int chunk, long members) = (0, 0);
        foreach (SchemaElement element in _reader.Metadata!.Schema.Skip(1))
        {
            int children = element.NumChildren ?? 0;
            bool isFlat = children == 0 && element.RepetitionType != FieldRepetitionType.REPEATED;
            if (members > 0)
            {
                members--;
            }
            else if (
                isFlat
                && ParquetColumn.Of(element, schema?.FieldsLookup[element.Name].FirstOrDefault(), _metadata)
                    is { } column
            )
            {
                _columns.Add((column, chunk));
            }
            else
            {
                leftOut.Add(ReadingNotes.Quote(element.Name));
            }
            members += children;
            chunk += element.Type is not null && children == 0 ? 1 : 0;
        }

        readingNotes.NoteAny("Left out because they hold lists, records or bytes", leftOut);
    }

    private List<RowGroup> Groups => _reader.Metadata!.RowGroups;

    private List<string> Names => _columns.ConvertAll(one => one.Column.Element.Name);

    private List<TypedColumn> Values => _columns.ConvertAll(one => one.Column.Values);

    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        using var file = new ParquetTable(new MemoryStream(bytes), source, readingNotes);
        file.Load(0, file.Groups.Count, source);
        return file._metadata.Table(file.Names, file.Values);
    }

    /// <summary>
    /// A table for each row group, or for several small ones, with some constant columns added. Each takes the place
    /// of the one before.
    /// </summary>
    public static IEnumerable<TypedTable> RowGroups(
        Stream content,
        string source,
        IReadOnlyList<(string Name, string Value)> constants,
        ReadingNotes readingNotes
    )
    {
        const int FewestRows = 1 << 16;
        using var file = new ParquetTable(content, source, readingNotes);
        List<string> names = file.Names;
        constants = [.. constants.Where(constant => !names.Contains(constant.Name))];
        long rowsBefore = 0;
        for (int first = 0, end = 0; first < file.Groups.Count; first = end)
        {
            for (long sum = 0; end < file.Groups.Count && sum < FewestRows; end++)
                sum += file.Groups[end].NumRows;
            if (file.Groups[first..end].Sum(group => (double)group.NumRows) * names.Count > Limits.Cells)
            {
                throw new InputException(
                    $"{source}: one row group has more than the limit of {Limits.Cells / 1_000_000} million cells. "
                        + "Write the file with smaller ones, as with pyarrow's row_group_size."
                );
            }

            int rows = file.Load(first, end, source);
            yield return file._metadata.Table(
                [.. names, .. constants.Select(constant => constant.Name)],
                [.. file.Values, .. constants.Select(one => Repeated(one.Value, rows))],
                rowsBefore
            );
            rowsBefore += rows;
        }
    }

    /// <summary>How many rows a file has. It is refused if they are too many to be read at once.</summary>
    public static int CountRows(Stream content, string source)
    {
        using var file = new ParquetTable(content, source, new ReadingNotes());
        return file.CountRows(0, file.Groups.Count, source);
    }

    public void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
    private static T Wait<T>(Func<Task<T>> work) =>
        (
            SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default
                ? work()
                : Task.Run(work)
        )
            .GetAwaiter()
            .GetResult();

    private static TextColumn Repeated(string text, int rows)
    {
        var column = new TextColumn();
        for (int row = 0; row < rows; row++)
            column.Add(text.AsSpan());
        return column;
    }

    private int CountRows(int first, int end, string source)
    {
        double rows = Groups[first..end].Sum(group => (double)group.NumRows);
        Limits.CheckCells(source, rows * Math.Max(1, _columns.Count));
        Limits.CheckUnpacked(source, Groups[first..end].Sum(group => (double)group.TotalByteSize));
        return (int)rows;
    }

    /// <summary>Fills the columns with some row groups, and gives the number of their rows.</summary>
    private int Load(int first, int end, string source)
    {
        int rows = CountRows(first, end, source);
        foreach ((ParquetColumn column, int chunk) in _columns)
        {
            column.Values.Clear();
            column.Values.Reserve(rows);
            foreach (RowGroup group in Groups[first..end].Where(group => group.NumRows != 0))
                Append(column, group.Columns[chunk].MetaData!, group.NumRows, source);
        }

        return rows;
    }

    private void Append(ParquetColumn column, ColumnMetaData chunk, long rows, string source)
    {
        if (rows < 0 || chunk.NumValues != rows || chunk.Type != column.Element.Type)
            throw new InvalidDataException("A column differs from its description.");
        try
        {
            column.Append(_pages, chunk);
        }
        catch (NotSupportedException unknown)
        {
            throw new InputException(
                $"{source}, column {ReadingNotes.Quote(column.Element.Name)}: it has {unknown.Message}, which is not "
                    + "read. Write the file again with the default settings of pyarrow, polars or Spark."
            );
        }
    }
}
