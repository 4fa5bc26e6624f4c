using System.Text.Json.Nodes;
using Armar.Cli.Client;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Commands;

/// <summary>Takes any study from its definition to its files and printed tables.</summary>
internal sealed class StudyRunner
{
    private readonly Screen _screen;
    private readonly string? _out;
    private readonly int _workers;
    private readonly bool _isVerbose;
    private readonly Redo _redo;
    private readonly SettingTable _settings;
    private readonly OutcomeDisplay _display;

    /// <param name="settings">The command's, of which this reads those in <see cref="Keys"/>.</param>
    /// <param name="screen">Where to print.</param>
    /// <param name="nextStep">A line on what to type next.</param>
    public StudyRunner(SettingTable settings, Screen screen, string? nextStep = null)
    {
        _settings = settings;
        _screen = screen;
        _display = new OutcomeDisplay(screen, settings) { NextStep = nextStep };
        _out = _settings.Read(Out);
        _workers = _settings.Read(Workers, Environment.ProcessorCount);
        if (_out is "")
            throw _settings.Error(Out, "name a folder.");
        if (_settings.Read(Detach) && !_settings.Has(Cluster))
            throw _settings.Error(Detach, "only a run on a cluster goes on by itself. Add --cluster URL.");
        _redo = StaleResults.Asked(_settings.Read(EarlierRuns.Key), _settings.Read(StaleResults.RetryFailed));
        _isVerbose = _settings.Read(Verbose);
    }

    public static SettingKey<string?> Out { get; } =
        Key.Path("out", "DIR", "The folder for the report, the tables and the journal", "one under armar-runs");

    private static SettingKey<int> Workers { get; } =
        Key.Int("workers", 1, (1, 1024), "Threads that compute", "one for each core");

    private static SettingKey<bool> Verbose { get; } =
        Key.Switch("verbose", "Log what the engine does, and show what your own methods print");

    private static SettingKey<string[]?> Cluster { get; } =
        Key.List("cluster", "URL[,URL]", "Compute on this coordinator's cluster, and not here");

