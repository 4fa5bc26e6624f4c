using System.Collections.Concurrent;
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

    /// <summary>Of those on other data, only the latest rounds are likely to share anything.</summary>
    private const int MostOnOtherData = 2;

    private const string Revised = "every origin here sees values that are new or revised since";

    private readonly List<SqliteJournal> _journals = [];
    private readonly List<string> _folders = [];
    private readonly ConcurrentDictionary<string, long> _taken = [];
    private readonly ConcurrentDictionary<string, bool> _methods = [];

    /// <summary>The first run that the user expects to be of use, and why it is not if nothing is taken.</summary>
    private (string Folder, string Obstacle)? _expected;

    public static SettingKey<string[]?> Key { get; } =
        Core.Key.List(
            "reuse",
            $"DIR[,DIR]|{None}",
            "Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh",
            "without --out, the latest under armar-runs"
        );

    /// <summary>Whether some run may have forecasts for the study.</summary>
    public bool Any => _journals.Count > 0;

    /// <summary>What the user should be told once the study is computed, if anything.</summary>
    public string? Notice
    {
        get
        {
            if (_methods.IsEmpty)
            {
                return _expected is var (folder, obstacle) && !_taken.IsEmpty
                    ? $"Nothing could be reused from {folder}, as {obstacle}."
                    : null;
            }

            string[] methods = [.. study.DescribeMethods().Select(method => method.Key).Where(_methods.ContainsKey)];
            return $"Reused the forecasts of {Figures.Some(methods, 4)} from {Figures.Some([.. _folders], 2)}: "
                + $"{_taken.Values.Sum():N0} in all.";
        }
    }

    /// <summary>How many of a unit's forecasts were taken from these runs.</summary>
    public long TakenIn(string unit) => _taken.GetValueOrDefault(unit);

    /// <summary>The folder's own earlier runs, and those that the user named.</summary>
    /// <exception cref="InputException">One that was named could never be of use to the study.</exception>
    public void Add(RunFolder? own, IReadOnlyList<string> named)
    {
        if (redo == Redo.All)
            return;
        if (study is IReusingStudy reusing)
            reusing.HeadStarts = unit => Gather(reusing, unit);
        foreach (string journal in own is null ? [] : SupersededJournals.In(own.Path))
            TryAdd(journal, own!.Path);
        if (own is not null && KeptRuns.Latest(own.Path) is { } round)
            Expect(round, TryAdd(Path.Combine(round, SqliteJournal.FileName), round));
        foreach (string folder in named.Where(folder => !IsSame(folder, own)))
            AddNamed(folder);
    }

    /// <summary>Adds the latest runs of its kind that lie beside a folder.</summary>
    public void AddNeighbours(RunFolder folder)
    {
        if (study is not IReusingStudy)
            return;

        JsonNode? targets = study.Definition.Settings()[KeptRuns.TargetKey];
        ILookup<bool, string> byData = (
            from other in Directory.GetDirectories(Path.GetDirectoryName(folder.Path)!)
            where !IsSame(other, folder) && File.Exists(Path.Combine(other, SqliteJournal.FileName))
            let record = OutputFolder.Record(other)
            where record?["kind"]?.ToString() == study.Definition.Kind
            where JsonNode.DeepEquals((record!["settings"] as JsonObject)?[KeptRuns.TargetKey], targets)
            orderby Directory.GetLastWriteTimeUtc(other) descending
            select (IsSameData: record!["data_hash"]?.ToString() == study.Definition.DataHash, Folder: other)
        ).ToLookup(run => run.IsSameData, run => run.Folder);
        foreach (string neighbour in byData[true].Take(MostNeighbours).Concat(byData[false].Take(MostOnOtherData)))
            AddIfOfUse(neighbour);
    }

    /// <summary>Adds a run that the user did not name for reuse, and so need not hear about.</summary>
    public void AddIfOfUse(string folder)
    {
        if (redo != Redo.All)
            TryAdd(Path.Combine(folder, SqliteJournal.FileName), folder);
    }

    public void Dispose()
    {
        _journals.ForEach(journal => journal.Dispose());
        _journals.Clear();
    }

    public static bool IsSame(string folder, RunFolder? own) =>
        own is not null && Path.GetRelativePath(folder, own.Path) == ".";

    private byte[] Gather(IReusingStudy reusing, string unit)
    {
        HeadStart start = Any ? reusing.Gather(unit) : new HeadStart([], 0, []);
        if (Any || _expected is not null)
            _taken[unit] = start.Forecasts;
        foreach (string method in start.Methods)
            _methods[method] = true;
        return start.Bytes;
    }

    /// <summary>Defaults may follow the data, so a monthly script must not stop where a run has become useless.</summary>
    private void AddNamed(string folder)
    {
        string journal = Path.Combine(folder, SqliteJournal.FileName);
        Obstacle? obstacle = File.Exists(journal)
            ? TryAdd(journal, folder)
            : new Obstacle($"it has no {SqliteJournal.FileName}");
        if (obstacle is { IsOnOtherData: false })
        {
            throw new InputException($"--{Key.Name}: {folder} cannot be reused, as {obstacle.Reason}. Leave it out.");
        }

        Expect(folder, obstacle);
    }

    private void Expect(string folder, Obstacle? obstacle) => _expected ??= (folder, obstacle?.Reason ?? Revised);

    /// <returns>Null if the journal was added.</returns>
    private Obstacle? TryAdd(string path, string folder)
    {
        if (study is not IReusingStudy reusing)
            return new Obstacle("only backtests, forecasts and nowcasts take results from other runs");

        SqliteJournal? journal = null;
        Obstacle? obstacle;
        try
        {
            journal = SqliteJournal.Open(path);
            obstacle = Consult(reusing, journal, folder);
        }
        catch (Exception error) when (error is JournalException or InputException)
        {
            obstacle = new Obstacle($"it cannot be read ({error.Message.TrimEnd('.')})");
        }

        if (obstacle is null)
            _journals.Add(journal!);
        else
            journal?.Dispose();
        return obstacle;
    }

    private Obstacle? Consult(IReusingStudy reusing, SqliteJournal journal, string folder)
    {
        if (journal.Runs() is not [var run])
            return new Obstacle("its journal does not hold exactly one run");

        byte[] stored = journal.Study(run.Id)!;
        var definition = StudyDefinition.FromBytes(stored);
        if (definition.Kind != study.Definition.Kind)
            return new Obstacle($"it is a {definition.Kind}");

        string? reason =
            run.Numerics == StudyDefinition.NumericsVersion
                ? reusing.Consult(new EarlierRun(open(stored), unit => Take(journal, run.Id, unit, folder), redo))
                : $"its results are from version {run.Numerics} of the numerics, which cannot be mixed with others";
        return reason is null ? null : new Obstacle(reason, definition.DataHash != study.Definition.DataHash);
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

    /// <summary>Why a run is of no use.</summary>
    private sealed record Obstacle(string Reason, bool IsOnOtherData = false);
}
