using Akka.Actor;
using Akka.Event;
using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Runs.Journals;
using Serilog;

namespace Armar.Actors.Clustering;

/// <summary>No coordinator is serving on this node just now. Asking again later, or elsewhere, may work.</summary>
internal sealed class CoordinatorAbsentException(JournalException? cause = null)
    : Exception(
        cause is null
            ? "No coordinator is ready: one is starting, taking over, or waiting for its database. Try again shortly."
            : $"No coordinator is ready, as its journal has failed: {cause.Message}"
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
    private readonly ActorSystem _home = EngineConfig.StartLocal("home");
    private readonly TaskCompletionSource<string> _refused = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IActorRef? _worker;
    private volatile Incarnation? _incarnation;

    public ClusterNode(NodeSettings settings)
    {
        _settings = settings;
        if (settings.Threads == 0)
            return;
        IActorRef uplink = _home.ActorOf(Props.Create<Uplink>(this), "uplink");
        _home.EventStream.Subscribe<WorkerRefused>(uplink);
        string name = $"{settings.Address}/{Guid.NewGuid().ToString("N")[..6]}";
        var worker = new WorkerSettings(name, settings.Threads, settings.OpenStudy, settings.Timeouts)
        {
            Numerics = settings.Numerics,
            AllowsCode = settings.AllowsCode && !settings.IsCoordinator,
        };
        _worker = _home.ActorOf(Worker.For(uplink, worker), "worker");
    }

    /// <summary>For actors that must not stop when the node rejoins.</summary>
    public IActorRefFactory Home => _home;

    public NodeAddress Address => _incarnation?.Address ?? _settings.Address;

    public IReadOnlyList<MemberView> Members => _incarnation?.Membership.Members() ?? [];

    public bool IsServing => _incarnation?.Serving is not null;

    /// <summary>The active coordinator, if that is another node and can be reached.</summary>
    public MemberView? Leader =>
        Members.FirstOrDefault(member => member is { Leading: true, Reachable: true } && member.Address != Address);

    public bool IsReady
    {
        get
        {
            if (HasExpiredCertificate || _incarnation is not { Ended.IsCompleted: false } incarnation)
                return false;
            bool reachesLeader = incarnation.Membership.IsUp && Leader is not null;
            return _settings.IsCoordinator ? IsServing || reachesLeader : incarnation.HearsCoordinator;
        }
    }

    public bool HasExpiredCertificate => _settings.Tls?.Invoke().IsExpired == true;

    public int Rejoins { get; private set; }

    public static bool IsWorkerAt(NodeAddress address, string worker) =>
        worker.StartsWith($"{address}/", StringComparison.Ordinal);

    /// <summary>
    /// False if its actors have stalled, stuck units hold all its threads, or its certificate has expired.
    /// </summary>
    public async Task<bool> IsAliveAsync()
    {
        if (HasExpiredCertificate || _incarnation?.SinceLastBeat > LongestStall)
            return false;
        return _worker is null
            || _settings.IsCoordinator
            || await _worker.Ask<int>(new CountFreeThreads(), AnswerTime) > 0;
    }

    /// <summary>Says why no coordinator serves here, as far as this node knows.</summary>
    public CoordinatorAbsentException Absence() => new(_settings.Coordinator?.Health.Current);

    /// <summary>Runs until it is cancelled, then hands its work back and leaves.</summary>
    /// <returns>The reason, if it is a worker and was refused.</returns>
    public async Task<string?> RunAsync(CancellationToken cancellation)
    {
        Task stopping = Task.WhenAny(Task.Delay(Timeout.Infinite, cancellation), _refused.Task);
        while (!stopping.IsCompleted)
        {
            // Akka cannot start without a current certificate.
            if (HasExpiredCertificate)
            {
                await Task.WhenAny(stopping, Task.Delay(_settings.Timeouts.Tick, cancellation));
                continue;
            }

            await using var incarnation = new Incarnation(_settings, _worker);
            _incarnation = incarnation;
            if (await Task.WhenAny(stopping, incarnation.Ended) == stopping)
                await HandBackAsync();
            else
                Log.Warning("This node will rejoin the cluster, as {Reason:l}", await incarnation.Ended);
            Rejoins++;
        }

        return _refused.Task.IsCompleted ? await _refused.Task : null;
    }

    /// <exception cref="CoordinatorAbsentException">It is not on this node, or stopped before it answered.</exception>
    public async Task<object> AskCoordinatorAsync(object message, CancellationToken cancellation)
    {
        CoordinatorServing serving = _incarnation?.Serving ?? throw Absence();
        Task<object> answer = serving.Coordinator.Ask(message, cancellation);
        return await Task.WhenAny(answer, serving.Stopped) == answer ? await answer : throw Absence();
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
            Receive<IWorkMessage>(message => node._incarnation?.Link.Tell(message, ActorRefs.NoSender));
        }
    }
}
