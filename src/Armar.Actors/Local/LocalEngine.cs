using Akka.Actor;
using Akka.Configuration;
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
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly ActorSystem _system;
    private readonly IActorRef _coordinator;
    private readonly IStudy _study;
    private readonly Timeouts _timeouts = new();
    private readonly TaskCompletionSource<object> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public LocalEngine(IStudy study, Func<Journal> openJournal)
    {
        _study = study;
        _system = ActorSystem.Create(EngineConfig.SystemName, ConfigurationFactory.ParseString(EngineConfig.Hocon));
        Props coordinator = Coordinator.For(openJournal, OpenStudy, _timeouts);
        _coordinator = _system.ActorOf(
            Props.Create<Guardian>(coordinator, (Action<Exception>)(error => _failure.TrySetException(error))),
            "engine"
        );
    }

    /// <summary>Computes whatever the journal lacks.</summary>
    /// <exception cref="JournalException">The journal cannot be written; what it holds is kept.</exception>
    public async Task ComputeAsync(string run, int workers, Action<RunStatus> progress, CancellationToken cancellation)
    {
        object admitted = await AskAsync(new SubmitRun(run, _study.Definition.ToBytes()), cancellation);
        progress(admitted as RunStatus ?? throw new InputException(((RunRefused)admitted).Reason));
        _system.ActorOf(Worker.For(_coordinator, new WorkerSettings("local", workers, OpenStudy, _timeouts)), "worker");

        Task<object> ended = AskAsync(new AwaitRun(run), cancellation);
        while (await Task.WhenAny(ended, Task.Delay(ProgressInterval, CancellationToken.None)) != ended)
            progress((RunStatus)await AskAsync(new GetRun(run), cancellation));
        progress((RunStatus)await ended);
    }

    public Task<RunOutcome> SummariseAsync(string run, CancellationToken cancellation) =>
        Summariser.FoldAsync(
            _system,
            query => AskAsync(new QueryJournal(query), cancellation),
            run,
            _study,
            cancellation
        );

    public async ValueTask DisposeAsync() => await _system.Terminate();

    private IStudy OpenStudy(byte[] bytes) => _study;

    private async Task<object> AskAsync(object message, CancellationToken cancellation) =>
        await await Task.WhenAny(_failure.Task, _coordinator.Ask(message, cancellation));
}
