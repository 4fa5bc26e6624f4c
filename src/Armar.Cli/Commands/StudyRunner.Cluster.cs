using System.Text.Json.Nodes;
using Armar.Cli.Client;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>Has a cluster compute the study, and brings its results into a folder here.</summary>
internal sealed partial class StudyRunner
{
    /// <summary>Takes up a run that a cluster has, with no need of its study file or data.</summary>
    public async Task<int> FetchAsync(string run, CancellationToken cancellation)
    {
        using var cluster = new ClusterClient(_settings, TimeSpan.MaxValue, _screen, cancellation);
        IStudy study = StudyKinds.Open(await cluster.StudyAsync(run));
        RunView view = await cluster.RunAsync(run);
        using RunFolder folder = BeginImport(study, study.Definition.Kind);
        PrepareToImport(folder, view, _redo);
        (RunOutcome outcome, string? work) = await CollectAsync(cluster, view, study, folder, cancellation);
        folder.Tidy(outcome);
        return Deliver(outcome, folder.Path, work);
    }

    private async Task<int> RunOnClusterAsync(IStudy study, string name, CancellationToken cancellation)
    {
        ClusterAccess.GuardToken(_settings);
        using var cluster = new ClusterClient(_settings, TimeSpan.MaxValue, _screen, cancellation);
        if (!_settings.Read(Detach))
            return await AttendAsync(cluster, study, name, cancellation);
        using EarlierRuns earlier = Consult(study, null);
        RunView run = await cluster.SubmitAsync(WithHeadStarts(study, earlier), _redo);
        if (SummaryKeys.Read(_settings) == SummaryStyle.Json)
        {
            _screen.Print(
                new JsonObject
                {
                    ["id"] = run.Id,
                    ["done"] = run.Done,
                    ["units"] = run.Units,
                }
            );
        }
        else
        {
            _screen.Print(run.Id);
        }
        _screen.Status($"{run.Title} has {run.Done} of {run.Units} units done.");
        if (run.Warning is { } warning)
            _screen.Warn(warning);
        _screen.Status($"'armar status' shows its progress, and 'armar fetch {run.Id}' writes its files.");
        return ExitCode.Done;
    }

    private async Task<int> AttendAsync(
        ClusterClient cluster,
        IStudy study,
        string name,
        CancellationToken cancellation
    )
    {
        using RunFolder folder = BeginImport(study, name);
        using EarlierRuns earlier = Consult(study, folder);
        ForecastTally? tally = null;
        (RunOutcome outcome, string? work) = await InRoundsAsync(study, async (round, isFirst) =>
        {
            // Computing everything afresh must not discard what the earlier rounds have just computed.
            Redo redo = _redo == Redo.All && !isFirst ? Redo.Doubtful : _redo;
            RunView run = await cluster.SubmitAsync(WithHeadStarts(round, earlier), redo);
            PrepareToImport(folder, run, redo);
            tally = StartTally(study, folder);
            tally?.WasFinished = run.Done == run.Units;
            return await CollectAsync(cluster, run, round, folder, cancellation);
        });
        return Finish(outcome with { Forecasts = tally?.Count(earlier) }, folder, work, earlier);
    }

    private RunFolder BeginImport(IStudy study, string name)
    {
        RunFolder folder = Begin(study, name);
        try
        {
            if (folder.MakeWay() is { } notice)
                _screen.Status(notice);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    private static IStudy WithHeadStarts(IStudy study, EarlierRuns earlier) =>
        study is IReusingStudy reusing && earlier.Any ? HeadStartedStudy.ToSubmit(reusing) : study;

    private void PrepareToImport(RunFolder folder, RunView run, Redo redo)
    {
        if (folder.PrepareToImport(run.Numerics, redo) is { } notice)
            _screen.Status(notice);
    }

    /// <summary>The cluster's results go into the folder's journal, and are folded as a local run's are.</summary>
    private async Task<(RunOutcome Outcome, string? Work)> CollectAsync(
        ClusterClient cluster,
        RunView run,
        IStudy study,
        RunFolder folder,
        CancellationToken cancellation
    )
    {
        await using var remote = new RemoteRun(cluster, study, folder, _screen.Status);
        string? work;
        try
        {
            work = await ProgressDisplay.ShowAsync(_screen, progress =>
                remote.FollowAsync(run, progress, cancellation)
            );
        }
        catch (OperationCanceledException)
        {
            _screen.Status($"The run goes on in the cluster. 'armar cancel {run.Id}' stops it.");
            throw;
        }

        return (await remote.SummariseAsync(cancellation), work);
    }
}
