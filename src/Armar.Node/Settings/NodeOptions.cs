using System.Net;
using Armar.Actors;
using Armar.Actors.Clustering;
using Armar.Actors.Journals;
using Armar.Cli.Client;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Settings;

/// <summary>A node's options, checked. None that would open it to the network unprotected gets past.</summary>
internal sealed class NodeOptions
{
    private static readonly string[] CoordinatorKeys = ["data", "database", "unit-timeout", "retention"];

    private readonly SettingTable _settings;
    private readonly bool _isCoordinator;

    public NodeOptions(SettingTable settings)
    {
        _settings = settings;
        string role = settings.Read(NodeKeys.Role)
            ?? throw new InputException("Say what this node is, with --role coordinator or --role worker.");
        _isCoordinator = settings.Match("role", role, [ClusterConfig.CoordinatorRole, ClusterConfig.WorkerRole]) == 0;
        (string host, IPAddress bind) = Addresses.HostAndBind(settings);
        IPAddress httpBind = Addresses.Ip(settings, NodeKeys.HttpBind) ?? bind;
        NodeAddress[] coordinators = Addresses.Coordinators(settings)
            ?? (_isCoordinator ? [] : [new NodeAddress(IPAddress.Loopback.ToString(), NodeKeys.CoordinatorPort)]);

        Tls = NodeSecrets.RenewableTls(settings);
        Tokens = _isCoordinator ? NodeSecrets.RenewableTokens(settings) : null;
        IsInsecure = settings.Read(NodeKeys.Insecure);
        IsHttps = Tls is not null && !settings.Read(NodeKeys.BehindProxy);
        AllowsCode = settings.Read(NodeKeys.AllowCode);
        if (!IsInsecure)
            CheckProtection(bind, httpBind);
        if (AllowsCode)
            CheckCodeProtection();
        CheckReachable(host, coordinators);

        (int port, int httpPort, int? metricsPort) = Ports();
        var timeouts = new Timeouts { UnitTimeout = settings.Read(NodeKeys.UnitTimeout) };
        bool hasPeers = coordinators.Any(other => other != new NodeAddress(host, port));
        CoordinatorSettings? coordinator = _isCoordinator ? Coordinator(timeouts, hasPeers) : null;
        if (!_isCoordinator && CoordinatorKeys.FirstOrDefault(settings.Has) is { } stray)
            throw settings.Error(stray, "that is a coordinator's option. Leave it out on a worker.");

        int threads = settings.Read(NodeKeys.Workers) ?? Environment.ProcessorCount;
        if (threads == 0 && !_isCoordinator)
            throw settings.Error(NodeKeys.Workers, "'0' is not a whole number from 1 to 1024.");
        MostRequestBytes = (long)settings.Read(NodeKeys.MaxRequest) << 20;
        string logFormat = settings.Read(NodeKeys.LogFormat) ?? (Console.IsErrorRedirected ? "json" : "text");
        LogsJson = settings.Match("log-format", logFormat, ["json", "text"]) == 0;
        Http = new IPEndPoint(httpBind, Addresses.FreePort(settings, "http-port", httpBind, httpPort));
        if (metricsPort is { } given)
            Metrics = new IPEndPoint(httpBind, Addresses.FreePort(settings, "metrics-port", httpBind, given));
        var address = new NodeAddress(host, Addresses.FreePort(settings, "port", bind, port));
        Node = new NodeSettings(address, bind, coordinators, threads, StudyKinds.OpenSubmitted)
        {
            Coordinator = coordinator,
            AllowsCode = AllowsCode,
            HttpPort = Http.Port,
            Tls = Tls is { } tls ? () => tls.Current : null,
            Timeouts = timeouts,
            StableAfter = TimeSpan.FromSeconds(settings.Read(NodeKeys.StableAfter)),
        };
    }

    public NodeSettings Node { get; }

    public IPEndPoint Http { get; }

    /// <summary>Where health and metrics are also served, in plain HTTP.</summary>
    public IPEndPoint? Metrics { get; }

    public Renewable<Tokens>? Tokens { get; }

    public Renewable<NodeTls>? Tls { get; }

    public bool IsHttps { get; }

    public bool IsInsecure { get; }

    public bool AllowsCode { get; }

    public bool LogsJson { get; }

    public long MostRequestBytes { get; }

    /// <summary>The folder of a SQLite journal.</summary>
    public string? Data { get; private set; }

    public string Scheme => IsHttps ? Uri.UriSchemeHttps : Uri.UriSchemeHttp;

