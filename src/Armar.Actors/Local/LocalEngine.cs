using Akka.Actor;
using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Actors.Summaries;
using Armar.Actors.Workers;
using Armar.Studies;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Local;

/// <summary>Runs one study on the same actors as a cluster has, in an actor system that opens no port.</summary>
internal sealed class LocalEngine : IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly ActorSystem _system = EngineConfig.StartLocal();
    private readonly IActorRef _coordinator;
    private readonly IStudy _study;
    private readonly Timeouts _timeouts = new();
    private readonly TaskCompletionSource<object> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<RunOutcome>? _fold;

    public LocalEngine(IStudy study, Func<Journal> openJournal)
    {
        _study = study;
        Props coordinator = Coordinator.For(
            new CoordinatorSettings(openJournal, OpenStudy, _timeouts) { AllowsCode = true }
        );
        Action<Exception> failed = error => _failure.TrySetException(error);
        _coordinator = _system.ActorOf(Props.Create<Guardian>(coordinator, failed), "engine");
    }

    /// <summary>Computes whatever the journal lacks, and folds the results as they arrive.</summary>
    /// <exception cref="JournalException">The journal cannot be written; what it holds is kept.</exception>
    public async Task ComputeAsync(string run, int workers, Action<RunStatus> progress, CancellationToken cancellation)
    {
        object admitted = await AskAsync(new SubmitRun(run, _study.Definition.ToBytes()), cancellation);
        RunStatus status = admitted as RunStatus ?? throw new InputException(((RunRefused)admitted).Reason);
        var worker = new WorkerSettings("local", workers, OpenStudy, _timeouts) { AllowsCode = true, IsLocal = true };
        _system.ActorOf(Worker.For(_coordinator, worker), "worker");
        progress(status);

        Task<object> ended = AskAsync(new AwaitRun(run), cancellation);
        var results = new PlannedResults(_study.Plan(), async units =>
            (List<UnitResult>)await AskAsync(new QueryJournal(journal => journal.Read(run, units)), cancellation)
        );
        IAsyncEnumerable<List<UnitResult>> arriving = results.ArrivingAsync(ended, PollInterval, cancellation);
        _fold = Summariser.FoldAsync(_system, _study, status.Numerics, arriving, cancellation);

        while (await Task.WhenAny(ended, Task.Delay(PollInterval, CancellationToken.None)) != ended)
            progress((RunStatus)await AskAsync(new GetRun(run), cancellation));
        progress((RunStatus)await ended);
    }

    public Task<RunOutcome> SummariseAsync(string run, CancellationToken cancellation) =>
        _fold
        ?? Summariser.FoldStoredAsync(
            _system,
            query => AskAsync(new QueryJournal(query), cancellation),
            run,
            _study,
            cancellation
        );

    public async ValueTask DisposeAsync()
    {
        _failure.TrySetCanceled();
        await _system.Terminate();
    }

    private IStudy OpenStudy(byte[] bytes) => _study;

    private async Task<object> AskAsync(object message, CancellationToken cancellation) =>
        await await Task.WhenAny(_failure.Task, _coordinator.Ask(message, cancellation));
}
