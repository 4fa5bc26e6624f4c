using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Numbers the distinct dates of a long table as its rows come. They are parsed at the end, so that all of them have a
/// say in the order of day and month, the century and the time zone.
/// </summary>
internal sealed class DateCodes(string source)
{
    private readonly Codebook _texts = new();

    /// <summary>Each text in one row, with the number of the row that first had it.</summary>
    private readonly TextGrid _distinct = new(source);

    private readonly List<int> _placeOfCode = [];
    private string _heading = "";
    private bool _isInPieces;
    private bool _startsWithYear;

    /// <summary>Each row's place among the distinct dates.</summary>
    public int[] Encode(SourceTable table, DateColumns dates)
    {
        _heading = table.Names[dates.Indexes[0]];
        (_isInPieces, _startsWithYear) = (dates.Indexes.Length > 1, dates.StartsWithYear);
        int[] codes = new int[table.Rows.Length];
        if (_isInPieces)
            codes = Array.ConvertAll(table.Rows, row => _texts.Code(dates.Text(row)));
        else
            table.Grid.Encode(table.Rows, dates.Indexes[0], _texts, codes);

        for (int position = 0; position < codes.Length; position++)
        {
            if (codes[position] == Codebook.Empty)
                throw DateReader.NoDate(table.Place(position, dates.Indexes[0]), "");
            while (_placeOfCode.Count <= codes[position])
                _placeOfCode.Add(-1);
            if (_placeOfCode[codes[position]] < 0)
                AddDistinct(codes[position], table, position, dates.Indexes[0]);
            codes[position] = _placeOfCode[codes[position]];
        }

        return codes;
    }

    public Stamps Read(ReadOptions options, ReadingNotes readingNotes)
    {
        var dates = new DateColumns(_distinct, [0], [DatePart.Whole]) { CountsSteps = CountSteps() };
        var table = new SourceTable(_distinct, dates, [.. Enumerable.Range(0, _distinct.Height)], [], [_heading]);
        DateOrder order = _isInPieces && _startsWithYear ? DateOrder.YearFirst : options.DateOrder;
        return DateReader.Read(table, order, readingNotes, options.TimeZone);
    }

    // Small numbers pass for Excel's serial numbers of days long ago.
    private static bool IsDate(WrittenDate? date) =>
        date is not null && (date.Form != NumericDates.SerialForm || date.Year >= Publishers.FirstYearPastStataPeriods);

    private void AddDistinct(int code, SourceTable table, int position, int column)
    {
        ReadOnlySpan<char> text = _texts[code];
        if (!NumericDates.IsBare(text) && !DateText.IsDate(text))
            throw DateReader.NoDate(table.Place(position, column), text);
        _placeOfCode[code] = _distinct.Height;
        _distinct.Add(text);
        _distinct.EndRow(table.Grid.NumberOf(table.Rows[position]));
    }

    /// <summary>Whether the texts are whole numbers that are not all years or dates such as 20080131.</summary>
    private bool CountSteps()
    {
        List<string> texts = [.. Enumerable.Range(0, _distinct.Height).Select(row => _distinct.Text(row, 0))];
        return Headings.Part(Headings.Key(_heading)) != DatePart.Year
            && texts.TrueForAll(text =>
                NumericDates.IsBare(text)
                && double.IsInteger(NumericDates.Value(text))
                && NumericDates.Value(text) <= Limits.UndatedRows
            )
            && (
                texts.Exists(text => NumericDates.Value(text) < WrittenDate.FirstYear)
                || !NumericDates.Read(texts).All(IsDate)
            );
    }
}
