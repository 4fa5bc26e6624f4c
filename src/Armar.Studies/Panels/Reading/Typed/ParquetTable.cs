using Parquet.Meta;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal sealed class ParquetTable
{
    private readonly ParquetFooter _footer;
    private readonly ParquetPages _pages;
    private readonly FrameMetadata _metadata;

    /// <summary>Each with its place among a row group's chunks, of which a record has one for each member.</summary>
    private readonly List<(ParquetColumn Column, int Chunk)> _columns = [];

    private ParquetTable(Stream content, string source, ReadingNotes readingNotes)
    {
        _pages = new ParquetPages(content);
        _footer = new ParquetFooter(content);
        _metadata = new FrameMetadata(source, _footer.Metadata, readingNotes);
        Apache.Arrow.Schema? schema = _footer.Metadata.TryGetValue("ARROW:schema", out string? encoded)
            ? ArrowTable.Schema(Convert.FromBase64String(encoded), source)
            : null;

        List<string> leftOut = [];
        (int chunk, long members) = (0, 0);
        foreach (SchemaElement element in _footer.Schema.Skip(1))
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

    private List<RowGroup> Groups => _footer.Groups;

    private List<string> Names => _columns.ConvertAll(one => one.Column.Element.Name);

    private List<TypedColumn> Values => _columns.ConvertAll(one => one.Column.Values);

    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        var file = new ParquetTable(new MemoryStream(bytes), source, readingNotes);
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
        var file = new ParquetTable(content, source, readingNotes);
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
        var file = new ParquetTable(content, source, new ReadingNotes());
        return file.CountRows(0, file.Groups.Count, source);
    }

    private static TextColumn Repeated(string text, int rows)
    {
        var column = new TextColumn();
        for (int row = 0; row < rows; row++)
            column.Add(text.AsSpan());
        return column;
    }

    private int CountRows(int first, int end, string source)
    {
        if (Groups[first..end].Exists(group => group.NumRows < 0))
            throw new InvalidDataException("Its description is damaged.");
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
        if (chunk.NumValues != rows || chunk.Type != column.Element.Type)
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
