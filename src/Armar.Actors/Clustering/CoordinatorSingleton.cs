using Akka.Actor;
using Akka.Cluster.Tools.Singleton;

namespace Armar.Actors.Clustering;

/// <summary>
/// Where the one active coordinator lives. Releases meet during an upgrade, so these names never change.
/// </summary>
internal static class CoordinatorSingleton
{
    private const string ManagerName = "engine";
    private const string SingletonName = "supervisor";

    public static void Start(ActorSystem system, Props coordinator, Action stopped)
    {
        ClusterSingletonManagerSettings settings = ClusterSingletonManagerSettings
            .Create(system)
            .WithSingletonName(SingletonName)
            .WithRole(ClusterConfig.CoordinatorRole);
        Props holder = Props.Create<Holder>(coordinator, stopped);
        system.ActorOf(ClusterSingletonManager.Props(holder, PoisonPill.Instance, settings), ManagerName);
    }

    /// <summary>It buffers nothing: workers repeat whatever matters, and a stale report would only mislead.</summary>
    public static Props Proxy(ActorSystem system)
    {
        ClusterSingletonProxySettings settings = ClusterSingletonProxySettings
            .Create(system)
            .WithSingletonName(SingletonName)
            .WithRole(ClusterConfig.CoordinatorRole)
            .WithBufferSize(0)
            .WithSingletonIdentificationInterval(TimeSpan.FromMilliseconds(250));
        return ClusterSingletonProxy.Props($"/user/{ManagerName}", settings);
    }

    /// <summary>
    /// Reports the singleton's end. Akka hands it over to whoever asks, even to another cluster that knew an earlier
    /// node at this address, and never starts it on this node again.
    /// </summary>
    private sealed class Holder : ReceiveActor
    {
        private readonly Action _stopped;

        public Holder(Props coordinator, Action stopped)
        {
            _stopped = stopped;
            IActorRef child = Context.ActorOf(coordinator, "backoff");
            ReceiveAny(message => child.Forward(message));
        }

        protected override void PostStop() => _stopped();
    }
}
