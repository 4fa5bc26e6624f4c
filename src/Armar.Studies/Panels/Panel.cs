namespace Armar.Studies.Panels;

/// <summary>Time series that share their dates.</summary>
public sealed class Panel
{
    internal Panel(Timeline timeline, IReadOnlyList<Series> series, IReadOnlyList<string>? notes = null) =>
        (Timeline, Series, Notes, Names) = (timeline, series, notes ?? [], [.. series.Select(s => s.Name)]);

    /// <summary>How far apart the rows are.</summary>
    public Frequency Frequency => Timeline.Frequency;

    /// <summary>The number of periods.</summary>
    public int Length => Timeline.Length;

    /// <summary>The series' names, in the file's order.</summary>
    public IReadOnlyList<string> Names { get; }

    internal Timeline Timeline { get; }

    internal IReadOnlyList<Series> Series { get; }

    /// <summary>What the reader left out or assumed, in sentences for the user.</summary>
    internal IReadOnlyList<string> Notes { get; }

    /// <summary>The series that a user means by a name, in any letter case. An exact match comes first.</summary>
    /// <exception cref="InputException">There is none; the message begins with the place given.</exception>
    internal int IndexOf(string name, string place)
    {
        string[] names = [.. Names];
        int index = Array.IndexOf(names, name);
        if (index < 0)
            index = Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? index : throw new InputException($"{place}: the data has no series '{name}'. {Spelling.Advice(name, names)}");
    }
}
