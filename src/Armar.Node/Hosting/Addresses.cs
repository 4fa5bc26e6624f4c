using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Armar.Actors.Clustering;
using Armar.Studies.Core;

namespace Armar.Node.Hosting;

/// <summary>Reads and checks where a node listens, and whom it joins.</summary>
internal static class Addresses
{
    private const string Loopback = "127.0.0.1";

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>Either of host and bind implies the other.</summary>
    public static (string Host, IPAddress Bind) HostAndBind(SettingTable settings)
    {
        IPAddress? bind = Ip(settings, "bind");
        string host =
            settings.Text("host") is { } given ? Name(settings, "host", given)
            : bind is null ? Loopback
            : bind.Equals(IPAddress.Any)
                ? OwnAddress()
                    ?? throw settings.Error(
                        "bind",
                        "this machine has several addresses, or none. Say with --host which one other nodes should use."
                    )
            : bind.ToString();
        if (host == IPAddress.Any.ToString())
        {
            throw settings.Error(
                "host",
                $"other nodes cannot connect to {host}. Give this machine's name or address here, and {host} as --bind."
            );
        }
        return (host, bind ?? (IPAddress.TryParse(host, out IPAddress? literal) ? literal : IPAddress.Any));
    }

    public static IPAddress? Ip(SettingTable settings, string key) =>
        settings.Text(key) is not { } text ? null
        : IPAddress.TryParse(Name(settings, key, text), out IPAddress? address) ? address
        : throw settings.Error(key, $"'{text}' is not an IPv4 address, such as {Loopback} or 0.0.0.0.");

    public static NodeAddress[]? Coordinators(SettingTable settings) =>
        settings
            .List("join")
            ?.Select(item =>
                item.Split(':') switch
                {
                    [var host] => new NodeAddress(Name(settings, "join", host), NodeKeys.CoordinatorPort),
                    [var host, var port] when !port.StartsWith('/') => new NodeAddress(
                        Name(settings, "join", host),
                        settings.ParseInt("join", port, 1, IPEndPoint.MaxPort)
                    ),
                    _ => throw settings.Error(
                        "join",
                        $"'{item}' is not a coordinator's --host and --port, as in {Loopback}:{NodeKeys.CoordinatorPort}."
                    ),
                }
            )
            .Distinct()
            .ToArray();

    /// <summary>The port, or a free one for 0. Akka would share a port that is in use, and say nothing.</summary>
    public static int FreePort(SettingTable settings, string key, IPAddress address, int port)
    {
        try
        {
            using var probe = new TcpListener(address, port);
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException error)
        {
            throw error.SocketErrorCode == SocketError.AddressNotAvailable
                ? settings.Error(
                    key == "port" ? "bind" : "http-bind",
                    $"{address} is not an address of this machine. Use one that is, or 0.0.0.0."
                )
                : settings.Error(
                    key,
                    $"nothing can listen on {address}:{port} ({error.Message}). Choose another port."
                );
        }
    }

    private static string Name(SettingTable settings, string key, string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? Loopback
        : Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4 ? host.ToLowerInvariant()
        : throw settings.Error(key, $"'{host}' is neither a host's name nor an IPv4 address.");

    private static string? OwnAddress() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
            .ToArray()
            is [var only]
            ? only.ToString()
            : null;
}
