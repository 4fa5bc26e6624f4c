namespace Armar.Studies.Panels.Reading;

/// <summary>What the stages of reading have to tell the user.</summary>
internal sealed class ReadingNotes
{
    private const int MostListed = 5;
    private const int LongestQuotation = 60;

    private readonly HashSet<string> _described = [];

    /// <summary>What was left out or assumed; shown in every run.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>How the file was read; shown on request.</summary>
    public List<KeyValuePair<string, string>> Description { get; } = [];

    /// <summary>What has been said so far, to be continued for one of a file's tables.</summary>
    public ReadingNotes Copy()
    {
        var copy = new ReadingNotes();
        copy.Notes.AddRange(Notes);
        Description.ForEach(fact => copy.Describe(fact.Key, fact.Value));
        return copy;
    }

    /// <summary>Adds a fact, unless an earlier stage, which saw the file as the user does, has given it.</summary>
    public void Describe(string label, string value)
    {
        if (_described.Add(label))
            Description.Add(new(label, value));
    }

    /// <summary>Adds the notes on one part of a table, but for those that begin as an earlier one does.</summary>
    public void AddNew(ReadingNotes ofPart)
    {
        const int Opening = 24;
        foreach (string note in ofPart.Notes)
        {
            string opening = note[..Math.Min(note.Length, Opening)];
            if (!Notes.Exists(earlier => earlier.StartsWith(opening, StringComparison.Ordinal)))
                Notes.Add(note);
        }
    }

    /// <summary>Notes what happened to some items, if there are any.</summary>
    public void NoteAny(string what, IReadOnlyCollection<string> items)
    {
        if (items.Count > 0)
            Notes.Add($"{what}: {List(items)}.");
    }

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> items) =>
        string.Join(", ", items.Take(MostListed))
        + (items.Count > MostListed ? $" and {items.Count - MostListed} more" : "");

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A cell's text, short and safe to print on a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestQuotation ? $"{text[..LongestQuotation]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}
