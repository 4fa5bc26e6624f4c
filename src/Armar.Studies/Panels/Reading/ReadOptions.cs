using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Settles what a data file leaves open. An ordinary file needs none of these.</summary>
public sealed record ReadOptions
{
    /// <summary>The frequency of a file with one date, which is otherwise refused.</summary>
    internal Frequency? OfSingleDate { get; init; }

    /// <summary>The series that are asked for. They choose the frequency of a file that mixes several.</summary>
    public IReadOnlyList<string> Wanted { get; init; } = [];

    /// <summary>The sheet of a workbook, by name or by number from one.</summary>
    public string? Sheet { get; init; }

    /// <summary>One of several tables, by its number from one or by its title.</summary>
    public string? Table { get; init; }

    /// <summary>Whether the dates run down a column or across a row.</summary>
    public DatesRun DatesRun { get; init; }

    /// <summary>
    /// The zone whose calendar dates the rows, such as "Europe/Berlin". Times without one count as UTC.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>The column of dates, by name or number; several joined by commas ("year,month"); or "none".</summary>
    public string? DateColumn { get; init; }

    /// <summary>The columns that name the series of a long file, or "none" for a wide file.</summary>
    public IReadOnlyList<string> KeyColumns { get; init; } = [];

    /// <summary>The column that holds the numbers of a long file.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>Columns to leave out, by name or number.</summary>
    public IReadOnlyList<string> SkipColumns { get; init; } = [];

    /// <summary>Texts or numbers that mean "missing", besides the usual ones.</summary>
    public IReadOnlyList<string> MissingMarkers { get; init; } = [];

    /// <summary>What a cell that holds only a dash means.</summary>
    public Dash Dash { get; init; }

    /// <summary>How to read a date such as 01/02/03.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>How to read a number such as 1,234.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The encoding of a text file, such as "windows-1250".</summary>
    public string? Encoding { get; init; }

    /// <summary>What to do when a series has two different values for one date.</summary>
    public RepeatedDates RepeatedDates { get; init; }

    /// <summary>What to do when a period has no row.</summary>
    public MissingPeriods MissingPeriods { get; init; }

    /// <summary>What dates the releases of real-time data.</summary>
    public ReleaseDates ReleaseDates { get; init; }

    /// <summary>The columns of independent series that are surely not forecast.</summary>
    internal IReadOnlyList<string> NotTargets { get; init; } = [];

    /// <summary>The frequency to take the wanted series at, where the data has them at several.</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>Whether the caller goes on to read the file's other frequencies, so that none is left out.</summary>
    internal bool KeepsEveryFrequency { get; init; }

    /// <summary>Whether each series is to be a panel of its own, so that one without values is kept.</summary>
    internal bool AreIndependent { get; init; }

    /// <summary>How many cells of a file that is read in parts show its layout. Later parts are smaller.</summary>
    internal int SampleCells { get; init; } = 1 << 18;

    internal static bool IsNone(string? option) => "none".Equals(option?.Trim(), StringComparison.OrdinalIgnoreCase);

    internal bool Wants(string name)
    {
        foreach (string wanted in Wanted)
        {
            if (NameComparer.Matches(wanted.AsSpan().Trim(), name))
                return true;
        }

        return false;
    }
}

/// <summary>What a cell that holds only a dash means.</summary>
public enum Dash
{
    /// <summary>The value is not known.</summary>
    Missing,

    /// <summary>Exactly zero, as in many official tables.</summary>
    Zero,
}

/// <summary>Which part of a date comes first.</summary>
public enum DateOrder
{
    /// <summary>It follows from the column as a whole.</summary>
    Auto,

    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day.</summary>
    YearFirst,
}

/// <summary>The mark between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>It follows from the file as a whole.</summary>
    Auto,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>What to do when a series has two different values for one date.</summary>
public enum RepeatedDates
{
    /// <summary>Stop, and name the rows.</summary>
    Refuse,

    /// <summary>Keep the one that comes first in the file.</summary>
    First,

    /// <summary>Keep the one that comes last in the file.</summary>
    Last,

    /// <summary>Take their mean.</summary>
    Mean,
}

/// <summary>What to do when a period has no row.</summary>
public enum MissingPeriods
{
    /// <summary>Stop, and name the period.</summary>
    Refuse,

    /// <summary>Add the period, with every value missing.</summary>
    Blank,

    /// <summary>Treat the rows on either side as neighbours.</summary>
    Skip,

    /// <summary>Add the period with zeros, as for sales that are recorded only when there are some.</summary>
    Zero,
}

/// <summary>What dates the releases of real-time data.</summary>
public enum ReleaseDates
{
    /// <summary>The name of each file or column, where all have a date.</summary>
    Names,

    /// <summary>The latest period in each file. A column is never a release.</summary>
    Contents,
}
