using System.Net.Http.Headers;
using System.Runtime.InteropServices;
using Armar.Studies.Core;

namespace Armar.Cli.Client;

/// <summary>The options that say where a cluster is and how to be let in.</summary>
internal static class ClusterAccess
{
    private static readonly SettingKey<bool> Insecure = Key.Switch(
        "insecure",
        "Use plain HTTP beyond this machine, where others can read the token and the data"
    );

    public static IReadOnlyList<SettingKey> Credentials { get; } =
    [
        new("token-file", "FILE", "Holds the cluster's token (or set ARMAR_TOKEN).", KeyShape.Path),
        new(
            "tls-ca",
            "FILE",
            "The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).",
            KeyShape.Path
        ),
        Insecure,
    ];

    /// <summary>Several coordinators are tried in turn.</summary>
    public static Uri[] Urls(SettingTable settings) =>
        Array.ConvertAll(settings.List("cluster") ?? [$"http://127.0.0.1:{ApiFormat.DefaultPort}"], text =>
        {
            if (
                !Uri.TryCreate($"{text.TrimEnd('/')}/", UriKind.Absolute, out Uri? url)
                || url is not { Scheme: "http" or "https", UserInfo: "", Query: "" }
            )
            {
                throw settings.Error(
                    "cluster",
                    "give the URL of a coordinator's HTTP port, "
                        + $"such as http://127.0.0.1:{ApiFormat.DefaultPort}, with no password or query."
                );
            }
            return url.Scheme == "https" || url.IsLoopback || settings.Read(Insecure)
                ? url
                : throw settings.Error(
                    "cluster",
                    $"others could read the data and the token on their way to {url.Host}. "
                        + "Use https, or on a network that you trust wholly, --insecure."
                );
        });

    /// <summary>A study file may come from anyone, so it cannot have a secret sent to a host of its choosing.</summary>
    public static void GuardToken(SettingTable settings)
    {
        if (
            !settings.Has("cluster")
            || IsFlag("cluster")
            || IsFlag("token-file")
            || Urls(settings).All(url => url.IsLoopback)
        )
        {
            return;
        }
        if (settings.Has("token-file") || Secrets.Token(settings) is not null)
        {
            throw settings.Error(
                "cluster",
                "a token goes to a study file's cluster only if you say so. "
                    + "Give --cluster or --token-file on the command line."
            );
        }

        bool IsFlag(string key) => settings.Has(key) && settings.Place(key) == $"--{key}";
    }

    public static AuthenticationHeaderValue? Authorization(SettingTable settings) =>
        Secrets.Token(settings) is { } token ? new AuthenticationHeaderValue("Bearer", token) : null;

    public static SocketsHttpHandler Transport(SettingTable settings)
    {
        RequireOpenSsl(settings);
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            UseProxy = !Urls(settings).All(url => url.IsLoopback),
        };
        if (Secrets.Trust(settings) is { } trust)
            handler.SslOptions.CertificateChainPolicy = trust;
        return handler;
    }

    /// <summary>On Linux the framework loads OpenSSL when it first needs it, and aborts if there is none.</summary>
    private static void RequireOpenSsl(SettingTable settings)
    {
        bool isHttps = Urls(settings).Any(url => url.Scheme == "https");
        if (!OperatingSystem.IsLinux() || !(isHttps || settings.Has("tls-ca")))
            return;
        string[] libraries = ["libssl.so.3", "libssl.so.1.1", "libssl.so.4"];
        if (!libraries.Any(library => NativeLibrary.TryLoad(library, out _)))
        {
            throw new ClusterException(
                "A cluster on https needs the system's OpenSSL library, libssl, and this machine has none. "
                    + "Install it: the package is libssl3 on Debian and Ubuntu, and openssl-libs on Red Hat."
            );
        }
    }
}
