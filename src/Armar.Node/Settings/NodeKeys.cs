using Armar.Cli.Client;
using Armar.Studies.Core;

namespace Armar.Node.Settings;

/// <summary>The options of a node. Each is also an environment variable: --http-port is ARMAR_HTTP_PORT.</summary>
internal static class NodeKeys
{
    public const int CoordinatorPort = 4053,
        MostMegabytes = 256;

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        new(
            "role",
            "coordinator|worker",
            "A coordinator keeps the journal and serves the API; a worker only computes."
        ),
        new(
            "join",
            "HOST:PORT[,...]",
            $"The coordinators, each as its own --host and --port (a worker: 127.0.0.1:{CoordinatorPort}).",
            KeyShape.List
        ),
        new(
            "workers",
            "N",
            "Threads that compute (one for each core that the process may use); 0 on a coordinator for none."
        ),
        new("host", "NAME", "The name or address by which other nodes reach this one (127.0.0.1)."),
        new("bind", "IP", "The address to listen on (that of --host, or every address if --host is a name)."),
        new("port", "N", $"The port for other nodes (a coordinator: {CoordinatorPort}; a worker: any free one)."),
        new("http-bind", "IP", "The address to serve HTTP on (that of --bind)."),
        new(
            "http-port",
            "N",
            $"The port for the API, health and metrics (a coordinator: {ApiFormat.DefaultPort}; a worker: any free one)."
        ),
        new("metrics-port", "N", "A further port, in plain HTTP, for health and metrics alone (none)."),
        new("data", "DIR", "A coordinator's folder for its SQLite journal."),
        new(
            "database",
            "URL",
            "A PostgreSQL journal instead, which standby coordinators can share. Keep its password in the environment."
        ),
        new("tls-cert", "FILE", "This node's certificate and any chain, in PEM, for mutual TLS and HTTPS."),
        new("tls-key", "FILE", "Its private key, in PEM."),
        new("tls-ca", "FILE", "The authority that signs every node's certificate, in PEM."),
        new("token-file", "FILE", "Holds the token that the API demands (or set ARMAR_TOKEN)."),
        new("behind-proxy", "", "Serve plain HTTP, as a proxy in front provides HTTPS.", KeyShape.Switch),
        new("insecure", "", "Listen beyond loopback without TLS or a token.", KeyShape.Switch),
        new(
            "allow-code",
            "",
            "A worker: run the Python, R or other code in studies. A coordinator: accept such studies.",
            KeyShape.Switch
        ),
        new("unit-timeout", "SECONDS", "Stop and fail a unit that has run this long (never)."),
        new("retention", "DAYS", "Delete runs this long after they have finished or were cancelled (never)."),
        new(
            "stable-after",
            "SECONDS",
            "Wait this long before giving up unreachable nodes. The same on every node; 13 suits 20 nodes (5)."
        ),
        new("max-request-mb", "N", $"The largest study that the API takes ({MostMegabytes})."),
        new("log-format", "json|text", "How to write the log (text on a terminal, and otherwise json)."),
    ];
}
