using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// The journals of a folder's earlier studies, kept until the larger study that replaced them has finished.
/// </summary>
internal static class SupersededJournals
{
    /// <summary>The latest first.</summary>
    public static string[] In(string folder) =>
        [.. Directory.GetFiles(folder, "superseded-???.sqlite").OrderDescending(StringComparer.Ordinal)];

    /// <summary>The journal must be closed.</summary>
    public static void Add(string folder)
    {
        string superseded = Path.Combine(folder, $"superseded-{In(folder).Length + 1:000}.sqlite");

        // A reader elsewhere keeps a log beside the journal, which a new journal must not take for its own.
        foreach (string suffix in (string[])["-wal", "-shm", ""])
        {
            if (File.Exists(Current(folder) + suffix))
                File.Move(Current(folder) + suffix, superseded + suffix);
        }
    }

    /// <summary>Takes back a move that was not followed by a new journal, as after a crash.</summary>
    /// <returns>Whether there was one.</returns>
    public static bool Restore(string folder)
    {
        if (In(folder) is not [var latest, ..])
            return false;

        File.Move(latest, Current(folder), overwrite: true);
        return true;
    }

    public static void Delete(string folder) => Array.ForEach(In(folder), File.Delete);

    private static string Current(string folder) => Path.Combine(folder, SqliteJournal.FileName);
}
