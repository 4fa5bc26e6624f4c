using System.Net;
using Akka.Actor;
using Armar.Actors.Coordination;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Clustering;

/// <summary>A node's address, spelled as the node itself spells it: Akka knows it by no other name.</summary>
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
    public Func<Journal>? OpenJournal { get; init; }

    /// <summary>Told to the other nodes, so that a standby can pass requests on.</summary>
    public int HttpPort { get; init; }

    public NodeTls? Tls { get; init; }

    public Timeouts Timeouts { get; init; } = new();

    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    public bool IsCoordinator => OpenJournal is not null;
}
