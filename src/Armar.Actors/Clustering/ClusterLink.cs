using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using Armar.Actors.Messages;

namespace Armar.Actors.Clustering;

/// <summary>
/// A node's tie to the cluster for one life of its actor system. It joins, carries the worker's
/// messages to and from the coordinator, and says when this life is of no more use.
/// </summary>
internal sealed class ClusterLink : ReceiveActor, IWithTimers
{
    /// <summary>In ticks. Akka's downing is far quicker; this catches whatever it misses.</summary>
    private const int LongestSilence = 60;

    /// <summary>In ticks. Longer than the silence, so that a worker which went astray mends the matter first.</summary>
    private const int LongestDisagreement = 90;

    private const int TicksBetweenHints = 20;

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly NodeSettings _settings;
    private readonly Incarnation _incarnation;
    private int _ticks;
    private int _silence;
    private int _disagreement;
    private IReadOnlyList<MemberView> _members = [];
    private TimeSpan _advised;

    public ClusterLink(NodeSettings settings, Incarnation incarnation, IActorRef? worker)
    {
        _settings = settings;
        _incarnation = incarnation;
        if (worker is not null)
        {
            IActorRef coordinator = Context.ActorOf(CoordinatorSingleton.Proxy(Context.System), "coordinator");
            Receive<IToWorker>(message =>
            {
                _silence = 0;
                incarnation.HearsCoordinator = true;
                worker.Tell(message, ActorRefs.NoSender);
            });
            Receive<IWorkMessage>(message => coordinator.Tell(message, Self));
        }

        Receive<CoordinatorServing>(serving =>
        {
            _log.Info("This node is now the active coordinator");
            incarnation.Serving = serving;
        });
        Receive<ThisActorSystemQuarantinedEvent>(_ => incarnation.End("it was quarantined"));
        Receive<ClusterEvent.MemberUp>(up =>
        {
            _log.Info("Node {Node} is up", Name(up.Member));
            AdviseOnSize();
        });
        Receive<ClusterEvent.MemberRemoved>(removed => _log.Info("Node {Node} is gone", Name(removed.Member)));
        Receive<ClusterEvent.UnreachableMember>(lost => _log.Warning("Node {Node} is unreachable", Name(lost.Member)));
        Receive<ClusterEvent.ReachableMember>(back => _log.Info("Node {Node} is reachable again", Name(back.Member)));
        Receive<Tick>(_ => Check());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private NodeAddress[] Others => [.. _settings.Coordinators.Where(address => address != _settings.Address)];

    /// <summary>Coordinators that find no cluster found one in turn, so that they seldom found two.</summary>
    private int TicksBeforeFounding =>
        Others.Length == 0
            ? 0
            : 3 + (2 * _settings.Coordinators.TakeWhile(address => address != _settings.Address).Count());

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<CoordinatorServing>(Self);
        Context.System.EventStream.Subscribe<ThisActorSystemQuarantinedEvent>(Self);
        _cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.MemberUp),
            typeof(ClusterEvent.MemberRemoved),
            typeof(ClusterEvent.IReachabilityEvent)
        );
        if (Others.Length > 0)
            _cluster.JoinSeedNodes(Others.Select(address => address.ToAkka(secure: _settings.Tls is not null)));
        Check();
    }

    private static string Name(Member member) => $"{member.Address.Host}:{member.Address.Port}";

    private void AdviseOnSize()
    {
        int nodes = _cluster.State.Members.Count;
        TimeSpan advised = ClusterConfig.AdvisedStableAfter(nodes);
        if (!_settings.IsCoordinator || advised <= _settings.StableAfter || advised <= _advised)
            return;
        _advised = advised;
        _log.Warning("With {Nodes} nodes, give every node --stable-after {Seconds}", nodes, advised.TotalSeconds);
    }

    private void Check()
    {
        if (_incarnation.Membership.Loss is { } loss)
        {
            _incarnation.End(loss);
        }
        else if (_incarnation.Membership.HasJoined)
        {
            CountSilence();
            CountDisagreement();
        }
        else if (_settings.IsCoordinator && _ticks >= TicksBeforeFounding)
        {
            _cluster.Join(_cluster.SelfAddress);
        }
        else if (_ticks % TicksBetweenHints == TicksBetweenHints / 2)
        {
            _log.Warning(
                "No coordinator answers at {Coordinators}. "
                    + "It must be running, have exactly that --host, and share this node's TLS authority",
                string.Join(", ", Others)
            );
        }

        _ticks++;
        _incarnation.Beat();
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _settings.Timeouts.Tick);
    }

    private void CountSilence()
    {
        _incarnation.HearsCoordinator &= ++_silence <= _settings.Timeouts.Lease;
        if (!_settings.IsCoordinator && _silence > LongestSilence)
            _incarnation.End("the coordinator has fallen silent");
    }

    /// <summary>
    /// A node that was admitted here may have founded or joined another cluster before it heard so. It then answers
    /// heartbeats and ignores gossip, so Akka neither downs it nor can admit or remove anyone else.
    /// </summary>
    private void CountDisagreement()
    {
        IReadOnlyList<MemberView> members = _incarnation.Membership.Members();
        bool isStalled = !_incarnation.Membership.IsAgreed && members.SequenceEqual(_members);
        _members = members;
        _disagreement = isStalled ? _disagreement + 1 : 0;
        if (_disagreement > LongestDisagreement)
            _incarnation.End("a member takes no part in this cluster");
    }

    private sealed record Tick;
}
