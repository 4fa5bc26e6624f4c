using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Armar.Actors.Clustering;
using Armar.Studies.Core;

namespace Armar.Node.Settings;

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
        IPAddress? bind = Ip(settings, NodeKeys.Bind);
        string host = settings.Read(NodeKeys.Host) is { } given
            ? Name(settings, "host", given)
            : HostFor(settings, bind);
        IPAddress? literal = IPAddress.TryParse(host, out IPAddress? parsed) ? parsed : null;
        if (literal is not null && IsEveryAddress(literal))
        {
            throw settings.Error(
                "host",
                $"other nodes cannot connect to {literal}. "
                    + $"Give this machine's name or address here, and {literal} as --bind."
            );
        }

        return (host, bind ?? literal ?? IPAddress.Any);
    }

    /// <summary>:: stands for every address of both families, or of IPv4 where the system has no IPv6.</summary>
    public static IPAddress? Ip(SettingTable settings, SettingKey<string?> key)
    {
        if (settings.Read(key) is not { } text)
            return null;
        if (!IPAddress.TryParse(Name(settings, key, text), out IPAddress? address))
            throw settings.Error(key, $"'{text}' is not an IP address, such as {Loopback}, 0.0.0.0 or ::.");
        return address.Equals(IPAddress.IPv6Any) && !Socket.OSSupportsIPv6 ? IPAddress.Any : address;
    }

    public static NodeAddress[]? Coordinators(SettingTable settings) =>
        settings.List("join")?.Select(item => Coordinator(settings, item)).Distinct().ToArray();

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

    private static bool IsEveryAddress(IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static string HostFor(SettingTable settings, IPAddress? bind)
    {
        if (bind is null)
            return Loopback;
        if (!IsEveryAddress(bind))
            return Spell(bind);
        return OwnAddresses(bind.AddressFamily) is [var only]
            ? Spell(only)
            : throw settings.Error(
                "bind",
                "this machine has several addresses, or none. Say with --host which one other nodes should use."
            );
    }

    private static NodeAddress Coordinator(SettingTable settings, string item)
    {
        int colon = item.LastIndexOf(':');
        bool isBareIPv6 = !item.StartsWith('[') && Uri.CheckHostName(item) == UriHostNameType.IPv6;
        if (colon < 0 || isBareIPv6 || item.EndsWith(']'))
            return new NodeAddress(Name(settings, "join", item), NodeKeys.CoordinatorPort);
        if (item.Contains('/', StringComparison.Ordinal))
        {
            throw settings.Error(
                "join",
                $"'{item}' is not a coordinator's --host and --port, as in {Loopback}:{NodeKeys.CoordinatorPort}."
            );
        }

        int port = settings.ParseInt("join", item[(colon + 1)..], 1, IPEndPoint.MaxPort);
        return new NodeAddress(Name(settings, "join", item[..colon]), port);
    }

    /// <summary>One spelling for each host, as Akka compares addresses as text.</summary>
    private static string Name(SettingTable settings, string key, string host) =>
        Uri.CheckHostName(host) switch
        {
            _ when host.Equals("localhost", StringComparison.OrdinalIgnoreCase) => Loopback,
            UriHostNameType.Dns or UriHostNameType.IPv4 => host.ToLowerInvariant(),
            UriHostNameType.IPv6 when IPAddress.TryParse(host, out IPAddress? address) => Spell(address),
            _ => throw settings.Error(key, $"'{host}' is neither a host's name nor an IP address."),
        };

    private static string Spell(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{address}]" : address.ToString();

    private static IPAddress[] OwnAddresses(AddressFamily family) =>
        [
            .. NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(card => card.OperationalStatus != OperationalStatus.Down)
                .SelectMany(card => card.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
                .Where(address => address.AddressFamily == family)
                .Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal),
        ];
}
