using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>The journals that a study takes results from, which stay open while it computes.</summary>
/// <param name="study">The study about to be computed.</param>
/// <param name="open">Opens a stored study of the same kind.</param>
/// <param name="redo">Which results are not to be taken.</param>
internal sealed class EarlierRuns(IStudy study, Func<byte[], IStudy> open, Redo redo) : IDisposable
{
    public const string None = "none";

    /// <summary>Opening a run takes time, and the latest are the likeliest to share methods.</summary>
    private const int MostNeighbours = 8;

    private readonly List<SqliteJournal> _journals = [];
    private readonly List<string> _folders = [];

    public static SettingKey<string[]?> Key { get; } =
        Core.Key.List(
            "reuse",
            $"DIR[,DIR]|{None}",
            "Earlier runs on the same data, whose forecasts need not be made again; none computes everything afresh",
            "without --out, the latest under armar-runs"
        );

    /// <summary>What the user should be told once the study is computed; null if nothing was taken.</summary>
    public string? Notice =>
        study is IReusingStudy { Reused: [_, ..] methods }
            ? $"Reused the forecasts of {Figures.Some([.. methods], 4)} from {Figures.Some([.. _folders], 2)}."
            : null;

    /// <summary>The folder's own superseded runs, and those that the user named.</summary>
    /// <exception cref="InputException">One that was named has nothing that the study can use.</exception>
    public void Add(RunFolder? own, IReadOnlyList<string> named)
    {
        if (redo == Redo.All)
            return;
        foreach (string journal in own is null ? [] : SupersededJournals.In(own.Path))
            TryAdd(journal, own!.Path);
        foreach (string folder in named.Where(folder => !IsSame(folder, own)))
            AddNamed(folder);
    }

    /// <summary>Adds the latest runs on the same data that lie beside a folder.</summary>
    public void AddNeighbours(RunFolder folder)
    {
        if (study is not IReusingStudy)
            return;

        IEnumerable<string> neighbours = Directory
            .GetDirectories(Path.GetDirectoryName(folder.Path)!)
            .Where(other => !IsSame(other, folder))
            .OrderByDescending(Directory.GetLastWriteTimeUtc)
            .Where(HasSameData)
            .Take(MostNeighbours);
        foreach (string neighbour in neighbours)
            TryAdd(Path.Combine(neighbour, SqliteJournal.FileName), neighbour);
    }

    public void Dispose() => _journals.ForEach(journal => journal.Dispose());

    private static bool IsSame(string folder, RunFolder? own) =>
        own is not null && Path.GetRelativePath(folder, own.Path) == ".";

    private void AddNamed(string folder)
    {
        string journal = Path.Combine(folder, SqliteJournal.FileName);
        string? obstacle = File.Exists(journal) ? TryAdd(journal, folder) : $"it has no {SqliteJournal.FileName}";
        if (obstacle is not null)
            throw new InputException($"--{Key.Name}: {folder} cannot be reused, as {obstacle}. Leave it out.");
    }

    private bool HasSameData(string folder) =>
        File.Exists(Path.Combine(folder, SqliteJournal.FileName))
        && OutputFolder.Record(folder) is JsonObject record
        && record["kind"]?.ToString() == study.Definition.Kind
        && record["data_hash"]?.ToString() == study.Definition.DataHash;

    /// <returns>Why the journal is of no use; null if it was added.</returns>
    private string? TryAdd(string path, string folder)
    {
        if (study is not IReusingStudy reusing)
            return "only backtests, forecasts and nowcasts take results from other runs";

        SqliteJournal? journal = null;
        string? obstacle;
        try
        {
            journal = SqliteJournal.Open(path);
            obstacle = Share(reusing, journal, folder);
        }
        catch (Exception error) when (error is JournalException or InputException)
        {
            obstacle = $"it cannot be read ({error.Message.TrimEnd('.')})";
        }

        if (obstacle is null)
            _journals.Add(journal!);
        else
            journal?.Dispose();
        return obstacle;
    }

    private string? Share(IReusingStudy reusing, SqliteJournal journal, string folder)
    {
        if (journal.Runs() is not [var run])
            return "its journal does not hold exactly one run";
        if (run.Numerics != StudyDefinition.NumericsVersion)
            return $"its results are from version {run.Numerics} of the numerics, which cannot be mixed with others";

        byte[] stored = journal.Study(run.Id)!;
        string kind = StudyDefinition.FromBytes(stored).Kind;
        if (kind != study.Definition.Kind)
            return $"it is a {kind}";

        IStudy earlier = open(stored);
        IReadOnlyList<string> shared = reusing.Reuse(earlier, unit => Take(journal, run.Id, unit, folder), redo);
        return shared.Count > 0 ? null : string.Join("; ", study.Definition.Differences(earlier.Definition));
    }

    /// <summary>A journal that fails now only costs time: the unit is computed.</summary>
    private byte[]? Take(SqliteJournal journal, string run, string unit, string folder)
    {
        lock (_journals)
        {
            try
            {
                if (journal.Read(run, [unit]) is not [{ Failure: null } result])
                    return null;

                if (!_folders.Contains(folder))
                    _folders.Add(folder);
                return result.Bytes;
            }
            catch (JournalException)
            {
                return null;
            }
        }
    }
}
