using System.Net;
using Armar.Actors.Clustering;
using Armar.Actors.Coordination;
using Armar.Actors.Journals;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Hosting;

/// <summary>A node's options, checked. None that would open it to the network unprotected gets past.</summary>
internal sealed class NodeOptions
{
    public NodeOptions(SettingTable settings)
    {
        string role = settings.Text("role")
            ?? throw new InputException("Say what this node is, with --role coordinator or --role worker.");
        bool coordinator = settings.Match("role", role, [ClusterConfig.CoordinatorRole, ClusterConfig.WorkerRole]) == 0;
        (string host, IPAddress bind) = Addresses.HostAndBind(settings);
        IPAddress httpBind = Addresses.Ip(settings, "http-bind") ?? bind;
        NodeAddress[] coordinators = Addresses.Coordinators(settings)
            ?? (coordinator ? [] : [new NodeAddress(IPAddress.Loopback.ToString(), NodeKeys.CoordinatorPort)]);
        (NodeTls? tls, bool behindProxy) = (Secrets.Tls(settings), settings.Switch("behind-proxy"));
        (Token, IsInsecure, IsHttps) = (
            coordinator ? Secrets.Token(settings) : null,
            settings.Switch("insecure"),
            tls is not null && !behindProxy
        );
        if (!IsInsecure)
        {
            CheckProtection(
                bind,
                tls,
                exposesApi: coordinator && (behindProxy || !IPAddress.IsLoopback(httpBind)),
                behindProxy
            );
        }
        if (
            Addresses.IsLoopback(host)
            && coordinators.FirstOrDefault(other => !Addresses.IsLoopback(other.Host)).Host is { } far
        )
        {
            throw new InputException(
                $"The coordinator at {far} could not reach this node at {host}. Give this machine's name or address as --host."
            );
        }

        int port = settings.Int("port", coordinator ? NodeKeys.CoordinatorPort : 0, 0, IPEndPoint.MaxPort);
        int httpPort = settings.Int("http-port", coordinator ? NodeKeys.CoordinatorHttpPort : 0, 0, IPEndPoint.MaxPort);
        if (port == httpPort && port != 0)
            throw settings.Error("http-port", $"{port} is already this node's --port. Choose another.");
        Func<Journal>? openJournal = coordinator
            ? ChooseJournal(settings, hasPeers: coordinators.Any(other => other != new NodeAddress(host, port)))
            : null;
        if (!coordinator && ((string[])["data", "database", "unit-timeout"]).FirstOrDefault(settings.Has) is { } stray)
            throw settings.Error(stray, "that is a coordinator's option. Leave it out on a worker.");

        int threads = settings.Int("workers", Environment.ProcessorCount, coordinator ? 0 : 1, 1024);
        MostRequestBytes = (long)settings.Int("max-request-mb", NodeKeys.MostMegabytes, 1, 900) << 20;
        LogsJson = settings.Match("log-format", settings.Text("log-format") ?? "json", ["json", "text"]) == 0;
        Http = new IPEndPoint(httpBind, Addresses.FreePort(settings, "http-port", httpBind, httpPort));
        Node = new NodeSettings(
            new NodeAddress(host, Addresses.FreePort(settings, "port", bind, port)),
            bind,
            coordinators,
            threads,
            StudyKinds.Open
        )
        {
            OpenJournal = openJournal,
            HttpPort = Http.Port,
            Tls = tls,
            Timeouts = new Timeouts { UnitTimeout = settings.Int("unit-timeout", int.MaxValue, 1, int.MaxValue) },
        };
    }

    public NodeSettings Node { get; }

    public IPEndPoint Http { get; }

    public string? Token { get; }

    public bool IsHttps { get; }

    public bool IsInsecure { get; }

    public bool LogsJson { get; }

    public long MostRequestBytes { get; }

    /// <summary>The folder of a SQLite journal.</summary>
    public string? Data { get; private set; }

    public string Scheme => IsHttps ? Uri.UriSchemeHttps : Uri.UriSchemeHttp;

    private void CheckProtection(IPAddress bind, NodeTls? tls, bool exposesApi, bool behindProxy)
    {
        const string Otherwise = "or, on a network that you trust wholly, --insecure.";
        if (!IPAddress.IsLoopback(bind) && tls is null)
        {
            throw new InputException(
                $"Listening on {bind} would let anyone who can reach it join the cluster. Give --tls-cert, --tls-key and --tls-ca, {Otherwise}"
            );
        }
        if (exposesApi && Token is null)
        {
            throw new InputException(
                $"Anyone who can reach the API could use it. Give --token-file or ARMAR_TOKEN, {Otherwise}"
            );
        }
        if (exposesApi && !IsHttps && !behindProxy)
        {
            throw new InputException(
                $"The API's token would travel in the clear. Give --tls-cert, --tls-key and --tls-ca; --behind-proxy if a proxy provides HTTPS; {Otherwise}"
            );
        }
    }

    private Func<Journal> ChooseJournal(SettingTable settings, bool hasPeers)
    {
        Data = settings.Text("data");
        if (settings.Text("database") is { } database)
        {
            PostgresAddress address = Data is null
                ? PostgresAddress.Parse(database)
                : throw new InputException("A coordinator has one journal. Give --data or --database, and not both.");
            return () => PostgresJournal.Open(address, PostgresJournal.Lease);
        }

        string path = string.IsNullOrEmpty(Data)
            ? throw new InputException(
                "A coordinator needs a journal. Give --data DIR for SQLite, or --database for PostgreSQL."
            )
            : Path.Combine(Data, SqliteJournal.FileName);
        return !hasPeers
            ? () => SqliteJournal.Open(path)
            : throw settings.Error(
                "join",
                "it names another coordinator, but a SQLite journal cannot be shared. Leave it out, or give every coordinator the same --database."
            );
    }
}