    private static SettingKey<bool> Detach { get; } =
        Key.Switch("detach", "Submit to the cluster, print the run's id and return");

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        Out,
        .. SummaryKeys.All,
        Workers,
        EarlierRuns.Key,
        StaleResults.RetryFailed,
        IUserCode.Allow,
        Verbose,
        Cluster,
        Detach,
        .. ClusterAccess.Credentials,
    ];

    public async Task<int> RunAsync(IStudy study, string name, CancellationToken cancellation)
    {
        foreach (string warning in study.UnheededFlags(_settings))
            _screen.Warn(warning);

        if (_settings.Has(Cluster))
        {
            study.Code?.Stop();
            if (_settings.Read(Detach) && study.FirstRound is not null)
            {
                throw _settings.Error(
                    Detach,
                    "to reach a precision, this command has to stay and ask the cluster for more replications. "
                        + "Leave out --detach, or give --replications alone."
                );
            }

            return await RunOnClusterAsync(study, name, cancellation);
        }

        try
        {
            if (_isVerbose)
                study.Code?.Echo = _screen.Status;
            study.CheckCode();
            return await RunHereAsync(study, name, cancellation);
        }
        finally
        {
            study.Code?.Stop();
        }
    }

    /// <summary>Takes up a run that a cluster has, with no need of its study file or data.</summary>
    public async Task<int> FetchAsync(string run, CancellationToken cancellation)
    {
        using var cluster = new ClusterClient(_settings, TimeSpan.MaxValue, _screen, cancellation);
        IStudy study = StudyKinds.Open(await cluster.StudyAsync(run));
        using RunFolder folder = Begin(study, study.Definition.Kind);
        RunView view = await cluster.RunAsync(run);
        PrepareToImport(folder, view, _redo);
        (RunOutcome outcome, string? work) = await CollectAsync(cluster, view, study, folder, cancellation);
        return Deliver(outcome, folder.Path, work);
    }

    private async Task<int> RunHereAsync(IStudy study, string name, CancellationToken cancellation)
    {
        using RunFolder folder = Begin(study, name, mayExtend: true);
        if (folder.PrepareToCompute(_redo) is { } notice)
            _screen.Status(notice);
        using EarlierRuns earlier = Consult(study, folder);
        ForecastTally? tally = StartTally(study, folder);
        (RunOutcome outcome, string? work) = await InRoundsAsync(study, (round, _) =>
            ComputeAsync(round, folder, cancellation)
        );
        folder.Tidy(outcome);
        return Deliver(outcome with { Forecasts = tally?.Count(earlier) }, folder.Path, work, earlier.Notice);
    }

    private EarlierRuns Consult(IStudy study, RunFolder? folder)
    {
        string[]? named = _settings.Read(EarlierRuns.Key);
        var earlier = new EarlierRuns(study, StudyKinds.Open, _redo);
        try
        {
            earlier.Add(folder, named ?? []);
            if (named is null && _out is null && folder is not null && !_settings.Has(Cluster))
                earlier.AddNeighbours(folder);
            string? since = study.Definition.EarlierRound.IsEmpty ? null : _settings.Read(ForecastKeys.Since);
            if (named is null && since is not null && !EarlierRuns.IsSame(since, folder))
                earlier.AddIfOfUse(since);
            return earlier;
        }
        catch
        {
            earlier.Dispose();
            throw;
        }
    }

    /// <summary>Null if nobody is told the counts.</summary>
    private ForecastTally? StartTally(IStudy study, RunFolder folder) =>
        study is IReusingStudy reusing && SummaryKeys.Read(_settings) == SummaryStyle.Json
            ? new ForecastTally(reusing, folder)
            : null;

    /// <summary>Most studies have one round. The function is also told whether its round is the first.</summary>
    private async Task<(RunOutcome Outcome, string? Work)> InRoundsAsync(
        IStudy study,
        Func<IStudy, bool, Task<(RunOutcome, string?)>> run
    )
    {
        (RunOutcome outcome, string? work) = await run(study.FirstRound ?? study, true);
        while (outcome.NextRound() is { } next)
        {
            _screen.Status($"{work} The precision needs more replications.");
            (outcome, work) = await run(next, false);
        }

        return (outcome, work);
    }

    private async Task<(RunOutcome Outcome, string? Work)> ComputeAsync(
        IStudy study,
        RunFolder folder,
        CancellationToken cancellation
    )
    {
        using SqliteJournal journal = folder.OpenJournal();
        RunOutcome? outcome = null;
        string? work = await ProgressDisplay.ShowAsync(_screen, progress =>
        {
            var run = new LocalRun(study, journal, folder.Run)
            {
                Workers = _workers,
                Redo = _redo,
                Progress = progress,
                Log = _isVerbose ? _screen.Status : null,
            };
            return Task.Run(
                () =>
                {
                    outcome = run.Run(cancellation).Outcome;
                },
                cancellation
            );
        });
        return (outcome!, work);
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
        using RunFolder folder = Begin(study, name, mayExtend: true);
        if (folder.MakeWay() is { } notice)
            _screen.Status(notice);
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
        folder.Tidy(outcome);
        return Deliver(outcome with { Forecasts = tally?.Count(earlier) }, folder.Path, work, earlier.Notice);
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

    private RunFolder Begin(IStudy study, string name, bool mayExtend = false) =>
        RunFolder.Open(_out ?? UsualFolder.Of(study, name), study, StudyKinds.Open, mayExtend);

    private int Deliver(RunOutcome outcome, string folder, string? work, string? reuse = null)
    {
        try
        {
            outcome.Save(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return _screen.Fail(
                $"The tables could not be written. {error.Message.TrimEnd('.')}. "
                    + "The results are safe in the journal: mend that and run the same command again.",
                ExitCode.Failed
            );
        }

        int exitCode = _display.Show(outcome, folder);
        if ($"{work} {reuse}".Trim() is { Length: > 0 } done)
            _screen.Status(done);
        return exitCode;
    }
}
