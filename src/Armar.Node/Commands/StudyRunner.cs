using Armar.Actors.Local;
using Armar.Node.Api;
using Armar.Node.Client;
using Armar.Node.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Node.Commands;

/// <summary>Takes any study from its definition to its files and printed tables.</summary>
internal sealed class StudyRunner
{
    private readonly Screen _screen;
    private readonly string? _out;
    private readonly int _workers;
    private readonly SettingTable _settings;

    public StudyRunner(SettingTable settings, Screen screen)
    {
        SettingTable table = _settings = settings.Fresh();
        (_screen, _out, _workers) = (
            screen,
            table.Text("out"),
            table.Int("workers", Environment.ProcessorCount, 1, 1024)
        );
        if (_out is "")
            throw table.Error("out", "name a folder.");
        if (table.Switch("detach") && !table.Has("cluster"))
            throw table.Error("detach", "only a run on a cluster goes on by itself. Add --cluster URL.");
        Logging.ToText(table.Switch("verbose"));
    }

    public static SettingKey Out { get; } =
        new("out", "DIR", "The folder for the journal and the tables (one under armar-runs).", KeyShape.Path);

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        Out,
        new("workers", "N", "Threads that compute (one for each core)."),
        new("verbose", "", "Log what the engine does.", KeyShape.Switch),
        new("cluster", "URL[,URL]", "Compute on this coordinator's cluster, and not here.", KeyShape.List),
        new("detach", "", "Submit to the cluster, print the run's id and return.", KeyShape.Switch),
        .. ClusterAccess.Credentials,
    ];

    public Task<int> RunAsync(IStudy study, string name, CancellationToken cancellation) =>
        _settings.Has("cluster")
            ? RunOnClusterAsync(study, name, cancellation)
            : RunHereAsync(study, name, cancellation);

    /// <summary>Takes up a run that a cluster has, with no need of its study file or data.</summary>
    public async Task<int> FetchAsync(string run, CancellationToken cancellation)
    {
        using var cluster = new ClusterClient(_settings, TimeSpan.MaxValue, _screen, cancellation);
        IStudy study = StudyKinds.Open(await cluster.StudyAsync(run));
        return await CollectAsync(cluster, () => cluster.RunAsync(run), study, study.Definition.Kind, cancellation);
    }

    private async Task<int> RunHereAsync(IStudy study, string name, CancellationToken cancellation)
    {
        using RunFolder folder = Begin(study, name);
        await using var engine = new LocalEngine(study, folder.OpenJournal);
        await ProgressDisplay.ShowAsync(_screen, progress =>
            engine.ComputeAsync(folder.Run, _workers, progress, cancellation)
        );
        return Deliver(await engine.SummariseAsync(folder.Run, cancellation), folder.Path);
    }

    private async Task<int> RunOnClusterAsync(IStudy study, string name, CancellationToken cancellation)
    {
        ClusterAccess.GuardToken(_settings);
        using var cluster = new ClusterClient(_settings, TimeSpan.MaxValue, _screen, cancellation);
        if (!_settings.Switch("detach"))
            return await CollectAsync(cluster, () => cluster.SubmitAsync(study), study, name, cancellation);
        RunView run = await cluster.SubmitAsync(study);
        _screen.Print(run.Id);
        _screen.Status(
            $"{run.Title} has {run.Done} of {run.Units} units done. 'armar status' shows its progress, and 'armar fetch {run.Id}' writes its files."
        );
        return ExitCode.Done;
    }

    /// <summary>The cluster's results go into the folder's own journal, so the files come from the code that writes a local run's.</summary>
    private async Task<int> CollectAsync(
        ClusterClient cluster,
        Func<Task<RunView>> attach,
        IStudy study,
        string name,
        CancellationToken cancellation
    )
    {
        using RunFolder folder = Begin(study, name);
        var remote = new RemoteRun(cluster, study, _screen.Status);
        RunView run = await attach();
        try
        {
            await ProgressDisplay.ShowAsync(_screen, progress => remote.FollowAsync(run, progress, cancellation));
        }
        catch (OperationCanceledException)
        {
            _screen.Status($"The run goes on in the cluster. 'armar cancel {run.Id}' stops it.");
            throw;
        }

        await remote.DownloadAsync(run.Id, folder);
        await using var engine = new LocalEngine(study, folder.OpenJournal);
        return Deliver(await engine.SummariseAsync(folder.Run, cancellation), folder.Path);
    }

    private RunFolder Begin(IStudy study, string name)
    {
        var folder = RunFolder.Open(
            _out ?? Path.Combine("armar-runs", $"{name}-{study.Definition.Fingerprint[..8]}"),
            study,
            StudyKinds.Open
        );
        _screen.Print(study.Title, study.Description);
        return folder;
    }

    private int Deliver(RunOutcome outcome, string folder)
    {
        try
        {
            outcome.Save(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return _screen.Fail(
                $"The tables could not be written. {error.Message.TrimEnd('.')}. The results are safe in the journal: mend that and run the same command again.",
                ExitCode.Failed
            );
        }

        return OutcomeDisplay.Show(_screen, outcome, folder);
    }
}
