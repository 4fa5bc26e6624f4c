using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Comparisons;

/// <summary>The folder that a comparison writes. It has no journal.</summary>
internal static class ComparisonFolder
{
    /// <summary>Locks it until the result is disposed.</summary>
    /// <exception cref="InputException">It is in use, or holds something else.</exception>
    public static IDisposable Claim(string folder, IDescribedStudy study)
    {
        if (File.Exists(Path.Combine(folder, SqliteJournal.FileName)))
            throw new InputException($"{folder} holds a run of its own. Nothing was overwritten. Use another --out.");

        IDisposable held = FolderLock.Take(folder);
        try
        {
            OutputFolder.Claim(folder, study);
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }
}
