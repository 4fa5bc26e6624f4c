using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// An output folder, locked for one study. It never lets one run overwrite another, or anybody's files.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    private readonly IDisposable _lock;
    private readonly IStudy _study;
    private int? _storedNumerics;
    private bool _holdsSmallerStudy;
    private bool _holdsEarlierRound;

    private RunFolder(string path, IStudy study)
    {
        Path = path;
        _study = study;
        _lock = FolderLock.Take(path);
    }

    public string Path { get; }

    /// <summary>The run's id in the journal, which an earlier release may have derived differently.</summary>
    public string Run { get; private set; } = "";

    private string JournalPath => System.IO.Path.Combine(Path, SqliteJournal.FileName);

    /// <param name="path">The folder.</param>
    /// <param name="study">The study that is to fill it.</param>
    /// <param name="openStored">Opens the study that it may hold already.</param>
    /// <exception cref="InputException">The folder is in use, or holds something else.</exception>
    public static RunFolder Open(string path, IStudy study, Func<byte[], IStudy> openStored)
    {
        var folder = new RunFolder(path, study);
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

    /// <summary>
    /// Readies it for computing here. A run with nothing to compute stays as it is, whatever its numerics.
    /// </summary>
    /// <returns>What the user should be told, if anything.</returns>
    public string? PrepareToCompute(Redo redo)
    {
        if (MakeWay() is { } notice)
            return notice;

        List<string> stale = Stale(redo);
        if (Older(StudyDefinition.NumericsVersion) is var (numerics, done))
            return done < _study.Plan().Count || stale.Count > 0 ? MoveAside(numerics) : null;
        Forget(stale);
        return StaleResults.Notice(_study, redo, stale.Count);
    }

    /// <summary>Takes out of the way a smaller study, or an earlier round, where the study can reuse it.</summary>
    /// <returns>What the user should be told, if anything.</returns>
    public string? MakeWay()
    {
        if (_holdsSmallerStudy)
            return Supersede();
        if (!_holdsEarlierRound)
            return null;

        _holdsEarlierRound = false;
        string round = KeptRuns.Next(Path);

        // Another version's tables would not be written again as they stand.
        bool isOfOtherVersion = _storedNumerics != StudyDefinition.NumericsVersion;
        MoveTo(round);
        string moved = $"This is a new round, so the run that {Path} held is now kept in {round}.";
        if (isOfOtherVersion || _study is IReusingStudy { IsLive: true })
            return moved;
        KeptRuns.KeepOnlyJournal(round, _study);
        return $"{moved} 'armar report {round}' writes its files there.";
    }

    /// <summary>Once the study has all its results, those of the studies that it replaced are among them.</summary>
    public void Tidy(RunOutcome outcome)
    {
        if (outcome.Done == outcome.Units)
            SupersededJournals.Delete(Path);
    }

    /// <summary>Readies it for results of these numerics, which no results of others may join.</summary>
    /// <returns>What the user should be told, if anything.</returns>
    public string? PrepareToImport(int numerics, Redo redo)
    {
        if (Older(numerics) is var (own, _))
            return MoveAside(own);

        // The cluster may have retried fits that had failed when they were last fetched.
        Forget(Stale(redo == Redo.Doubtful && _study.HasUsersMethods ? Redo.Failed : redo));
        return null;
    }

    public void Dispose() => _lock.Dispose();

    private List<string> Stale(Redo redo)
    {
        if (_storedNumerics is null)
            return [];
        using SqliteJournal journal = OpenJournal();
        return StaleResults.In(journal, Run, _study, redo);
    }

    private void Forget(List<string> units)
    {
        if (units.Count == 0)
            return;
        using SqliteJournal journal = OpenJournal();
        journal.Forget(Run, units);
    }

    /// <summary>The version and number of its results, if it has any from numerics other than these.</summary>
    private (int Numerics, int Done)? Older(int numerics)
    {
        if (_storedNumerics is not { } own || own == numerics)
            return null;
        using SqliteJournal journal = OpenJournal();
        int done = journal.Units(Run, _study.Plan().IndexOf, countFailed: false).Count;
        return done > 0 ? (own, done) : null;
    }

    private string? Supersede()
    {
        _holdsSmallerStudy = false;
        if (_storedNumerics is { } numerics and not StudyDefinition.NumericsVersion)
            return MoveAside(numerics);

        SupersededJournals.Add(Path);
        _storedNumerics = null;
        return null;
    }

    private string MoveAside(int numerics)
    {
        string archive = System.IO.Path.Combine(Path, $"numerics-{numerics}");
        for (int copy = 2; File.Exists(System.IO.Path.Combine(archive, SqliteJournal.FileName)); copy++)
            archive = System.IO.Path.Combine(Path, $"numerics-{numerics}-{copy}");
        MoveTo(archive);
        return $"{Path} held results from version {numerics} of the numerics, which cannot be mixed with others. "
            + $"They are kept in {archive}, and the study starts afresh.";
    }

    private void MoveTo(string archive)
    {
        FolderSave.CheckReplaceable(
            OutputFolder.Written(Path, _study).Select(name => System.IO.Path.Combine(Path, name))
        );
        Directory.CreateDirectory(archive);

        // The journal goes last, so that after a crash it still vouches for the files that are left.
        string[] journal = [$"{SqliteJournal.FileName}-wal", $"{SqliteJournal.FileName}-shm", SqliteJournal.FileName];
        foreach (string name in OutputFolder.InTheWay(Path, _study).Concat(journal))
        {
            string source = System.IO.Path.Combine(Path, name);
            if (System.IO.Path.Exists(source))
                Directory.Move(source, System.IO.Path.Combine(archive, name));
        }

        _storedNumerics = null;
    }

    private string Claim(IStudy study, Func<byte[], IStudy> openStored)
    {
        (string Run, byte[] Study)? held = ReadStored();
        if (held is null && SupersededJournals.Restore(Path))
            held = ReadStored();
        if (held is not var (run, bytes))
        {
            string[] present = OutputFolder.InTheWay(Path, study);
            return present.Length == 0
                ? study.Definition.Fingerprint
                : throw new InputException(
                    $"{Path} holds {Figures.Some(present)} with no journal to say what made them. "
                        + "Nothing was overwritten. Use another --out, or move them away."
                );
        }

        if (bytes.AsSpan().SequenceEqual(study.Definition.ToBytes()))
            return run;

        // Opening the stored study fills in keys that its release did not have.
        var definition = StudyDefinition.FromBytes(bytes);
        IStudy? stored = definition.Kind == study.Definition.Kind ? openStored(bytes) : null;
        string[] differences = [.. study.Definition.Differences(stored?.Definition ?? definition)];
        if (differences.Length == 0)
            return run;

        _holdsSmallerStudy = stored is not null && study is IReusingStudy larger && larger.Extends(stored);
        _holdsEarlierRound = !_holdsSmallerStudy && stored is not null && KeptRuns.IsNextRound(study, stored);
        return _holdsSmallerStudy || _holdsEarlierRound
            ? study.Definition.Fingerprint
            : throw new InputException(
                $"{Path} holds a different run: {string.Join("; ", differences)}. "
                    + "Nothing was overwritten. Use another --out, or delete that folder."
            );
    }

    private (string Run, byte[] Study)? ReadStored()
    {
        if (!File.Exists(JournalPath))
            return null;
        using SqliteJournal journal = OpenJournal();
        IReadOnlyList<RunRecord> runs = journal.Runs();
        _storedNumerics = runs.Count > 0 ? runs[0].Numerics : null;
        return runs switch
        {
            [] => null,
            [var only] => (only.Id, journal.Study(only.Id)!),
            _ => throw new InputException($"{Path} holds a coordinator's journal of several runs. Use another --out."),
        };
    }
}
