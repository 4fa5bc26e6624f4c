using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Armar.Actors.Clustering;

/// <summary>A node's certificate, and the authorities whose signature makes a node a member.</summary>
internal sealed record NodeTls(X509Certificate2 Certificate, X509ChainPolicy Trust)
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>
    /// The certificates between the node's and an authority. They are trusted no further than that authority.
    /// </summary>
    public X509Certificate2Collection Intermediates { get; init; } = [];

    /// <summary>The certificate with its chain, as an HTTPS server shows it.</summary>
    public SslStreamCertificateContext Context =>
        field ??= SslStreamCertificateContext.Create(Certificate, Intermediates, offline: true);

    /// <summary>The first expiry among the node's certificate and those that came with it.</summary>
    public DateTimeOffset Expiry => Intermediates.Append(Certificate).Min(certificate => certificate.NotAfter);

    public bool IsExpired => Expiry <= DateTimeOffset.UtcNow;

    public bool IsForServersAndClients =>
        Certificate
            .Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(extension =>
                extension
                    .EnhancedKeyUsages.Cast<Oid>()
                    .Count(usage => usage.Value is ServerAuthentication or ClientAuthentication) == 2
            );

    /// <summary>Why a certificate, with the chain that its holder showed, is not admitted; null if it is.</summary>
    public string? ValidationError(X509Certificate2? certificate, X509Chain? shown = null)
    {
        if (certificate is null)
            return "no certificate was shown";
        using var chain = new X509Chain { ChainPolicy = Trust.Clone() };

        // Akka's transport shows no chain, so this node's intermediates stand in for its peers'.
        chain.ChainPolicy.ExtraStore.AddRange(Intermediates);
        chain.ChainPolicy.ExtraStore.AddRange(shown?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(certificate)
            ? null
            : string.Join(", ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
