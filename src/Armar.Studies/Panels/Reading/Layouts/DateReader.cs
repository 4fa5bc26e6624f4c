using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Reads a table's dates. The order of day and month, and the centuries, follow from them all.</summary>
internal sealed class DateReader
{
    private readonly SourceTable _table;
    private readonly ReadingNotes _readingNotes;

    private readonly DateColumns _columns;

    /// <summary>Which text each row has. A long file repeats each date many times, and it is parsed once.</summary>
    private readonly int[] _textOfRow;

    /// <summary>The first position that has each text.</summary>
    private readonly int[] _firsts;

    private DateReader(SourceTable table, DateColumns columns, ReadingNotes readingNotes)
    {
        (_table, _columns, _readingNotes) = (table, columns, readingNotes);

        // Two-digit years a century apart look alike, so each row of a wide file is parsed.
        Grouping texts =
            !table.HasLabels ? new Grouping([.. Enumerable.Range(0, table.Rows.Length)], table.Rows.Length)
            : columns.Indexes is [int only] ? table.Grid.Group(table.Rows, only)
            : Grouping.Of(table.Rows.Length, position => columns.Text(table.Rows[position]));
        (_textOfRow, _firsts) = (texts.Ids, texts.Firsts());
    }

    private IEnumerable<string> Texts => Enumerable.Range(0, _firsts.Length).Select(Text);

    public static Stamps Read(SourceTable table, DateOrder order, ReadingNotes readingNotes, string? zone = null)
    {
        if (table.Dates is not { } columns)
        {
            if (table.Rows.Length > Limits.UndatedRows)
            {
                throw new InputException(
                    $"{table.Grid.Source}: the table has more than the limit of {Limits.UndatedRows / 1_000_000} "
                        + "million rows "
                        + "without dates. Keep only those that you need. "
                        + Limits.Independent
                );
            }
            readingNotes.Describe("dates", "none");
            readingNotes.Notes.Add(
                table.Grid.IsTransposed
                    ? "Each row was read as a series without dates, running from oldest to newest."
                    : "The rows have no dates, and were taken to run from oldest to newest."
            );
            return Stamps.Undated(Enumerable.Range(0, table.Rows.Length));
        }

        readingNotes.Describe("date column", string.Join(" and ", columns.Indexes.Select(table.Title)));
        if (Stored(table, columns, zone, readingNotes) is { } stored)
            return stored;
        var reader = new DateReader(table, columns, readingNotes);
        return columns.CountsSteps
            ? reader.Steps()
            : reader.Dates(columns.Indexes.Length > 1 && columns.StartsWithYear ? DateOrder.YearFirst : order, zone);
    }

    /// <summary>The dates that a typed file stores as such. Null if it does not, or if one has to be refused.</summary>
    private static Stamps? Stored(SourceTable table, DateColumns columns, string? zone, ReadingNotes readingNotes)
    {
        if (table.Grid is not TypedTable typed || columns is not { Indexes: [int only], CountsSteps: false })
            return null;
        if (typed.Column(only) is not MomentColumn moments || table.Rows is [] or [0, ..])
            return null;
        long[] ticks = new long[table.Rows.Length];
        for (int position = 0; position < ticks.Length; position++)
        {
            int index = typed.IndexOf(table.Rows[position]);
            if (moments.IsMissing(index) || !WrittenDate.IsYear(moments[index].Year))
                return null;
            ticks[position] = moments.Local(index).Ticks;
        }

        readingNotes.Describe(
            "date form",
            moments.Stated is { } period ? $"stored as {Periods.Noun(period)}s" : "year-month-day"
        );
        new TimeZones(ticks, position => moments.Offset(typed.IndexOf(table.Rows[position])), readingNotes).Settle(
            zone
        );
        return new Stamps(ticks, [.. Enumerable.Repeat(moments.Stated, ticks.Length)]);
    }

    private string Text(int text) => _columns.Text(_table.Rows[_firsts[text]]);

