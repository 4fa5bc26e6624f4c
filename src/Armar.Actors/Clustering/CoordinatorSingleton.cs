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

    public static void Start(ActorSystem system, Props coordinator)
    {
        ClusterSingletonManagerSettings settings = ClusterSingletonManagerSettings
            .Create(system)
            .WithSingletonName(SingletonName)
            .WithRole(ClusterConfig.CoordinatorRole);
        system.ActorOf(ClusterSingletonManager.Props(coordinator, PoisonPill.Instance, settings), ManagerName);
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
}
