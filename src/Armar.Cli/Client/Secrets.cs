using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Cli.Client;

/// <summary>Reads tokens and certificates. No message quotes what it has read.</summary>
internal static class Secrets
{
    public const string TokenVariable = "ARMAR_TOKEN";
    private const int ShortestToken = 16;
    private const int LongestToken = 1024;

    /// <summary>A client's.</summary>
    public static string? Token(SettingTable settings) =>
        TokenText(settings) is var (text, place) ? Checked(text.Trim(), place) : null;

    /// <summary>There is no flag for the token itself, as every user of a machine can read a command line.</summary>
    public static (string Text, string Place)? TokenText(SettingTable settings)
    {
        if (settings.Has("token-file"))
            return (Read(settings, "token-file"), settings.Place("token-file"));
        string? text = Environment.GetEnvironmentVariable(TokenVariable);
        return string.IsNullOrWhiteSpace(text) ? null : (text, TokenVariable);
    }

    public static string Checked(string token, string place)
    {
        bool isOneWord = token.All(letter => letter is > ' ' and <= '~');
        if (isOneWord && token.Length is >= ShortestToken and <= LongestToken)
            return token;
        throw new InputException(
            $"{place}: a token is one word of {ShortestToken} to {LongestToken} ASCII characters. "
                + "'openssl rand -hex 32' makes one."
        );
    }

    public static X509ChainPolicy? Trust(SettingTable settings)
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
            ? Trusting(authorities)
            : throw settings.Error(
                "tls-ca",
                "the file is not a certificate in PEM form, which begins with -----BEGIN CERTIFICATE-----."
            );
    }

    /// <summary>Trusts these authorities and none of the system's, and fetches nothing.</summary>
    public static X509ChainPolicy Trusting(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    public static string Read(SettingTable settings, string key)
    {
        try
        {
            return File.ReadAllText(settings.Scalar(key));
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
