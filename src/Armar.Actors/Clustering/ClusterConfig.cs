using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Cluster.Hosting.SBR;
using Akka.Hosting;
using Akka.IO;
using Akka.Remote.Hosting;
using Armar.Actors.Messages;
using Microsoft.Extensions.DependencyInjection;

namespace Armar.Actors.Clustering;

/// <summary>The settings of a node's clustered actor system.</summary>
internal static class ClusterConfig
{
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    /// <summary>Roles are all that gossip carries about a member, so its HTTP port travels as one.</summary>
    public const string HttpRolePrefix = "http-";

    /// <summary>Starts one. A node replaces its actor system whenever it rejoins, so no host owns it.</summary>
    public static ActorSystem Start(NodeSettings node) =>
        new ServiceCollection()
            .AddAkka(EngineConfig.SystemName, akka => Configure(akka, node))
            .BuildServiceProvider()
            .GetRequiredService<ActorSystem>();

    /// <summary>The split-brain resolver's wait for this many nodes. From ten up, it is Akka's advice.</summary>
    public static TimeSpan AdvisedStableAfter(int nodes) =>
        TimeSpan.FromSeconds(
            nodes switch
            {
                < 10 => 5,
                < 20 => 10,
                < 50 => 13,
                < 100 => 17,
                _ => 20,
            }
        );

    private static void Configure(AkkaConfigurationBuilder akka, NodeSettings node)
    {
        akka.AddHocon(EngineConfig.Hocon, HoconAddMode.Prepend)
            .WithRemoting(Remoting(node))
            .WithClustering(Clustering(node))
            .WithStrictSerialization()
            .WithCustomSerializer("work", [typeof(IWorkMessage)], system => new WorkSerializer(system))
            .AddHocon(WithoutTypedOptions(node), HoconAddMode.Prepend);
        foreach (int id in ClosedSerializer.Ids)
            akka.WithCustomSerializer($"closed-{id}", [], system => new ClosedSerializer(system, id));
    }

    private static RemoteOptions Remoting(NodeSettings node) =>
        new()
        {
            HostName = node.Bind.ToString(),
            PublicHostName = node.Address.Host,
            Port = node.Address.Port,
            EnableSsl = node.Tls is not null,
            Ssl = node.Tls is { } tls ? MutualTls(tls) : new SslOptions(),

            // TCP backs off for minutes after a partition, where a new connection would work at once.
            TransportFailureDetector = new DeadlineFailureDetectorOptions
            {
                HeartbeatInterval = TimeSpan.FromSeconds(2),
                AcceptableHeartbeatPause = TimeSpan.FromSeconds(15),
            },
        };

    private static ClusterOptions Clustering(NodeSettings node) =>
        new()
        {
            Roles = [node.IsCoordinator ? CoordinatorRole : WorkerRole, $"{HttpRolePrefix}{node.HttpPort}"],
            LogInfo = false,
            FailureDetector = new PhiAccrualFailureDetectorOptions
            {
                AcceptableHeartbeatPause = TimeSpan.FromSeconds(5),
                ExpectedResponseAfter = TimeSpan.FromSeconds(3),
            },

            // However many workers come and go, the coordinators' side survives.
            SplitBrainResolver = new KeepMajorityOption { Role = CoordinatorRole },
        };

    private static SslOptions MutualTls(Func<NodeTls> tls)
    {
        var options = new SslOptions
        {
            SuppressValidation = false,
            RequireMutualAuthentication = true,
            CustomValidator = (certificate, chain, peer, _, _) =>
            {
                if (tls().ValidationError(certificate, chain) is not { } error)
                    return true;
                Serilog.Log.Warning("The certificate of {Peer:l} is refused: {Reason:l}", peer, error);
                return false;
            },
        };

        // Akka renews only a certificate that is meant for both ends. Any other is taken up when the node rejoins.
        if (tls().IsForServersAndClients)
            options.CertificateSource = TlsCertificateSource.FromCallback(() => tls().Certificate);
        else
            options.X509Certificate = tls().Certificate;
        return options;
    }

    private static string WithoutTypedOptions(NodeSettings node) =>
        $$"""
            akka.actor.log-serializer-override-on-start = off

            # A node that must rejoin has no cluster to take leave of. ClusterNode leaves when there is one.
            akka.coordinated-shutdown.run-by-actor-system-terminate = off
            akka.cluster.run-coordinated-shutdown-when-down = off

            akka.remote {
              retry-gate-closed-for = 1s
              flush-wait-on-shutdown = 500ms
              log-remote-lifecycle-events = debug
              dot-netty.tcp.connection-timeout = 5s
              dot-netty.tcp.tcp-reuse-addr = off-for-windows
              dot-netty.tcp.dns-use-ipv6 = {{(node.Bind.AddressFamily == AddressFamily.InterNetworkV6 ? "on" : "off")}}
            }
            akka.cluster {
              seed-node-timeout = 1s
              retry-unsuccessful-join-after = 3s
              gossip-interval = 500ms
              leader-actions-interval = 500ms
              split-brain-resolver.stable-after = {{(long)node.StableAfter.TotalMilliseconds}}ms
              split-brain-resolver.down-all-when-unstable = off

              # The journal admits one writer, so a successor need not wait for its predecessor to notice.
              down-removal-margin = 1s
              singleton-proxy.log-singleton-identification-failure = off
            }
            """;
}
