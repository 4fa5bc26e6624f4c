using Armar.Studies.Documents;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>
/// The files of the finished runs that were last asked for. Each is folded once, into a temporary folder.
/// </summary>
internal sealed class FoldedFiles : IDisposable
{
    private const int MostRuns = 16;

    /// <summary>The latest run's files are kept whatever their size, and earlier ones while all fit in this.</summary>
    private const long MostBytes = 512 << 20;

    private readonly OrderedDictionary<Version, Entry> _kept = [];

    /// <summary>One fold at a time bounds memory, and lets requests for one run share it.</summary>
    private readonly SemaphoreSlim _folding = new(1);

    public long Folds { get; private set; }

    /// <summary>The means to open each of a run's files, by name.</summary>
    public async Task<IReadOnlyDictionary<string, Func<Stream>>> OfAsync(StoredRun run, CancellationToken cancellation)
    {
        RunStatus status = run.Status;
        if (status.State != RunState.Finished)
        {
            throw new ApiException(
                StatusCodes.Status409Conflict,
                $"The run has done {status.Done} of {status.Units} units, and has files only once it has finished."
            );
        }

        var version = new Version(status.Id, status.Details, status.Units, status.Failed);
        if (Find(version) is { } kept)
            return kept;
        await _folding.WaitAsync(cancellation);
        try
        {
            // A client that gives up waiting will ask again, so the fold goes on without it.
            return Find(version) ?? Keep(version, Whole(await run.FoldAsync(CancellationToken.None)));
        }
        finally
        {
            _folding.Release();
        }
    }

    public void Dispose()
    {
        lock (_kept)
        {
            foreach (Entry entry in _kept.Values)
                Delete(entry.Folder);
        }

        _folding.Dispose();
    }

    private static RunOutcome Whole(RunOutcome outcome) =>
        outcome.IsFinished
            ? outcome
            : throw new ApiException(
                StatusCodes.Status409Conflict,
                "Some of the run's results are being computed again. Submitting its study joins that work."
            );

    private static void Delete(string? folder)
    {
        try
        {
            if (folder is not null)
                Directory.Delete(folder, recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or Windows keeps a file that is being sent.
        }
    }

    private static MemoryStream InMemory(Action<Stream> write)
    {
        var content = new MemoryStream();
        write(content);
        content.Position = 0;
        return content;
    }

    private Dictionary<string, Func<Stream>>? Find(Version version)
    {
        lock (_kept)
        {
            // The system may have cleared its temporary files.
            if (!_kept.Remove(version, out Entry? entry) || !entry.Paths.Values.All(File.Exists))
                return null;
            _kept.Add(version, entry);
            return entry.Files;
        }
    }

    private Dictionary<string, Func<Stream>> Keep(Version version, RunOutcome outcome)
    {
        Folds++;
        OutputFile[] files = outcome.Files();
        Entry? entry = null;
        try
        {
            entry = new Entry(Directory.CreateTempSubdirectory("armar-").FullName, []);
            foreach ((string name, Action<Stream> write) in files)
            {
                using FileStream file = File.Create(Path.Combine(entry.Folder, $"{entry.Paths.Count}"));
                write(file);
                entry.Paths[name] = file.Name;
                entry.Bytes += file.Length;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Delete(entry?.Folder);
            if (outcome.Study is IStudy { Blocks: not null })
                throw StoredRun.NoRoom(version.Run, error);

            // Tables that were folded in memory stay readable on a full disk, if only by folding them for each request.
            return files.ToDictionary(file => file.Name, Func<Stream> (file) => () => InMemory(file.Write));
        }

        lock (_kept)
        {
            _kept[version] = entry;
            while (_kept.Count > MostRuns || (_kept.Count > 1 && _kept.Values.Sum(kept => kept.Bytes) > MostBytes))
            {
                Delete(_kept.GetAt(0).Value.Folder);
                _kept.RemoveAt(0);
            }
        }

        return entry.Files;
    }

    /// <summary>A finished run's files change only if it is submitted again, and so ends again.</summary>
    private sealed record Version(string Run, RunDetails? Details, int Units, int Failed);

    private sealed record Entry(string Folder, Dictionary<string, string> Paths)
    {
        public long Bytes { get; set; }

        public Dictionary<string, Func<Stream>> Files =>
            Paths.ToDictionary(file => file.Key, Func<Stream> (file) => () => File.OpenRead(file.Value));
    }
}
