using System.Net;
using Armar.Cli.Client;
using Armar.Studies.Core;

namespace Armar.Node.Settings;

/// <summary>The options of a node. Each is also an environment variable: --http-port is ARMAR_HTTP_PORT.</summary>
internal static class NodeKeys
{
    public const int CoordinatorPort = 4053;
    public const int MostMegabytes = 256;

    private const int MostRetentionDays = 36_500;

    public static SettingKey<string?> Role { get; } =
        Key.Text(
            "role",
            "coordinator|worker",
            "A coordinator keeps the journal and serves the API; a worker only computes"
        );

    public static SettingKey<int?> Workers { get; } =
        Key.OptionalInt(
            "workers",
            (0, 1024),
            "Threads that compute (one for each core that the process may use); 0 on a coordinator for none"
        );

    public static SettingKey<string?> Host { get; } =
        Key.Text("host", "NAME", "The name or address by which other nodes reach this one", "127.0.0.1");

    public static SettingKey<string?> Bind { get; } =
        Key.Text("bind", "IP", "The address to listen on", "that of --host, or every address if --host is a name");

    public static SettingKey<int?> Port { get; } =
        Key.OptionalInt(
            "port",
            (0, IPEndPoint.MaxPort),
            "The port for other nodes",
            $"a coordinator: {CoordinatorPort}; a worker: any free one"
        );

    public static SettingKey<string?> HttpBind { get; } =
        Key.Text("http-bind", "IP", "The address to serve HTTP on", "that of --bind");

    public static SettingKey<int?> HttpPort { get; } =
        Key.OptionalInt(
            "http-port",
            (0, IPEndPoint.MaxPort),
            "The port for the API, health and metrics",
            $"a coordinator: {ApiFormat.DefaultPort}; a worker: any free one"
        );

    public static SettingKey<int?> MetricsPort { get; } =
        Key.OptionalInt(
            "metrics-port",
            (1, IPEndPoint.MaxPort),
            "A further port, in plain HTTP, for health and metrics alone",
            "none"
        );

    public static SettingKey<string?> Data { get; } =
        Key.Text(
            "data",
            "DIR",
            "A coordinator's folder for its SQLite journal. It is no data file: a study brings its own"
        );

    public static SettingKey<string?> Database { get; } =
        Key.Text(
            "database",
            "URL",
            "A PostgreSQL journal instead, which standby coordinators can share. Keep its password in the environment"
        );

    public static SettingKey<string?> TokenFile { get; } =
        Key.Text(
            "token-file",
            "FILE",
            "Holds the token that the API demands, or a line for each person: NAME TOKEN [admin] [code]",
            "or set ARMAR_TOKEN"
        );

    public static SettingKey<bool> BehindProxy { get; } =
        Key.Switch("behind-proxy", "Serve plain HTTP, as a proxy in front provides HTTPS");

    public static SettingKey<bool> Insecure { get; } =
        Key.Switch("insecure", "Listen beyond loopback without TLS or a token");

    public static SettingKey<bool> AllowCode { get; } =
        Key.Switch(
            "allow-code",
            "A worker: run the Python, R or other code in studies. A coordinator: accept such studies"
        );

    public static SettingKey<int> UnitTimeout { get; } =
        Key.Int(
            "unit-timeout",
            int.MaxValue,
            (1, int.MaxValue),
            "Stop and fail a unit that has run this long",
            "never"
        ) with
        {
            Hint = "SECONDS",
        };

    public static SettingKey<double?> Retention { get; } =
        Key.OptionalNumber(
            "retention",
            new NumberRange(
                days => days is > 0 and <= MostRetentionDays,
                $"a positive number of days, up to {MostRetentionDays}"
            ),
            "Delete runs this long after they have finished or were cancelled",
            "never"
        ) with
        {
            Hint = "DAYS",
        };

    public static SettingKey<int> StableAfter { get; } =
        Key.Int(
            "stable-after",
            5,
            (1, 600),
            "Wait this long before giving up unreachable nodes. The same on every node; 13 suits 20 nodes"
        ) with
        {
            Hint = "SECONDS",
        };

    public static SettingKey<int> MaxRequest { get; } =
        Key.Int("max-request-mb", MostMegabytes, (1, 900), "The largest study that the API takes");

    public static SettingKey<string?> LogFormat { get; } =
        Key.Text("log-format", "json|text", "How to write the log", "text on a terminal, and otherwise json");

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Role,
        Key.List(
            "join",
            "HOST:PORT[,...]",
            "The coordinators, each as its own --host and --port",
            $"a worker: 127.0.0.1:{CoordinatorPort}"
        ),
        Workers,
        Host,
        Bind,
        Port,
        HttpBind,
        HttpPort,
        MetricsPort,
        Data,
        Database,
        Key.Text("tls-cert", "FILE", "This node's certificate and any chain, in PEM, for mutual TLS and HTTPS"),
        Key.Text("tls-key", "FILE", "Its private key, in PEM"),
        Key.Text("tls-ca", "FILE", "The authority that signs every node's certificate, in PEM"),
        TokenFile,
        BehindProxy,
        Insecure,
        AllowCode,
        UnitTimeout,
        Retention,
        StableAfter,
        MaxRequest,
        LogFormat,
    ];
}
