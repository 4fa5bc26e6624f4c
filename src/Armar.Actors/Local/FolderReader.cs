using Akka.Actor;
using Armar.Actors.Summaries;
using Armar.Studies;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Local;

/// <summary>Reads the run in a folder, finished or not, and computes nothing. It may be growing meanwhile.</summary>
internal sealed class FolderReader : IDisposable
{
    private readonly SqliteJournal _journal;
    private readonly string _run;

    /// <exception cref="InputException">The folder does not hold one run.</exception>
    public FolderReader(string folder)
    {
        string path = Path.Combine(folder, SqliteJournal.FileName);
        if (!File.Exists(path))
        {
            string fault = Directory.Exists(folder) ? $"has no {SqliteJournal.FileName}" : "is not a folder";
            throw new InputException($"{folder} {fault}. Name the folder that a study was given as --out.");
        }

        _journal = SqliteJournal.Open(path);
        try
        {
            _run = _journal.Runs() switch
            {
                [var only] => only.Id,
                [] => throw new InputException($"{folder} holds no run yet. Start it again with the same command."),
                _ => throw new InputException(
                    $"{folder} holds a coordinator's journal of several runs. "
                        + "Its dashboard has their reports, and 'armar fetch' writes one's files."
                ),
            };
            Study = _journal.Study(_run)!;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public byte[] Study { get; }

    public async Task<RunOutcome> FoldAsync(IStudy study, CancellationToken cancellation)
    {
        ActorSystem system = EngineConfig.StartLocal();
        try
        {
            return await Summariser.FoldStoredAsync(
                system,
                query => Task.FromResult(query(_journal)),
                _run,
                study,
                cancellation
            );
        }
        finally
        {
            await system.Terminate();
        }
    }

    public void Dispose() => _journal.Dispose();
}
