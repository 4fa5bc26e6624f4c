using System.Globalization;
using System.Text.RegularExpressions;
using Armar.Studies;
using Npgsql;

namespace Armar.Actors.Journals;

/// <summary>
/// Reads libpq's URLs, which Npgsql does not, and which <see cref="Uri"/> cannot if they list hosts.
/// </summary>
internal static partial class LibpqUrl
{
    /// <summary>libpq's parameters under Npgsql's names. Any other is taken to be one of Npgsql's.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["fallback_application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    private static readonly string[] Unsupported =
    [
        "hostaddr",
        "service",
        "sslcrl",
        "sslcrldir",
        "sslsni",
        "sslcertmode",
        "sslcompression",
        "requirepeer",
        "require_auth",
        "ssl_min_protocol_version",
        "ssl_max_protocol_version",
        "tcp_user_timeout",
        "keepalives_count",
    ];

    /// <exception cref="FormatException">It is no such URL.</exception>
    /// <exception cref="InputException">It has a parameter that Npgsql lacks.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        Match url = Shape().Match(text.Trim());
        if (!url.Success)
            throw new FormatException();
        string? Part(string name) =>
            url.Groups[name].Length > 0 ? Uri.UnescapeDataString(url.Groups[name].Value) : null;
        var settings = new NpgsqlConnectionStringBuilder
        {
            Database = Part("database"),
            Username = Part("user"),
            Password = Part("password"),
        };

        string[] hosts = [.. url.Groups["host"].Captures.Select(host => Uri.UnescapeDataString(host.Value))];
        string[] ports = [.. url.Groups["port"].Captures.Select(port => port.Value.TrimStart(':'))];
        foreach (string pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = [.. pair.Split('=', 2).Select(Uri.UnescapeDataString), ""];
            if (parts[0] == "host")
                hosts = parts[1].Split(',');
            else if (parts[0] == "port")
                ports = parts[1].Split(',');
            else
                Set(settings, parts[0], parts[1]);
        }

        SetHosts(settings, hosts, ports);
        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        if (Unsupported.Contains(key))
        {
            throw new InputException(
                $"The database's address has the parameter {key}, which Armar lacks. Leave it out."
            );
        }
        switch (key)
        {
            case "sslmode":
                settings[key] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case "sslrootcert" when value == "system":
                settings.SslMode = SslMode.VerifyFull;
                break;
            case "keepalives":
                settings.TcpKeepAlive = value != "0";
                break;
            case "load_balance_hosts":
                settings.LoadBalanceHosts = value == "random";
                break;
            default:
                settings[Keywords.GetValueOrDefault(key, key)] = value;
                break;
        }
    }

    /// <summary>There is one port for all the hosts, or one for each.</summary>
    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string[] hosts, string[] ports)
    {
        int Port(int host) =>
            ports.ElementAtOrDefault(ports.Length == 1 ? 0 : host) is { Length: > 0 } port
                ? ushort.Parse(port, CultureInfo.InvariantCulture)
                : NpgsqlConnection.DefaultPort;
        if (hosts is [var only])
        {
            settings.Host = only.Trim('[', ']');
            settings.Port = Port(0);
        }
        else
        {
            settings.Host = string.Join(',', hosts.Select((host, index) => $"{host}:{Port(index)}"));
        }
    }

    [GeneratedRegex(
        """
            ^postgres(ql)?://
            ((?<user>[^:@/?]*)(:(?<password>[^@/?]*))?@)?
            ((?<host>\[[^\]]+\]|[^:,/?\[@]*)(?<port>(:\d+)?)(,|(?=[/?]|$)))+?
            (/(?<database>[^?]*))?
            (\?(?<query>.*))?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Shape();
}
