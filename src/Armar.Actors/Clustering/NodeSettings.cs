using System.Net;
using Akka.Actor;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Actors.Clustering;

/// <summary>A node's address, as the node itself spells it: Akka knows no other. IPv6 is in brackets.</summary>
internal readonly record struct NodeAddress(string Host, int Port)
{
    public Address ToAkka(bool secure) =>
        new(secure ? "akka.ssl.tcp" : "akka.tcp", EngineConfig.SystemName, Host, Port);

    public override string ToString() => $"{Host}:{Port}";
}

/// <param name="Address">Where others reach it. Port 0 takes any free one.</param>
/// <param name="Bind">Where it listens.</param>
/// <param name="Coordinators">Whom it joins, in the order in which they may found a cluster.</param>
/// <param name="Threads">How many units it computes at once.</param>
/// <param name="OpenStudy">Makes a study from its definition's bytes.</param>
internal sealed record NodeSettings(
    NodeAddress Address,
    IPAddress Bind,
    IReadOnlyList<NodeAddress> Coordinators,
    int Threads,
    Func<byte[], IStudy> OpenStudy
)
{
    /// <summary>Set on a coordinator, and null on a worker.</summary>
    public CoordinatorSettings? Coordinator { get; init; }

    /// <summary>Whether this node's threads run users' code. A coordinator's never do.</summary>
    public bool AllowsCode { get; init; }

    /// <summary>Told to the other nodes, so that a standby can pass requests on.</summary>
    public int HttpPort { get; init; }

    /// <summary>Gives the current certificate, which may be renewed at any time.</summary>
    public Func<NodeTls>? Tls { get; init; }

    /// <summary>How long the cluster must be unchanged before unreachable nodes are downed.</summary>
    public TimeSpan StableAfter { get; init; } = TimeSpan.FromSeconds(5);

    public Timeouts Timeouts { get; init; } = new();

    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    public bool IsCoordinator => Coordinator is not null;
}
