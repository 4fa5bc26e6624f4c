using System.Globalization;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Reads a date that has separators or words in it. <see cref="NumericDates"/> reads the others.</summary>
internal sealed class DateText
{
    private const int Longest = 48;
    private const string Punctuation = " -/.,:'’_()[]*\u00A0–";

    private static readonly string[] RangeMarks = ["/", " - ", " – ", " to "];

    private readonly List<string> _numbers = [];
    private int _month;
    private Frequency? _unit;
    private char _firstMark;
    private TimeSpan _time;
    private TimeSpan? _offset;

    /// <summary>A moment as ISO 8601 has it, without its time if that is midnight.</summary>
    public static string Write(DateTime moment) =>
        moment.ToString(moment == moment.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Whether a cell is a date in some order of day, month and year.</summary>
    public static bool IsDate(ReadOnlySpan<char> cell) =>
        Split(cell) is { } text
        && (text.Read(DateOrder.DayFirst) ?? text.Read(DateOrder.MonthFirst) ?? text.Read(DateOrder.YearFirst))
            is not null;

    public static bool IsWholeYear(string cell) => Split(cell)?.Read(DateOrder.YearFirst)?.Stated == Frequency.Annual;

    /// <summary>The period of the year 2000 that a name such as "March", "Q1" or "M03" stands for, or null.</summary>
    public static WrittenDate? PeriodOfYear(string name) =>
        name.Length <= 20
        && name.Any(char.IsLetter)
        && Split($"2000 {name}")?.Read(DateOrder.YearFirst) is { } date
        && date.Stated is not (null or Frequency.Annual)
            ? date
            : null;

    /// <summary>The bare year that a cell such as "FY2008" or "2008 (p)" names; any other cell as it is.</summary>
    public static string WithoutDecoration(string cell) =>
        Split(cell) is { _numbers: [var year] } text && text.Read(DateOrder.YearFirst)?.Stated == Frequency.Annual
            ? year
            : cell;

    /// <summary>A cell's numbers and words, or null if it has something that no date has.</summary>
    public static DateText? Split(ReadOnlySpan<char> cell)
    {
        if (cell.Length is < 4 or > Longest || !char.IsLetterOrDigit(cell[0]) || NumericDates.IsBare(cell))
            return null;
        cell = Eras.Western(cell);
        if (StartOfRange(cell) is { } first)
            return first;
        var text = new DateText();
        if (ClockText.Find(cell) is > 0 and int clock)
        {
            if (!ClockText.TryRead(cell[clock..], out text._time, out text._offset))
                return null;
            cell = cell[..(clock - 1)];
        }

        while (!cell.IsEmpty)
        {
            int length = TokenLength(cell);
            if (!text.Add(cell[..length], isLast: !cell[length..].ContainsAnyInRange('0', '9')))
                return null;
            cell = cell[length..];
        }

        return text;
    }

    /// <summary>A cell's date in some order; or, if it is a bare number, in the form of its column's others.</summary>
    public static WrittenDate? Read(string cell, DateOrder order, Func<double, WrittenDate?> bareForm) =>
        NumericDates.IsBare(cell) ? bareForm(NumericDates.Value(cell)) : Split(cell)?.Read(order);

    public WrittenDate? Read(DateOrder order)
    {
        WrittenDate? date =
            _unit is { } unit ? CountedPeriod(unit)
            : _month > 0 ? WithMonthName(order)
            : _numbers.Count switch
            {
                1 when _numbers[0].Length == 8 => NumericDates.Packed(Value(0)),
                1 when IsFullYear(0) && _firstMark is not ('.' or ',') => new WrittenDate(
                    Value(0),
                    1,
                    1,
                    Frequency.Annual,
                    "year"
                ),
                2 => TwoNumbers(order),
                3 => ThreeNumbers(order),
                _ => null,
            };
        return date is null || (_time == default && _offset is null)
            ? date
            : date with
            {
                Time = _time,
                Offset = _offset,
            };
    }

    // pandas writes a week as 2019-12-30/2020-01-05. A period is dated by its first day.
    private static DateText? StartOfRange(ReadOnlySpan<char> cell)
    {
        const int ShortestDay = 8;
        foreach (string mark in cell.Length > 2 * ShortestDay ? RangeMarks : [])
        {
            int at = cell.IndexOf(mark);
            if (at < ShortestDay || cell[(at + mark.Length)..].Contains(mark, StringComparison.Ordinal))
                continue;
            if (IsDate(cell[..at]) && IsDate(cell[(at + mark.Length)..]))
                return Split(cell[..at]);
        }

        return null;
    }

    /// <summary>The length of the number, word or single mark that a text begins with.</summary>
    private static int TokenLength(ReadOnlySpan<char> text)
    {
        int length = 1;
        while (length < text.Length && AreAlike(text[0], text[length]))
            length++;
        return length;

        static bool AreAlike(char one, char other) =>
            char.IsAsciiDigit(one) ? char.IsAsciiDigit(other) : char.IsLetter(one) && char.IsLetter(other);
    }

    private bool Add(ReadOnlySpan<char> token, bool isLast) =>
        char.IsAsciiDigit(token[0]) ? AddNumber(token.ToString())
        : char.IsLetter(token[0]) ? AddWord(token.ToString().ToLowerInvariant(), isLast)
        : AddMark(token[0]);

    private bool AddNumber(string digits)
    {
        _numbers.Add(digits);
        return digits.Length is 1 or 2 or 4 or 8 && _numbers.Count <= 3;
    }

    private bool AddMark(char mark)
    {
        if (_firstMark == default)
            _firstMark = mark;
        return Punctuation.Contains(mark);
    }

    private bool AddWord(string word, bool isLast)
    {
        bool mayPrecedeYear = _numbers.Count == 0 || _firstMark == ' ';
        bool isDecoration = isLast ? DateWords.IsFlag(word) : mayPrecedeYear && DateWords.IsYearPrefix(word);
        if (isDecoration || DateWords.IsFiller(word))
            return true;
        if (_month % 3 == 1 && DateWords.Month(word) == _month + 2)
            return AddQuarter((_month + 2) / 3);
        if (_month > 0 || _unit is not null)
            return false;
        if (DateWords.RomanQuarter(word) is > 0 and int quarter)
            return AddQuarter(quarter);

        (_month, _unit) = (DateWords.Month(word), DateWords.Unit(word));
        return _month > 0 || _unit is not null;
    }

    /// <summary>A quarter that is written without its number, as IV or Oct-Dec.</summary>
    private bool AddQuarter(int quarter)
    {
        (_month, _unit) = (0, Frequency.Quarterly);
        return AddNumber(quarter.ToString(CultureInfo.InvariantCulture));
    }

    private WrittenDate? CountedPeriod(Frequency unit)
    {
        if (_numbers.Count != 2)
            return null;
        int year = _numbers[0].Length >= _numbers[1].Length ? 0 : 1,
            number = Value(1 - year);
        bool isShortQuarter =
            unit == Frequency.Quarterly
            && _numbers[year].Length == 2
            && _numbers[1 - year].Length == 1
            && _firstMark is not ('.' or ',');
        if (!IsFullYear(year) && !isShortQuarter)
            return null;
        return unit switch
        {
            Frequency.Weekly when number < 1 || number > ISOWeek.GetWeeksInYear(Value(year)) => null,
            Frequency.Weekly => WrittenDate.Of(
                ISOWeek.ToDateTime(Value(year), number, DayOfWeek.Monday),
                unit,
                "year and ISO week"
            ),
            _ when Publishers.IsBlsWholeYear(unit, _numbers[1 - year]) => new WrittenDate(
                Value(year),
                1,
                1,
                Frequency.Annual,
                "year"
            ),
            Frequency.Annual => null,
            _ => WrittenDate.Period(Value(year), unit, number, $"year and {Periods.Noun(unit)}"),
        };
    }

    private WrittenDate? WithMonthName(DateOrder order)
    {
        if (_numbers.Count == 1)
            return IsYear(0) ? WrittenDate.Period(Value(0), Frequency.Monthly, _month, "month name and year") : null;
        if (_numbers.Count != 2)
            return null;
        int year = IsFullYear(0) || (order == DateOrder.YearFirst && !IsFullYear(1)) ? 0 : 1;
        return
            IsYear(year)
            && WrittenDate.OnDay(Value(year), _month, Value(1 - year), "day, month name and year") is { } date
            ? date with
            {
                OrderMatters = !IsFullYear(year),
                HasMonthName = true,
            }
            : null;
    }

    private WrittenDate? TwoNumbers(DateOrder order)
    {
        // The World Bank heads its columns "2008 [YR2008]".
        if (IsFullYear(0) && _numbers[0] == _numbers[1])
            return new WrittenDate(Value(0), 1, 1, Frequency.Annual, "year");
        bool isFiscal =
            IsFullYear(0)
            && _firstMark is '-' or '/' or '–'
            && _numbers[1].Length > 1
            && (Value(1) == Value(0) + 1 || Value(1) == (Value(0) + 1) % 100);
        if (isFiscal && Value(1) is 0 or > 12)
            return new WrittenDate(Value(0), 1, 1, Frequency.Annual, WrittenDate.FiscalForm) { MayBeFiscalYear = true };
        bool isShort = _numbers[0].Length == 2 && _numbers[1].Length == 2 && _firstMark is '-' or '/';
        int year = IsFullYear(0) || (isShort && order == DateOrder.YearFirst) ? 0 : 1;
        if (_firstMark is '.' or ',' || !(isShort || IsFullYear(year)))
            return null;
        return
            WrittenDate.Period(Value(year), Frequency.Monthly, Value(1 - year), year == 0 ? "year-month" : "month-year")
                is { } date
            ? date with
            {
                OrderMatters = isShort,
                MayBeFiscalYear = isFiscal,
                MayBeQuarter = _firstMark == ':' || _numbers[1 - year].Length == 1,
            }
            : null;
    }

    private WrittenDate? ThreeNumbers(DateOrder order)
    {
        if (IsFullYear(0))
            return WrittenDate.OnDay(Value(0), Value(1), Value(2), "year-month-day");

        // 10:15:00 is a time of day, and not 15 October 2000.
        if (_firstMark == ':' && !IsFullYear(2))
            return null;
        WrittenDate? date = order switch
        {
            DateOrder.YearFirst => _numbers[0].Length == 2
                ? WrittenDate.OnDay(Value(0), Value(1), Value(2), "year-month-day")
                : null,
            _ when !IsYear(2) || _numbers[2].Length == 1 => null,
            DateOrder.MonthFirst => WrittenDate.OnDay(Value(2), Value(0), Value(1), "month-day-year"),
            _ => WrittenDate.OnDay(Value(2), Value(1), Value(0), "day-month-year"),
        };
        return date is null ? null : date with { OrderMatters = true };
    }

    private int Value(int index) => int.Parse(_numbers[index], CultureInfo.InvariantCulture);

    private bool IsFullYear(int index) => _numbers[index].Length == 4 && WrittenDate.IsYear(Value(index));

    private bool IsYear(int index) => _numbers[index].Length <= 2 || IsFullYear(index);
}
