using System.Globalization;
using System.Runtime.InteropServices;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Reads a table's cells as numbers, and settles the decimal mark from the file as a whole.</summary>
internal sealed class NumberReader(SourceTable table, ReadOptions options, ReadingNotes readingNotes)
{
    private readonly string[] _markers = [.. options.MissingMarkers.Select(marker => marker.Trim())];
    private readonly double[] _numericMarkers =
    [
        .. options.MissingMarkers.Select(marker => Numeral.Exact(marker)).Where(double.IsFinite),
    ];

    /// <summary>Every column as far as it can be read. <see cref="Settle"/> must follow for the series.</summary>
    public List<NumberColumn> Scan()
    {
        var columns = new List<NumberColumn>();
        foreach (int index in table.Columns)
            columns.Add(new NumberColumn(index, table.Rows.Length));
        List<NumberColumn> written = columns.FindAll(column => !TryReadStored(column));
        for (int position = 0; position < table.Rows.Length && written.Count > 0; position++)
            ReadRow(written, position);
        return columns.ConvertAll(column =>
            column.Scaled.Count > 0 && column.Texts.Count > 0 ? Rescan(column) : column
        );
    }

    /// <summary>Refuses what is not a number, and reads the doubtful cells with the right decimal mark.</summary>
    public void Settle(List<NumberColumn> columns)
    {
        bool points = columns.Exists(column => column.Points.Count > 0);
        bool commas = columns.Exists(column => column.Commas.Count > 0);
        bool anyComma = commas;
        foreach (NumberColumn column in columns)
        {
            RefuseText(column, isAlone: columns.Count == 1);
            if (column.Points.Count > 0 && column.Commas.Count > 0)
                RefuseBothMarks(column);
            if (column.Doubtful.Count > 0 && column.Points.Count == 0 && UsesComma(column, points, commas))
            {
                anyComma = true;
                ReadAgainWithComma(column);
            }
        }

        string comma = points ? "point or comma, by column" : "comma";
        readingNotes.Describe("decimal mark", anyComma ? comma : "point");
        NoteSpellings(columns);
        NoteSentinels(columns);
    }

    private void NoteSpellings(List<NumberColumn> columns)
    {
        if (options.Dash == Dash.Missing && columns.Find(column => column.Dashes.Count > 0) is { } dashed)
        {
            readingNotes.Notes.Add(
                $"A lone dash was read as missing, as in {Spot(dashed, dashed.Dashes)}. "
                    + "If it means zero, give --dash zero."
            );
        }
        if (columns.Find(column => column.Flags.Count > 0) is { } flagged)
            readingNotes.Notes.Add($"Flags after numbers were ignored, such as {Example(flagged, flagged.Flags)}.");
        if (columns.Find(column => column.Scaled.Count > 0) is { } scaled)
        {
            readingNotes.Notes.Add(
                "K, M, B and T after a number were read as thousands, millions, billions and trillions, "
                    + $"as for {Example(scaled, scaled.Scaled)}."
            );
        }
    }

    private NumberColumn Rescan(NumberColumn scanned)
    {
        var column = new NumberColumn(scanned.Index, table.Rows.Length) { HasScaledNumbers = true };
        for (int position = 0; position < table.Rows.Length; position++)
            column.Values[position] = Read(column, position);
        return column;
    }

    private bool TryReadStored(NumberColumn column)
    {
        if (_markers.Length > 0 || !table.Grid.TryStoredNumbers(table.Rows, column.Index, column.Values))
            return false;
        int numbers = 0;
        foreach (double value in column.Values)
            numbers += double.IsNaN(value) ? 0 : 1;
        column.Numbers = numbers;
        return true;
    }

    private void ReadRow(List<NumberColumn> columns, int position)
    {
        foreach (NumberColumn column in columns)
            column.Values[position] = Read(column, position);
    }

    private double Read(NumberColumn column, int position)
    {
        int row = table.Rows[position];
        if (table.Grid.StoredNumber(row, column.Index) is { } stored)
        {
            if (Array.IndexOf(_numericMarkers, stored) >= 0)
                return double.NaN;
            column.Numbers++;
            return stored;
        }

        ReadOnlySpan<char> cell = table.Grid[row, column.Index];
        if (cell.IsEmpty || (_markers.Length > 0 && IsNamedMarker(cell)))
            return double.NaN;

        Numeral numeral = Numeral.Read(cell);
        if (column.HasScaledNumbers && !numeral.IsNumber)
            numeral = Numeral.Scaled(cell);
        double point = numeral.WithPoint;
        double comma = numeral.WithComma;
        if (options.DecimalMark != DecimalMark.Auto)
            point = comma = options.DecimalMark == DecimalMark.Point ? point : comma;
        if (double.IsNaN(point) && double.IsNaN(comma))
            return ReadWord(column, position, cell);

        column.Numbers++;
        if (numeral.Flagged)
            column.Flags.Add(position);
        if (numeral.IsScaled)
            column.Scaled.Add(position);
        if (double.IsNaN(comma))
            column.Points.Add(position);
        else if (double.IsNaN(point))
            column.Commas.Add(position);
        else if (point != comma)
            column.Doubtful.Add(position);
        return double.IsNaN(point) ? comma : point;
    }