    private Stamps Steps()
    {
        _readingNotes.Describe("date form", "period numbers");
        _readingNotes.Notes.Add(
            $"The rows have no dates, and were put in the order of {_table.Title(_columns.Indexes[0])}."
        );
        double[] steps = [.. Texts.Select(NumericDates.Value)];
        int bad = Array.FindIndex(steps, step => !double.IsInteger(step) || step is < 0 or > Limits.UndatedRows);
        return bad < 0
            ? Stamps.Undated(_textOfRow.Select(text => (int)steps[text]))
            : throw NotADate(bad, DateOrder.Auto);
    }

    private Stamps Dates(DateOrder order, string? zone)
    {
        Reading reading = Choose(order);
        WrittenDate[] dates = reading.Dates;
        long[] ticks = reading.Ticks;
        if (FiscalOrder.FirstOutOfPlace(dates, ticks) is >= 0 and int misplaced)
        {
            throw new InputException(
                $"{Place(misplaced)}: {ReadingNotes.Quote(Text(misplaced))} follows "
                    + $"{ReadingNotes.Quote(Text(misplaced - 1))}, so the years seem to be fiscal ones. Give each "
                    + "date its calendar year, or if it has that already, sort the dates."
            );
        }

        _readingNotes.Describe("date form", string.Join("; ", dates.Select(date => date.Form).Distinct()));
        if (Array.Exists(dates, date => date.Year < 100))
            _readingNotes.Notes.Add($"Two-digit years were read as {Years(ticks)}.");
        if (Array.Exists(dates, date => date.Form == NumericDates.SerialForm))
            _readingNotes.Notes.Add($"The dates were read as Excel serial numbers, from {Years(ticks)}.");
        var zones = new TimeZones(ticks, at => dates[at].Offset, _readingNotes)
        {
            AreUnixTimes = Array.TrueForAll(dates, date => date.Form == NumericDates.UnixForm),
            HasEndsOfDays = Array.Exists(dates, date => date.Time != TimeSpan.Zero),
        };
        zones.Settle(zone);

        var stamps = new Stamps(new long[_textOfRow.Length], new Frequency?[_textOfRow.Length]);
        for (int position = 0; position < _textOfRow.Length; position++)
        {
            stamps.Ticks[position] = ticks[_textOfRow[position]];
            stamps.Stated[position] = dates[_textOfRow[position]].Stated;
        }

        return stamps;

        static string Years(long[] ticks) => $"{new DateTime(ticks.Min()).Year} to {new DateTime(ticks.Max()).Year}";
    }

    private Reading Choose(DateOrder given)
    {
        Func<double, WrittenDate?> bareForm = NumericDates.FormAmong(Texts);
        var readings = new List<Reading>();
        WrittenDate?[]? nearest = null;
        for (DateOrder order = DateOrder.DayFirst; order <= DateOrder.YearFirst; order++)
        {
            if (given != DateOrder.Auto && order != given)
                continue;
            (WrittenDate?[] dates, long[] times) = Parse(order, bareForm);
            if (Array.TrueForAll(dates, date => date is not null))
                readings.Add(new Reading(order, AsLongerPeriodsIfSo(dates!), times));
            else if (nearest is null || dates.Count(date => date is null) < nearest.Count(date => date is null))
                nearest = dates;
            if (readings.Count > 0 && !Array.Exists(readings[0].Dates, date => date.OrderMatters))
                break;
        }

        return readings.Count switch
        {
            0 => throw NotADate(Array.IndexOf(nearest!, null), given),
            1 => readings[0],
            _ => MostRegular(readings),
        };
    }

    /// <summary>Each text's day and its time of day. To save memory, neighbours on one day share its object.</summary>
    private (WrittenDate?[] Days, long[] Times) Parse(DateOrder order, Func<double, WrittenDate?> bareForm)
    {
        var days = new WrittenDate?[_firsts.Length];
        long[] times = new long[days.Length];
        for (int at = 0; at < days.Length; at++)
        {
            string text = Text(at);
            if (DateText.Read(text, order, bareForm) is not { } date)
                continue;
            times[at] = date.Time.Ticks % TimeSpan.TicksPerDay;
            WrittenDate day = times[at] == 0 ? date : date with { Time = TimeSpan.FromDays(date.Time.Days) };
            days[at] = at > 0 && day == days[at - 1] ? days[at - 1] : day;
        }

        return (days, times);
    }

