using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>The usual layout: each row has its date in one column, or in several together.</summary>
internal class DatesDown(DateSearch search, DateColumns dates, ReadOptions options) : Layout(search.Grid)
{
    public override string Description => $"down column {Named()}";

    public override string Option => $"--date-column {string.Join(',', dates.Indexes.Select(Grid.ColumnNumber))}";

    public override int SeriesLength => field > 0 ? field : field = MeasureSeries();

    public override int Standing =>
        search.Columns.First(column => column.Index == dates.Indexes[0]).Part switch
        {
            _ when dates.Indexes.Length > 1 => 2,
            DatePart.None => 0,
            DatePart.Year => HasRowForEachKey() ? 0 : 1,
            _ => 2,
        };

    protected ReadOptions Options => options;

    private DateColumns Dates => dates;

    /// <summary>The columns that may tell the series of a long table apart.</summary>
    private int[] Keys => field ??= [.. search.Columns.Where(MayBeKey).Select(column => column.Index)];

    public static IEnumerable<Layout> Propose(DateSearch search, ReadOptions options)
    {
        if (options.DatesRun == DatesRun.Across || ReadOptions.IsNone(options.DateColumn))
            return [];
        List<DateColumns> candidates = options.DateColumn is { } named ? [search.Named(named)] : search.Candidates();
        return candidates.ConvertAll(dates => new DatesDown(search, dates, options));
    }

    public override bool Includes(Layout other) =>
        other is DatesDown down
        && (Headings.IsEnd(Headings.Key(down.Dates.Heading)) || dates.Sample.Includes(down.Dates.Sample));

    public override bool IsBody(int row)
    {
        // Most rows are told without parsing their dates.
        ReadOnlySpan<char> date = Grid[row, dates.Indexes[0]];
        bool isPlainlyData = date is [>= '0' and <= '9', _, _, _, ..] && Grid.HasNumber(row, Grid.WidthOf(row) - 1);
        return isPlainlyData || (dates.Dates(row) && (dates.Indexes.Length == 1 || Grid.Filled(row) > 1));
    }

    public override bool IsHeader(int row, int body)
    {
        int[] valued = [.. Values().Where(column => Grid.HasNumber(body, column))];
        bool isUndated = !Grid[row, dates.Indexes[0]].ContainsAnyInRange('0', '9');
        bool standsApart = Grid.FollowsEmptyRow(row) || (row > 0 && !IsBody(row - 1));
        int named = valued.Count(column => Grid.HasText(row, column));
        return isUndated && 2 * named > valued.Length && (Grid.Filled(row) > 1 || standsApart);
    }

    public override string Subject(int row) => $"{dates.Text(row)}\n{Key(row)}";

    public override Frequency? FrequencyOf(IEnumerable<int> rows) =>
        DateSample.Of([.. rows.Take(12).Select(dates.Text)]) is { Distinct: >= 3 } sample ? sample.Frequency : null;

    public override SourceTable Frame(ReadingNotes readingNotes)
    {
        SourceTable table = TableFrame.Of(search, dates, options, readingNotes);
        foreach (ColumnSample column in options.DateColumn is null ? search.Columns : [])
        {
            if (column.HoldsDates && !column.IsRemark && dates.Indexes is [int chosen] && column.Index != chosen)
                RefuseIfItDatesOthers(column.Index, chosen);
        }

        return table;
    }

    private string Named() =>
        dates.Heading is { Length: > 0 } heading
            ? ReadingNotes.Quote(heading)
            : $"{Grid.ColumnNumber(dates.Indexes[0])}";

    private IEnumerable<int> Values() => search.Columns.Select(column => column.Index).Except(dates.Indexes);

    private bool HasValue(int row) => Values().Any(column => Grid.HasNumber(row, column));

    private string Key(int row) => string.Join('\n', Keys.Select(column => Grid.Text(row, column)));

    private bool MayBeKey(ColumnSample column)
    {
        if (dates.Indexes.Contains(column.Index) || column.HoldsDates || column.IsRemark)
            return false;
        int[] rows = GridSearch.Sample(0, Grid.Height);
        bool holdsText = 2 * rows.Count(row => Grid.HasText(row, column.Index)) > rows.Length;
        bool holdsCodes = column.Index < dates.Indexes[0] && column.HoldsWholeNumbersUpTo(int.MaxValue);
        return holdsText || holdsCodes || Headings.IsKey(Headings.Key(Grid[0, column.Index]));
    }

    // With a row for each country, a year is more likely a fact about it.
    private bool HasRowForEachKey()
    {
        int[] rows = Array.FindAll(GridSearch.Sample(0, Grid.Height), IsBody);
        return Keys.Length > 0 && Keys[0] < dates.Indexes[0] && rows.DistinctBy(Key).Count() == rows.Length;
    }

    private int MeasureSeries()
    {
        int[] rows = [.. Enumerable.Range(0, Grid.Height).Where(row => IsBody(row) && HasValue(row))];
        string[] distinct = [.. rows.Select(dates.Text).Distinct()];
        int regular = DateSample.Of(distinct).Regular;
        bool isWide = 10L * rows.Length <= 11L * distinct.Length;
        if (isWide)
            return Math.Max(1, regular);
        int datesPerKey = rows.Select(Subject).Distinct().Count() / rows.Select(Key).Distinct().Count();
        return Math.Max(1, Math.Min(regular, datesPerKey));
    }

    // Dates in the middle of the values may be those of the series to their right, which would then be shifted.
    private void RefuseIfItDatesOthers(int rival, int chosen)
    {
        (int left, int right) = (Math.Min(rival, chosen), Math.Max(rival, chosen));
        bool hasValuesBetween = search.Columns.Any(one => one.Index > left && one.Index < right && one.HoldsNumbers);
        bool hasValuesAfter = search.Columns.Any(one => one.Index > right && one.HoldsNumbers);
        DateSample others = new DateColumns(Grid, [rival], [DatePart.Whole]).Sample;
        if (!hasValuesBetween || !hasValuesAfter || dates.Sample.Includes(others))
            return;
        string asTables = others.Distinct == others.Count ? "give --table 1 or 2" : "put an empty column between them";
        throw new InputException(
            $"{Grid.Source}: columns {Grid.ColumnNumber(left)} and {Grid.ColumnNumber(right)} hold different dates. "
                + $"If one of them dates every series, name it, as in {Option}. If they begin two tables, {asTables}."
        );
    }
}