    // The marker -999 also stands for -999.00.
    private bool IsNamedMarker(ReadOnlySpan<char> cell) =>
        MissingMarkers.IsAmong(cell, _markers) || Array.IndexOf(_numericMarkers, Numeral.Exact(cell)) >= 0;

    private double ReadWord(NumberColumn column, int position, ReadOnlySpan<char> cell)
    {
        // pandas and R write a flag in words, where their Parquet files have a number.
        if (options.AreIndependent && bool.TryParse(cell, out bool flag))
        {
            column.Numbers++;
            return flag ? 1 : 0;
        }

        if (MissingMarkers.IsDash(cell))
        {
            column.Dashes.Add(position);
            return options.Dash == Dash.Zero ? 0 : double.NaN;
        }

        if (!MissingMarkers.IsUsual(cell))
            column.Texts.Add(position);
        return double.NaN;
    }

    private void RefuseText(NumberColumn column, bool isAlone)
    {
        if (column.Texts.Count == 0)
            return;
        string cell = Cell(column, column.Texts);
        string mark =
            options.DecimalMark == DecimalMark.Auto
                ? ""
                : $" with --decimal-mark {options.DecimalMark.ToString().ToLowerInvariant()}";

        string name = table.Names[column.Index];
        bool isNeeded =
            isAlone || options.Wants(name) || (options.AreIndependent && Headings.IsValue(Headings.Key(name)));

        // The option names a file's columns, and those of a table with dates across are not its series.
        string skipping =
            isNeeded || table.Grid.IsTransposed
                ? ""
                : $", or leave the column out with --skip-columns {table.Grid.ColumnNumber(column.Index)}";
        throw new InputException(
            $"{Place(column, column.Texts)}: {cell} is not a number{mark}. Correct it, give --missing-markers {cell} "
                + $"if it means that there is no value{skipping}."
        );
    }

    private void RefuseBothMarks(NumberColumn column)
    {
        var (rare, usual) =
            column.Commas.Count <= column.Points.Count
                ? (column.Commas, column.Points)
                : (column.Points, column.Commas);
        throw new InputException(
            $"{Place(column, rare)}: {Cell(column, rare)} has another decimal mark than {Example(column, usual)}. "
                + "Write both the same way."
        );
    }

    private bool UsesComma(NumberColumn column, bool pointsElsewhere, bool commasElsewhere)
    {
        if (column.Commas.Count > 0 || pointsElsewhere != commasElsewhere)
            return commasElsewhere;

        // Nothing decides. A point is a decimal mark unless semicolons hint at a locale that groups with it.
        string cell = Cell(column, column.Doubtful);
        bool hasPoint = table.Grid[table.Rows[column.Doubtful.First], column.Index].Contains('.');
        if (!pointsElsewhere && hasPoint && table.Grid.Separator != ';')
            return false;
        if (pointsElsewhere || table.Grid.Separator != ',')
        {
            throw new InputException(
                $"{Place(column, column.Doubtful)}: the mark in {cell} could separate decimals or thousands. "
                    + "Give --decimal-mark point or --decimal-mark comma."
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
                table.Grid.StoredNumber(row, column.Index) is null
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
        var found = new List<string>();
        NumberColumn? first = null;
        foreach (double sentinel in (ReadOnlySpan<double>)[-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999])
        {
            if (columns.Find(column => StandsOut(sentinel, column.Values)) is not { } holder)
                continue;
            first ??= holder;
            found.Add(sentinel.ToString(CultureInfo.InvariantCulture));
        }

        if (first is not null)
        {
            readingNotes.Notes.Add(
                $"In {table.Title(first.Index)}, {found[0]} was read as a number. "
                    + $"If it means that there is no value, give --missing-markers={string.Join(',', found)}."
            );
        }
    }

    // As bits, the search is vectorised.
    private static bool StandsOut(double sentinel, double[] values) =>
        MemoryMarshal.Cast<double, long>(values).Contains(BitConverter.DoubleToInt64Bits(sentinel))
        && !Array.Exists(values, value => value != sentinel && value < sentinel / 2);

    private string Example(NumberColumn column, NumberColumn.Tally cells) =>
        $"{Cell(column, cells)} in {Spot(column, cells)}";

    private string Cell(NumberColumn column, NumberColumn.Tally cells) =>
        ReadingNotes.Quote(table.Grid[table.Rows[cells.First], column.Index]);

    private string Spot(NumberColumn column, NumberColumn.Tally cells) =>
        $"{table.RowTitle(cells.First)}, {table.Title(column.Index)}";

    private string Place(NumberColumn column, NumberColumn.Tally cells) =>
        $"{table.Grid.Source}, {Spot(column, cells)}";
}
