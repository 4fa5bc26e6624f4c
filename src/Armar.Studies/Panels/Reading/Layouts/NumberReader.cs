using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Reads a table's cells as numbers, and settles the decimal mark from the file as a whole.</summary>
internal sealed class NumberReader(SourceTable table, ReadOptions options, ReadingNotes readingNotes)
{
    private readonly string[] _markers = [.. options.MissingMarkers];

    /// <summary>Every column as far as it can be read. <see cref="Settle"/> must follow for those that become series.</summary>
    public List<NumberColumn> Scan()
    {
        var columns = new List<NumberColumn>();
        foreach (int index in table.Columns)
            columns.Add(new NumberColumn(index, table.Rows.Length));
        for (int position = 0; position < table.Rows.Length; position++)
            ReadRow(columns, position);
        return columns;
    }

    /// <summary>Refuses what is not a number, and reads the doubtful cells with the right decimal mark.</summary>
    public void Settle(List<NumberColumn> columns)
    {
        bool points = columns.Exists(column => column.Points.Count > 0),
            commas = columns.Exists(column => column.Commas.Count > 0);
        bool anyComma = commas;
        foreach (NumberColumn column in columns)
        {
            RefuseText(column);
            if (column.Points.Count > 0 && column.Commas.Count > 0)
                RefuseBothMarks(column);
            if (column.Doubtful.Count > 0 && column.Points.Count == 0 && UsesComma(column, points, commas))
            {
                anyComma = true;
                ReadAgainWithComma(column);
            }
        }

        readingNotes.Describe(
            "decimal mark",
            !anyComma ? "point"
                : points ? "point or comma, by column"
                : "comma"
        );
        if (options.Dash == Dash.Missing && columns.Find(column => column.Dashes.Count > 0) is { } dashed)
        {
            readingNotes.Notes.Add(
                $"A lone dash was read as missing, as in {Spot(dashed, dashed.Dashes)}. If it means zero, give --dash zero."
            );
        }
        if (columns.Find(column => column.Flags.Count > 0) is { } flagged)
        {
            readingNotes.Notes.Add(
                $"Flags after numbers were ignored, such as {Cell(flagged, flagged.Flags)} in {Spot(flagged, flagged.Flags)}."
            );
        }
        NoteSentinels(columns);
    }

    private void ReadRow(List<NumberColumn> columns, int position)
    {
        foreach (NumberColumn column in columns)
            column.Values[position] = Read(column, position);
    }

    [MethodImpl(Compilation.PerCell)]
    private double Read(NumberColumn column, int position)
    {
        int row = table.Rows[position];
        ReadOnlySpan<char> cell = table.Grid[row, column.Index];
        if (cell.IsEmpty || (_markers.Length > 0 && IsNamedMarker(cell)))
            return double.NaN;

        Numeral numeral = Numeral.Read(cell);
        double point = numeral.WithPoint,
            comma = numeral.WithComma;
        if (point != comma && table.Grid.IsExact(row, column.Index))
            comma = point;
        else if (options.DecimalMark != DecimalMark.Auto)
            point = comma = options.DecimalMark == DecimalMark.Point ? point : comma;
        if (double.IsNaN(point) && double.IsNaN(comma))
            return ReadWord(column, position, cell);

        column.Numbers++;
        if (numeral.Flagged)
            column.Flags.Add(position);
        if (point != comma)
        {
            (
                double.IsNaN(comma) ? column.Points
                : double.IsNaN(point) ? column.Commas
                : column.Doubtful
            ).Add(position);
        }
        return double.IsNaN(point) ? comma : point;
    }

    // The marker -999 also stands for -999.00.
    private bool IsNamedMarker(ReadOnlySpan<char> cell)
    {
        double value = Numeral.Exact(cell);
        foreach (string marker in _markers)
        {
            if (
                cell.Equals(marker.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase)
                || value == Numeral.Exact(marker)
            )
            {
                return true;
            }
        }

        return false;
    }

