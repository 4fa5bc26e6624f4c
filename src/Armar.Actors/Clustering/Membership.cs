using Akka.Cluster;

namespace Armar.Actors.Clustering;

/// <summary>
/// A member as this node sees it. The leading one is the coordinator that holds, or is about to hold, the singleton.
/// </summary>
internal sealed record MemberView(
    NodeAddress Address,
    string Role,
    string Status,
    bool Reachable,
    bool Leading,
    int HttpPort
);

/// <summary>What a node knows of the cluster, and whether it still has a place there.</summary>
internal sealed class Membership(Cluster cluster)
{
    private bool _joined;

    public bool HasJoined =>
        _joined |= cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    public bool IsUp => !cluster.IsTerminated && cluster.SelfMember.Status is MemberStatus.Up or MemberStatus.WeaklyUp;

    /// <summary>Whether every full member that can be reached has seen the cluster's latest state.</summary>
    public bool IsAgreed
    {
        get
        {
            ClusterEvent.CurrentClusterState state = cluster.State;
            return state
                .Members.Except(state.Unreachable)
                .Where(member => member.Status is MemberStatus.Up or MemberStatus.Leaving)
                .All(member => state.SeenBy.Contains(member.Address));
        }
    }

    /// <summary>Why this node must start afresh, or null.</summary>
    public string? Loss =>
        !HasJoined ? null
        : cluster.IsTerminated || cluster.SelfMember.Status is MemberStatus.Down or MemberStatus.Removed
            ? "it was downed"
        : !cluster.State.Members.Any(member => member.HasRole(ClusterConfig.CoordinatorRole))
            ? "the last coordinator has left"
        : null;

    public IReadOnlyList<MemberView> Members()
    {
        ClusterEvent.CurrentClusterState state = cluster.State;
        Member? oldest = state
            .Members.Where(member => member.HasRole(ClusterConfig.CoordinatorRole) && member.Status == MemberStatus.Up)
            .Aggregate((Member?)null, (older, member) => older?.IsOlderThan(member) == true ? older : member);
        return
        [
            .. state.Members.Select(member => new MemberView(
                new NodeAddress(member.Address.Host!, member.Address.Port ?? 0),
                member.HasRole(ClusterConfig.CoordinatorRole)
                    ? ClusterConfig.CoordinatorRole
                    : ClusterConfig.WorkerRole,
                member.Status.ToString().ToLowerInvariant(),
                !state.Unreachable.Contains(member),
                member.Equals(oldest),
                HttpPort(member)
            )),
        ];
    }

    private static int HttpPort(Member member) =>
        member.Roles.FirstOrDefault(role => role.StartsWith(ClusterConfig.HttpRolePrefix, StringComparison.Ordinal))
            is { } role
        && int.TryParse(role.AsSpan(ClusterConfig.HttpRolePrefix.Length), out int port)
            ? port
            : 0;
}
