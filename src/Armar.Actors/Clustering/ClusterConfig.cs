using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace Armar.Actors.Clustering;

/// <summary>The settings of a node's clustered actor system.</summary>
internal static class ClusterConfig
{
    public const string CoordinatorRole = "coordinator",
        WorkerRole = "worker";

    /// <summary>Roles are all that gossip carries about a member, so its HTTP port travels as one.</summary>
    public const string HttpRolePrefix = "http-";

    private const string Hocon = $$"""
        akka.actor {
          provider = cluster
          serializers {
            work = "Armar.Actors.Clustering.WorkSerializer, Armar.Actors"
            json = "Armar.Actors.Clustering.ClosedSerializer+Json, Armar.Actors"
            proto = "Armar.Actors.Clustering.ClosedSerializer+Protobuf, Armar.Actors"
            daemon-create = "Armar.Actors.Clustering.ClosedSerializer+RemoteDeployment, Armar.Actors"
          }
          serialization-bindings { "Armar.Actors.Messages.IWorkMessage, Armar.Actors" = work }
          serialization-settings.allow-unregistered-types = false
        }

        # A node that must rejoin has no cluster to take leave of. ClusterNode leaves when there is one.
        akka.coordinated-shutdown.run-by-actor-system-terminate = off
        akka.cluster.run-coordinated-shutdown-when-down = off

        akka.remote {
          retry-gate-closed-for = 1s
          flush-wait-on-shutdown = 500ms
          log-remote-lifecycle-events = debug
          dot-netty.tcp.connection-timeout = 5s
          dot-netty.tcp.tcp-reuse-addr = off-for-windows

          # TCP backs off for minutes after a partition, where a new connection would work at once.
          transport-failure-detector { heartbeat-interval = 2s, acceptable-heartbeat-pause = 15s }
        }
        akka.cluster {
          log-info = off
          seed-node-timeout = 1s
          retry-unsuccessful-join-after = 3s
          gossip-interval = 500ms
          leader-actions-interval = 500ms
          failure-detector.acceptable-heartbeat-pause = 5s
          failure-detector.expected-response-after = 3s
          downing-provider-class = "Akka.Cluster.SBR.SplitBrainResolverProvider, Akka.Cluster"
          split-brain-resolver {
            active-strategy = keep-majority
            stable-after = 5s

            # However many workers come and go, the coordinator's side survives.
            keep-majority.role = {{CoordinatorRole}}
            down-all-when-unstable = off
          }

          # The journal admits one writer, so a successor need not wait for its predecessor to notice.
          down-removal-margin = 1s
          singleton { singleton-name = supervisor, role = {{CoordinatorRole}} }

          # Workers repeat whatever matters, and a stale report would only mislead.
          singleton-proxy {
            buffer-size = 0
            singleton-name = supervisor
            role = {{CoordinatorRole}}
            singleton-identification-interval = 250ms
            log-singleton-identification-failure = off
          }
        }
        """;

    public static ActorSystemSetup For(NodeSettings node)
    {
        Config config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.remote.dot-netty.tcp {
                  hostname = "{{node.Bind}}"
                  public-hostname = "{{node.Address.Host}}"
                  port = {{node.Address.Port}}
                  enable-ssl = {{(node.Tls is null ? "off" : "on")}}
                }
                akka.cluster.roles = [{{(
                    node.IsCoordinator ? CoordinatorRole : WorkerRole
                )}}, "{{HttpRolePrefix}}{{node.HttpPort}}"]
                """
            )
            .WithFallback(Hocon)
            .WithFallback(EngineConfig.Hocon)
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config));
        return node.Tls is { } tls ? setup.And(MutualTls(tls)) : setup;
    }

    private static DotNettySslSetup MutualTls(NodeTls tls) =>
        new(
            tls.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (certificate, _, peer, _, _) =>
            {
                if (tls.Objection(certificate) is not { } objection)
                    return true;
                Serilog.Log.Warning("The certificate of {Peer:l} is refused: {Objection:l}", peer, objection);
                return false;
            }
        );
}
