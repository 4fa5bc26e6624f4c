using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Armar.Actors.Clustering;
using Armar.Cli.Client;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Node.Settings;

/// <summary>A node's tokens and certificate, which are read again when their files change.</summary>
internal static class NodeSecrets
{
    private static readonly string[] TlsKeys = ["tls-cert", "tls-key", "tls-ca"];

    public static Renewable<Tokens>? RenewableTokens(SettingTable settings)
    {
        string[] files = settings.Read(NodeKeys.TokenFile) is { } file ? [file] : [];
        return Read() is { } tokens ? new("token", files, tokens, () => Read()!) : null;

        Tokens? Read() => Secrets.TokenText(settings) is var (text, place) ? new Tokens(text, place) : null;
    }

    public static Renewable<NodeTls>? RenewableTls(SettingTable settings)
    {
        string[] absent = [.. TlsKeys.Where(key => !settings.Has(key))];
        if (absent.Length == TlsKeys.Length)
            return null;
        if (absent.Length > 0)
        {
            throw new InputException(
                $"TLS needs all of --tls-cert, --tls-key and --tls-ca, and --{absent[0]} is missing."
            );
        }

        string[] files = [.. TlsKeys.Select(settings.Scalar)];
        return new Renewable<NodeTls>("certificate", files, Tls(settings), () => Tls(settings));
    }

    private static NodeTls Tls(SettingTable settings)
    {
        (X509Certificate2 certificate, X509Certificate2Collection intermediates) = Certificate(settings);
        var tls = new NodeTls(certificate, Secrets.Trust(settings)!) { Intermediates = intermediates };
        return tls.ValidationError(certificate) is { } error
            ? throw settings.Error(
                "tls-cert",
                $"other nodes would refuse this certificate ({error}). "
                    + "Use a current one that the authority in --tls-ca has signed, followed by any chain."
            )
            : tls;
    }

    /// <summary>The file's first certificate, with its key, and the rest.</summary>
    private static (X509Certificate2, X509Certificate2Collection) Certificate(SettingTable settings)
    {
        try
        {
            string text = Secrets.Read(settings, "tls-cert");
            using var pem = X509Certificate2.CreateFromPem(text, Secrets.Read(settings, "tls-key"));
            var chain = new X509Certificate2Collection();
            chain.ImportFromPem(text);
            chain.RemoveAt(0);

            // Windows cannot serve TLS with a key that came straight from PEM.
            return (X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw settings.Error(
                "tls-cert",
                "it and --tls-key must be a certificate and its own unencrypted key, both in PEM form."
            );
        }
    }
}
