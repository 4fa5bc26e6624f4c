using Armar.Cli.Client;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Commands;

/// <summary>Takes any study from its definition to its files and printed tables.</summary>
internal sealed partial class StudyRunner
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

    private async Task<int> RunHereAsync(IStudy study, string name, CancellationToken cancellation)
    {
        using RunFolder folder = Begin(study, name);
        if (folder.PrepareToCompute(_redo) is { } notice)
            _screen.Status(notice);
        using EarlierRuns earlier = Consult(study, folder);
        ForecastTally? tally = StartTally(study, folder);
        (RunOutcome outcome, string? work) = await InRoundsAsync(study, (round, _) =>
            ComputeAsync(round, folder, cancellation)
        );
        return Finish(outcome with { Forecasts = tally?.Count(earlier) }, folder, work, earlier);
    }

    /// <summary>The earlier journals are closed first, as some of them are about to be deleted.</summary>
    private int Finish(RunOutcome outcome, RunFolder folder, string? work, EarlierRuns earlier)
    {
        earlier.Dispose();
        folder.Tidy(outcome);
        return Deliver(outcome, folder.Path, work, earlier.Notice);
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

    private RunFolder Begin(IStudy study, string name) =>
        RunFolder.Open(_out ?? UsualFolder.Of(study, name), study, StudyKinds.Open);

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
