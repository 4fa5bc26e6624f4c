using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Armar.Actors.Clustering;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Node.Settings;

/// <summary>Reads tokens, certificates and keys. No message quotes what it has read.</summary>
internal static class Secrets
{
    public const string TokenVariable = "ARMAR_TOKEN";
    private const int ShortestToken = 16;
    private const int LongestToken = 1024;

    private static readonly string[] TlsKeys = ["tls-cert", "tls-key", "tls-ca"];

    /// <summary>There is no flag for the token itself, as every user of a machine can read a command line.</summary>
    public static string? Token(SettingTable settings)
    {
        bool inFile = settings.Has("token-file");
        string? text = inFile ? Read(settings, "token-file") : Environment.GetEnvironmentVariable(TokenVariable);
        string token = text?.Trim() ?? "";
        if (!inFile && token.Length == 0)
            return null;
        bool isOneWord = token.All(letter => letter is > ' ' and <= '~');
        if (isOneWord && token.Length is >= ShortestToken and <= LongestToken)
            return token;
        string place = inFile ? settings.Place("token-file") : TokenVariable;
        throw new InputException(
            $"{place}: a token is one word of {ShortestToken} to {LongestToken} ASCII characters. "
                + "'openssl rand -hex 32' makes one."
        );
    }

    public static Renewable<string>? RenewableToken(SettingTable settings)
    {
        string[] files = settings.Text("token-file") is { } file ? [file] : [];
        return Token(settings) is { } token ? new("token", files, token, () => Token(settings)!) : null;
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

        string[] files = [.. TlsKeys.Select(key => settings.Text(key)!)];
        return new Renewable<NodeTls>("certificate", files, Tls(settings), () => Tls(settings));
    }

    private static NodeTls Tls(SettingTable settings)
    {
        (X509Certificate2 certificate, X509Certificate2Collection intermediates) = Certificate(settings);
        var tls = new NodeTls(certificate, Authorities(settings)!) { Intermediates = intermediates };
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
            string text = Read(settings, "tls-cert");
            using var pem = X509Certificate2.CreateFromPem(text, Read(settings, "tls-key"));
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
