using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Armar.Actors.Clustering;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Node.Hosting;

/// <summary>Reads tokens, certificates and keys. No message quotes what it has read.</summary>
internal static class Secrets
{
    private const string TokenVariable = "ARMAR_TOKEN";
    private const int ShortestToken = 16,
        LongestToken = 1024;

    /// <summary>There is no flag for the token itself, as every user of a machine can read a command line.</summary>
    public static string? Token(SettingTable settings)
    {
        bool inFile = settings.Has("token-file");
        string? token = (
            inFile ? Read(settings, "token-file") : Environment.GetEnvironmentVariable(TokenVariable)
        )?.Trim();
        return !inFile && string.IsNullOrEmpty(token) ? null
            : token is { Length: >= ShortestToken and <= LongestToken }
            && token.All(letter => letter is > ' ' and <= '~')
                ? token
            : throw new InputException(
                $"{(inFile ? settings.Place("token-file") : TokenVariable)}: a token is one word of {ShortestToken} to {LongestToken} ASCII characters. 'openssl rand -hex 32' makes one."
            );
    }

    public static X509Certificate2Collection? Authorities(SettingTable settings)
    {
        if (!settings.Has("tls-ca"))
            return null;
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPem(Read(settings, "tls-ca"));
        }
        catch (CryptographicException)
        {
            authorities.Clear();
        }

        return authorities.Count > 0
            ? authorities
            : throw settings.Error(
                "tls-ca",
                "the file is not a certificate in PEM form, which begins with -----BEGIN CERTIFICATE-----."
            );
    }

    public static NodeTls? Tls(SettingTable settings)
    {
        string[] absent = [.. ((string[])["tls-cert", "tls-key", "tls-ca"]).Where(key => !settings.Has(key))];
        if (absent.Length == 3)
            return null;
        if (absent.Length > 0)
        {
            throw new InputException(
                $"TLS needs all of --tls-cert, --tls-key and --tls-ca, and --{absent[0]} is missing."
            );
        }
        var tls = new NodeTls(Certificate(settings), Authorities(settings)!);
        return tls.Objection(tls.Certificate) is { } objection
            ? throw settings.Error(
                "tls-cert",
                $"other nodes would refuse this certificate ({objection}). Use a current one that the authority in --tls-ca has signed."
            )
            : tls;
    }

    private static X509Certificate2 Certificate(SettingTable settings)
    {
        try
        {
            // Windows cannot serve TLS with a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPem(Read(settings, "tls-cert"), Read(settings, "tls-key"));
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw settings.Error(
                "tls-cert",
                "it and --tls-key must be a certificate and its own unencrypted key, both in PEM form."
            );
        }
    }

    private static string Read(SettingTable settings, string key)
    {
        try
        {
            return File.ReadAllText(settings.Text(key)!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // What was given as a path may be the secret itself.
            throw settings.Error(
                key,
                error is UnauthorizedAccessException
                    ? "it is a folder, or a file that this user may not read."
                    : "there is no such file."
            );
        }
    }
}
