using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Serilog;

namespace Armar.Actors.Clustering;

/// <summary>No coordinator is serving on this node just now. Asking again later, or elsewhere, may work.</summary>
internal sealed class CoordinatorAbsentException()
    : Exception(
        "No coordinator is ready: one is starting, taking over, or waiting for its database. Try again shortly."
    );

/// <summary>
/// A member of the cluster that rejoins whenever it loses its place. Its worker lives in a plain actor
/// system of its own, so the studies it has fetched and the results it holds outlast each rejoining.
/// </summary>
internal sealed class ClusterNode : IAsyncDisposable
{
    private static readonly TimeSpan LongestStall = TimeSpan.FromMinutes(2),
        AnswerTime = TimeSpan.FromSeconds(5);

    private readonly NodeSettings _settings;
    private readonly ActorSystem _home = ActorSystem.Create(
        "home",
        ConfigurationFactory.ParseString(EngineConfig.Hocon)
    );
    private readonly TaskCompletionSource<string> _refused = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IActorRef? _worker;
    private volatile NodeLife? _life;

    public ClusterNode(NodeSettings settings)
    {
        _settings = settings;
        if (settings.Threads == 0)
            return;
        IActorRef uplink = _home.ActorOf(Props.Create<Uplink>(this), "uplink");
        _home.EventStream.Subscribe<WorkerRefused>(uplink);
        string name = $"{settings.Address}/{Guid.NewGuid().ToString("N")[..6]}";
        _worker = _home.ActorOf(
            Worker.For(
                uplink,
                new WorkerSettings(name, settings.Threads, settings.OpenStudy, settings.Timeouts)
                {
                    Numerics = settings.Numerics,
                }
            ),
            "worker"
        );
    }

    /// <summary>For actors that must not stop when the node rejoins.</summary>
    public IActorRefFactory Home => _home;

    public NodeAddress Address => _life?.Address ?? _settings.Address;

    public IReadOnlyList<MemberView> Members => _life?.Membership.Members() ?? [];

    public bool IsServing => _life?.Serving is not null;

    /// <summary>The active coordinator, if that is another node and can be reached.</summary>
    public MemberView? Leader =>
        Members.FirstOrDefault(member => member is { Leading: true, Reachable: true } && member.Address != Address);

    public bool IsReady =>
        _life is { Ended.IsCompleted: false } life
        && (
            _settings.IsCoordinator ? IsServing || (life.Membership.IsUp && Leader is not null) : life.HearsCoordinator
        );

    public int Rejoins { get; private set; }

    public static bool IsWorkerAt(NodeAddress address, string worker) =>
        worker.StartsWith($"{address}/", StringComparison.Ordinal);

    /// <summary>False when only a restart will help: its actors have stalled, or stuck units hold all its threads.</summary>
    public async Task<bool> IsAliveAsync() =>
        !(_life?.SinceLastBeat > LongestStall)
        && (
            _worker is null || _settings.IsCoordinator || await _worker.Ask<int>(new CountFreeThreads(), AnswerTime) > 0
        );

    /// <summary>Runs until it is cancelled, then hands its work back and leaves. Returns the reason if it is a worker and was refused.</summary>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        Task stopping = Task.WhenAny(Task.Delay(Timeout.Infinite, cancellation), _refused.Task);
        for (; !stopping.IsCompleted; Rejoins++)
        {
            await using var life = new NodeLife(_settings, _worker);
            _life = life;
            if (await Task.WhenAny(stopping, life.Ended) == stopping)
                await HandBackAsync();
            else
                Log.Warning("This node will rejoin the cluster, as {Reason:l}", await life.Ended);
        }

        return _refused.Task.IsCompleted ? await _refused.Task : null;
    }

    /// <exception cref="CoordinatorAbsentException">It is not on this node, or stopped before it answered.</exception>
    public async Task<object> AskCoordinatorAsync(object message, CancellationToken cancellation)
    {
        CoordinatorServing serving = _life?.Serving ?? throw new CoordinatorAbsentException();
        Task<object> answer = serving.Coordinator.Ask(message, cancellation);
        return await Task.WhenAny(answer, serving.Stopped) == answer
            ? await answer
            : throw new CoordinatorAbsentException();
    }

    public async ValueTask DisposeAsync() => await _home.Terminate();

    private async Task HandBackAsync()
    {
        if (_worker is not null)
            await _worker.GracefulStop(AnswerTime, new HandBack());
    }

    /// <summary>What the worker takes for the coordinator.</summary>
    private sealed class Uplink : ReceiveActor
    {
        public Uplink(ClusterNode node)
        {
            // A standby of a newer release stays, for it is needed when the old coordinator goes.
            Receive<WorkerRefused>(refused =>
                _ = !node._settings.IsCoordinator && node._refused.TrySetResult(refused.Reason)
            );
            Receive<IWorkMessage>(message => node._life?.Link.Tell(message, ActorRefs.NoSender));
        }
    }
}