    private double ReadWord(NumberColumn column, int position, ReadOnlySpan<char> cell)
    {
        if (MissingMarkers.IsDash(cell))
        {
            column.Dashes.Add(position);
            return options.Dash == Dash.Zero ? 0 : double.NaN;
        }

        if (!MissingMarkers.IsUsual(cell))
            column.Texts.Add(position);
        return double.NaN;
    }

    private void RefuseText(NumberColumn column)
    {
        if (column.Texts.Count == 0)
            return;
        string cell = Cell(column, column.Texts);
        string mark =
            options.DecimalMark == DecimalMark.Auto
                ? ""
                : $" with --decimal-mark {options.DecimalMark.ToString().ToLowerInvariant()}";
        throw new InputException(
            $"{Place(column, column.Texts)}: {cell} is not a number{mark}. Correct it, give --missing-markers {cell} "
                + $"if it means that there is no value, or leave the {table.Grid.ColumnWord} out with --skip-columns."
        );
    }

    private void RefuseBothMarks(NumberColumn column)
    {
        var (rare, usual) =
            column.Commas.Count <= column.Points.Count
                ? (column.Commas, column.Points)
                : (column.Points, column.Commas);
        throw new InputException(
            $"{Place(column, rare)}: {Cell(column, rare)} has another decimal mark than {Cell(column, usual)} in {Spot(column, usual)}. "
                + "Write both the same way."
        );
    }

    private bool UsesComma(NumberColumn column, bool pointsElsewhere, bool commasElsewhere)
    {
        if (column.Commas.Count > 0 || pointsElsewhere != commasElsewhere)
            return commasElsewhere;

        // Nothing in the file decides. A point is a decimal mark unless semicolons hint at a locale that groups with it.
        string cell = Cell(column, column.Doubtful);
        bool hasPoint = table.Grid[table.Rows[column.Doubtful.First], column.Index].Contains('.');
        if (!pointsElsewhere && hasPoint && table.Grid.Separator != ';')
            return false;
        if (pointsElsewhere || table.Grid.Separator != ',')
        {
            throw new InputException(
                $"{Place(column, column.Doubtful)}: the mark in {cell} could separate decimals or thousands. Give --decimal-mark point or --decimal-mark comma."
            );
        }

        const string Note =
            "Commas in numbers were read as separating thousands. If they mark decimals, give --decimal-mark comma.";
        if (!readingNotes.Notes.Contains(Note))
            readingNotes.Notes.Add(Note);
        return false;
    }

    private void ReadAgainWithComma(NumberColumn column)
    {
        for (int position = column.Doubtful.First; position < table.Rows.Length; position++)
        {
            int row = table.Rows[position];
            if (
                !table.Grid.IsExact(row, column.Index)
                && !double.IsNaN(column.Values[position])
                && Numeral.Read(table.Grid[row, column.Index]) is { IsNumber: true } numeral
            )
            {
                column.Values[position] = numeral.WithComma;
            }
        }
    }

    // Such a number may be real, so it is kept, and mentioned only where it lies far below the rest.
    private void NoteSentinels(List<NumberColumn> columns)
    {
        foreach (NumberColumn column in columns)
        {
            foreach (
                double sentinel in (ReadOnlySpan<double>)[-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999]
            )
            {
                // As bits, the search is vectorised.
                if (
                    !MemoryMarshal.Cast<double, long>(column.Values).Contains(BitConverter.DoubleToInt64Bits(sentinel))
                    || Array.Exists(column.Values, value => value != sentinel && value < sentinel / 2)
                )
                {
                    continue;
                }

                readingNotes.Notes.Add(
                    FormattableString.Invariant(
                        $"In {table.Title(column.Index)}, {sentinel} was read as a number. If it means that there is no value, give --missing-markers={sentinel}."
                    )
                );
                return;
            }
        }
    }

    private string Cell(NumberColumn column, NumberColumn.Tally cells) =>
        ReadingNotes.Quote(table.Grid[table.Rows[cells.First], column.Index]);

    private string Spot(NumberColumn column, NumberColumn.Tally cells) =>
        $"{table.RowTitle(cells.First)}, {table.Title(column.Index)}";

    private string Place(NumberColumn column, NumberColumn.Tally cells) =>
        $"{table.Grid.Source}, {Spot(column, cells)}";
}
