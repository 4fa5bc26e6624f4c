using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>One way in which a grid may hold dated series. <see cref="LayoutChoice"/> lists the kinds.</summary>
internal abstract class Layout(Grid grid)
{
    public Grid Grid => grid;

    /// <summary>Where it finds the dates, as in "down column 'year'".</summary>
    public abstract string Description { get; }

    /// <summary>The option with which a user chooses it.</summary>
    public abstract string Option { get; }

    /// <summary>How many dates a series would have at regular steps. The right reading gives long series.</summary>
    public abstract int SeriesLength { get; }

    /// <summary>How plainly a heading says that these are the dates: 0 if none does.</summary>
    public virtual int Standing => 0;

    /// <summary>Whether each table of a stack needs a header.</summary>
    public virtual bool NeedsHeaderForEachTable => false;

    /// <summary>Whether another layout would give the same periods, or coarser ones, and so is no rival.</summary>
    public virtual bool Includes(Layout other) => false;

    /// <summary>Whether a row belongs to a table's body, and not to its titles, headers or notes.</summary>
    public abstract bool IsBody(int row);

    /// <summary>Whether a row outside the body heads the columns of the body's row that follows it.</summary>
    public abstract bool IsHeader(int row, int body);

    /// <summary>What a row of the body is about, without its values. No table has two rows with the same.</summary>
    public abstract string Subject(int row);

    /// <summary>The frequency of some of the body's rows, if the rows are dated.</summary>
    public virtual Frequency? FrequencyOf(IEnumerable<int> rows) => null;

    /// <summary>The table, with a row for each date.</summary>
    public abstract SourceTable Frame(ReadingNotes readingNotes);
}