    private static void CheckReachable(string host, NodeAddress[] coordinators)
    {
        string? far = coordinators.Select(other => other.Host).FirstOrDefault(other => !Addresses.IsLoopback(other));
        if (far is not null && Addresses.IsLoopback(host))
        {
            throw new InputException(
                $"The coordinator at {far} could not reach this node at {host}. "
                    + "Give this machine's name or address as --host."
            );
        }
    }

    private void CheckProtection(IPAddress bind, IPAddress httpBind)
    {
        const string Otherwise = "or, on a network that you trust wholly, --insecure.";
        if (!IPAddress.IsLoopback(bind) && Tls is null)
        {
            throw new InputException(
                $"Listening on {bind} would let anyone who can reach it join the cluster. "
                    + $"Give --tls-cert, --tls-key and --tls-ca, {Otherwise}"
            );
        }

        bool behindProxy = _settings.Read(NodeKeys.BehindProxy);
        bool exposesApi = _isCoordinator && (behindProxy || !IPAddress.IsLoopback(httpBind));
        if (exposesApi && Tokens is null)
        {
            throw new InputException(
                $"Anyone who can reach the API could use it. Give --token-file or ARMAR_TOKEN, {Otherwise}"
            );
        }

        if (exposesApi && !IsHttps && !behindProxy)
        {
            throw new InputException(
                "The API's token would travel in the clear. Give --tls-cert, --tls-key and --tls-ca; "
                    + $"--behind-proxy if a proxy provides HTTPS; {Otherwise}"
            );
        }
    }

    /// <summary>Not even --insecure waives these.</summary>
    private void CheckCodeProtection()
    {
        if (_isCoordinator && Tokens is null)
        {
            throw _settings.Error(
                "allow-code",
                "anyone who can reach the API could run code on the workers. Give --token-file or ARMAR_TOKEN too."
            );
        }

        if (_isCoordinator)
            return;
        string[] options = ["token-file", "database"];
        string[] variables = [Secrets.TokenVariable, "PGPASSWORD", "PGPASSFILE"];
        string? secret = options.Where(_settings.Has).Select(_settings.Place).FirstOrDefault()
            ?? variables.FirstOrDefault(name => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name)));
        if (secret is not null)
        {
            throw _settings.Error(
                "allow-code",
                $"the code that this worker runs could read {secret}. A worker needs no such secret: start it without."
            );
        }
    }

    private (int Port, int Http, int? Metrics) Ports()
    {
        int port = _settings.Read(NodeKeys.Port) ?? (_isCoordinator ? NodeKeys.CoordinatorPort : 0);
        int http = _settings.Read(NodeKeys.HttpPort) ?? (_isCoordinator ? ApiFormat.DefaultPort : 0);
        int? metrics = _settings.Read(NodeKeys.MetricsPort);
        if (port == http && port != 0)
            throw _settings.Error("http-port", $"{port} is already this node's --port. Choose another.");
        if (metrics == port || metrics == http)
            throw _settings.Error("metrics-port", $"this node already uses {metrics}. Choose another.");
        return (port, http, metrics);
    }

    private CoordinatorSettings Coordinator(Timeouts timeouts, bool hasPeers)
    {
        double? days = _settings.Read(NodeKeys.Retention);
        return new CoordinatorSettings(ChooseJournal(hasPeers), StudyKinds.OpenSubmitted, timeouts)
        {
            IsShared = true,
            AllowsCode = AllowsCode,
            Retention = days is null ? null : TimeSpan.FromDays(days.Value),
        };
    }

    private Func<Journal> ChooseJournal(bool hasPeers)
    {
        Data = _settings.Read(NodeKeys.Data);
        if (_settings.Read(NodeKeys.Database) is { } database)
        {
            if (Data is not null)
                throw new InputException("A coordinator has one journal. Give --data or --database, and not both.");
            var address = PostgresAddress.Parse(database);
            return () => PostgresJournal.Open(address, PostgresJournal.Lease);
        }

        if (string.IsNullOrEmpty(Data))
        {
            throw new InputException(
                "A coordinator needs a journal. Give --data DIR for SQLite, or --database for PostgreSQL."
            );
        }

        if (hasPeers)
        {
            throw _settings.Error(
                "join",
                "it names another coordinator, but a SQLite journal cannot be shared. "
                    + "Leave it out, or give every coordinator the same --database."
            );
        }

        string path = Path.Combine(Data, SqliteJournal.FileName);
        return () => SqliteJournal.OpenShared(path);
    }
}