    private static WrittenDate[] AsLongerPeriodsIfSo(WrittenDate[] dates)
    {
        if (dates.Length > 1 && Array.TrueForAll(dates, date => date.MayBeFiscalYear))
        {
            return Array.ConvertAll(dates, date => new WrittenDate(
                date.Year,
                1,
                1,
                Frequency.Annual,
                WrittenDate.FiscalForm
            ));
        }
        bool areQuarters =
            Array.TrueForAll(dates, date => date.MayBeQuarter && date.Month <= 4)
            && Array.Exists(dates, date => date.Year != dates[0].Year);
        return areQuarters
            ? Array.ConvertAll(dates, date =>
                WrittenDate.Period(date.Year, Frequency.Quarterly, date.Month, "year and quarter")!
            )
            : dates;
    }

    // Read the wrong way round, the first of each month becomes twelve days of January and a gap of a year.
    private Reading MostRegular(List<Reading> readings)
    {
        Reading best = readings[0];
        foreach (Reading reading in readings)
            best = reading.Faults < best.Faults ? reading : best;
        foreach (Reading rival in readings)
        {
            bool isFarFetched =
                rival.Order == DateOrder.YearFirst && (rival.Dates[0].HasMonthName || rival.Faults > best.Faults);
            bool isClose = rival != best && !isFarFetched && rival.Faults < 10 + (4L * best.Faults);
            if (isClose && best.FirstDifference(rival) is >= 0 and int text)
            {
                throw new InputException(
                    $"{Place(text)}: {ReadingNotes.Quote(Text(text))} could be {Day(best.Ticks[text])} "
                        + $"or {Day(rival.Ticks[text])}, and the other dates do not decide. "
                        + $"Give --date-order {Flag(best.Order)} or --date-order {Flag(rival.Order)}."
                );
            }
        }

        return best;

        static string Day(long ticks) => FormattableString.Invariant($"{new DateTime(ticks):d MMMM yyyy}");
    }

    /// <summary>The error for a cell that is empty, or no date in any order of day and month.</summary>
    public static InputException NoDate(string place, ReadOnlySpan<char> text) =>
        new(
            text.IsEmpty
                ? $"{place}: the date is missing. Fill it in, or remove the row."
                : $"{place}: {ReadingNotes.Quote(text)} is not a date. Correct it or remove the row, or name other "
                    + "dates with --date-column."
        );

    private InputException NotADate(int text, DateOrder given)
    {
        if (!DateText.IsDate(Text(text)))
            return NoDate(Place(text), Text(text));
        string fault =
            given == DateOrder.Auto
                ? "has its day and month in another order than the other dates. Write them all the same way."
                : $"is not a date with --date-order {Flag(given)}. Correct the date or the option.";
        return new InputException($"{Place(text)}: {ReadingNotes.Quote(Text(text))} {fault}");
    }

    private string Place(int text) => _table.Place(_firsts[text], _columns.Indexes[0]);

    private static string Flag(DateOrder order) =>
        order.ToString().ToLowerInvariant().Replace("first", "-first", StringComparison.Ordinal);

    /// <summary>The column as one order of day, month and year reads it.</summary>
    private sealed class Reading
    {
        private int _faults = -1;

        public Reading(DateOrder order, WrittenDate[] dates, long[] times)
        {
            (Order, Dates, Ticks) = (order, dates, times);
            int[] years = Centuries.FullYears(dates);
            for (int at = 0; at < dates.Length; at++)
                Ticks[at] += dates[at].In(years[at]).Ticks;
        }

        public DateOrder Order { get; }

        public WrittenDate[] Dates { get; }

        public long[] Ticks { get; }

        public int Faults => _faults >= 0 ? _faults : _faults = Spacing.Faults(Spacing.SortedDistinct(Ticks));

        /// <summary>The first date that the other reading puts into another period, or -1.</summary>
        public int FirstDifference(Reading other)
        {
            long[] sorted = Spacing.SortedDistinct(Ticks);
            var scale = PeriodScale.For(sorted.Length > 1 ? Spacing.Of(sorted) : Frequency.Daily, sorted);
            return Enumerable
                .Range(0, Ticks.Length)
                .FirstOrDefault(at => scale.Number(Ticks[at]) != scale.Number(other.Ticks[at]), -1);
        }
    }
}
