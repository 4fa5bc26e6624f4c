using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Pattern;
using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;
using Serilog;

namespace Armar.Actors.Clustering;

/// <summary>One clustered actor system. Akka never lets a downed one back in, so a node may go through many.</summary>
internal sealed class Incarnation : IAsyncDisposable
{
    private static readonly TimeSpan LongestLeave = TimeSpan.FromSeconds(8);

    private readonly ActorSystem _system;
    private readonly TaskCompletionSource<string> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile CoordinatorServing? _serving;
    private volatile bool _hearsCoordinator;
    private long _lastBeat = Stopwatch.GetTimestamp();

    public Incarnation(NodeSettings settings, IActorRef? worker)
    {
        _system = ClusterConfig.Start(settings);
        Cluster cluster = Cluster.Get(_system);
        Membership = new Membership(cluster);
        Address = settings.Address with { Port = cluster.SelfAddress.Port ?? 0 };
        _system.RegisterOnTermination(() => End("its actor system stopped"));
        if (settings.Coordinator is { } coordinator)
            CoordinatorSingleton.Start(_system, Supervised(coordinator), EndAfterHandOver);
        Link = _system.ActorOf(Props.Create<ClusterLink>(settings, this, worker), "link");
    }

    public IActorRef Link { get; }

    public NodeAddress Address { get; }

    public Membership Membership { get; }

    /// <summary>Completes with the reason why the node must rejoin.</summary>
    public Task<string> Ended => _ended.Task;

    /// <summary>The coordinator, while it is on this node and has its journal.</summary>
    public CoordinatorServing? Serving
    {
        get => _serving is { Stopped.IsCompleted: false } serving ? serving : null;
        set => _serving = value;
    }

    public bool HearsCoordinator
    {
        get => _hearsCoordinator;
        set => _hearsCoordinator = value;
    }

    public TimeSpan SinceLastBeat => Stopwatch.GetElapsedTime(Volatile.Read(ref _lastBeat));

    public void Beat() => Volatile.Write(ref _lastBeat, Stopwatch.GetTimestamp());

    public void End(string reason) => _ended.TrySetResult(reason);

    public async ValueTask DisposeAsync()
    {
        // Leaving needs every member's consent, and spares them the wait for a failure to be detected.
        if (Membership.IsUp && Membership.Members().All(member => member.Reachable))
            await Task.WhenAny(Cluster.Get(_system).LeaveAsync(), _system.WhenTerminated, Task.Delay(LongestLeave));
        await _system.Terminate();
    }

    private void EndAfterHandOver() => End(Membership.Loss ?? "it has handed over to another coordinator");

    private Props Supervised(CoordinatorSettings settings) =>
        BackoffSupervisor.Props(
            Backoff
                .OnStop(
                    Coordinator.For(settings),
                    "coordinator",
                    TimeSpan.FromSeconds(1),
                    TimeSpan.FromSeconds(4),
                    randomFactor: 0.2,
                    maxNrOfRetries: -1
                )
                .WithSupervisorStrategy(
                    new OneForOneStrategy(
                        -1,
                        -1,
                        Decider.From(error => Stop(error, settings.Health)),
                        loggingEnabled: false
                    )
                )
        );

    private Directive Stop(Exception error, JournalHealth health)
    {
        if (error is JournalException { IsTaken: false } failure)
            health.Fail(failure);

        // Whoever has the journal is in another cluster, which this node should join.
        if (error is JournalException { IsTaken: true })
            End("another coordinator has the journal");
        Log.Error(
            error is JournalException ? null : error,
            "The coordinator has stopped and will start again: {Reason:l}",
            error.Message
        );
        return Directive.Stop;
    }
}
