using System.Security.Cryptography.X509Certificates;

namespace Armar.Actors.Clustering;

/// <summary>A node's certificate, and the authorities whose certificates it admits. Being signed by one is what makes a node a member.</summary>
internal sealed record NodeTls(X509Certificate2 Certificate, X509Certificate2Collection Authorities)
{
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

    /// <summary>Why a certificate is not admitted, or null if it is.</summary>
    public string? Objection(X509Certificate2? certificate)
    {
        if (certificate is null)
            return "no certificate was shown";
        using var chain = new X509Chain { ChainPolicy = Trusting(Authorities) };
        return chain.Build(certificate)
            ? null
            : string.Join(", ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
