using Akka.Actor;
using Akka.Configuration;
using Armar.Actors.Summaries;
using Armar.Studies;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Local;

/// <summary>Reads the run in an output folder, finished or not, and computes nothing. Another process may be adding to it meanwhile.</summary>
internal sealed class FolderReader : IDisposable
{
    private readonly SqliteJournal _journal;
    private readonly string _run;

    /// <exception cref="InputException">The folder does not hold one run.</exception>
    public FolderReader(string folder)
    {
        string path = Path.Combine(folder, SqliteJournal.FileName);
        _journal = File.Exists(path)
            ? SqliteJournal.Open(path)
            : throw new InputException(
                $"{folder} {(Directory.Exists(folder) ? $"has no {SqliteJournal.FileName}" : "is not a folder")}. Name the folder that a backtest or a simulation was given as --out."
            );
        try
        {
            _run = _journal.Runs() switch
            {
                [var only] => only.Id,
                [] => throw new InputException($"{folder} holds no run yet. Start it again with the same command."),
                _ => throw new InputException(
                    $"{folder} holds a coordinator's journal of several runs. Its dashboard has their reports, and 'armar fetch' writes one's files."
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
        var system = ActorSystem.Create(EngineConfig.SystemName, ConfigurationFactory.ParseString(EngineConfig.Hocon));
        try
        {
            return await Summariser.FoldAsync(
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
