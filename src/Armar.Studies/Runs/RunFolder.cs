using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>An output folder, locked for one study. It never lets one run overwrite another, or anybody's files.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly IDisposable _lock;

    private RunFolder(string path) => (Path, _lock) = (path, FolderLock.Take(path));

    public string Path { get; }

    /// <summary>The run's id in the journal, which an earlier release may have derived differently.</summary>
    public string Run { get; private set; } = "";

    private string JournalPath => System.IO.Path.Combine(Path, SqliteJournal.FileName);

    /// <exception cref="InputException">The folder is in use, or holds something else.</exception>
    public static RunFolder Open(string path, IStudy study, Func<byte[], IStudy> openStored)
    {
        var folder = new RunFolder(path);
        try
        {
            folder.Run = folder.Claim(study, openStored);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public SqliteJournal OpenJournal() => SqliteJournal.Open(JournalPath);

    public void Dispose() => _lock.Dispose();

    private string Claim(IStudy study, Func<byte[], IStudy> openStored)
    {
        if (ReadStored() is not var (run, bytes))
        {
            string[] present = OutputFolder.InTheWay(Path, study);
            return present.Length == 0
                ? study.Definition.Fingerprint
                : throw new InputException(
                    $"{Path} holds {Figures.Some(present)} with no journal to say what made them. Nothing was overwritten. Use another --out, or move them away."
                );
        }

        // Opening the stored study fills in keys that its release did not have.
        var stored = StudyDefinition.FromBytes(bytes);
        bool isSameBytes = bytes.AsSpan().SequenceEqual(study.Definition.ToBytes());
        if (!isSameBytes && stored.Kind == study.Definition.Kind)
            stored = openStored(bytes).Definition;
        string[] differences = isSameBytes ? [] : [.. study.Definition.Differences(stored)];
        return differences.Length == 0
            ? run
            : throw new InputException(
                $"{Path} holds a different run: {string.Join("; ", differences)}. Nothing was overwritten. Use another --out, or delete that folder."
            );
    }

    private (string Run, byte[] Study)? ReadStored()
    {
        if (!File.Exists(JournalPath))
            return null;
        using SqliteJournal journal = OpenJournal();
        return journal.Runs() switch
        {
            [] => null,
            [var only] => (only.Id, journal.Study(only.Id)!),
            _ => throw new InputException($"{Path} holds a coordinator's journal of several runs. Use another --out."),
        };
    }
}
