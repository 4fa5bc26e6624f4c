using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Armar.Node.Tests.Cluster;

/// <summary>Secrets as cert-manager keeps them: a chain in tls.crt, replaced while the node runs.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class RenewalTests : IDisposable
{
    private const string Expiry = "armar_certificate_expiry_timestamp_seconds";
    private const string NewToken = "a-second-token-for-this-test-alone";

    private readonly Credentials _files = new();
    private readonly X509Certificate2 _root = Issue("root", null, TimeSpan.FromDays(9));
    private readonly X509Certificate2 _intermediate;

    public RenewalTests()
    {
        _intermediate = Issue("intermediate", _root, TimeSpan.FromDays(8));
        File.WriteAllText(_files["ca.crt"], _root.ExportCertificatePem());
    }

    /// <summary>Where it can, the test also shows that nodes find each other over IPv6.</summary>
    private static string Host =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .SelectMany(card => card.GetIPProperties().UnicastAddresses)
            .Any(unicast => unicast.Address.Equals(IPAddress.IPv6Loopback))
            ? "[::1]"
            : "127.0.0.1";

    [Fact]
    public async Task A_chain_is_served_renewed_secrets_are_taken_up_and_probes_fail_after_expiry()
    {
        long first = Renew(TimeSpan.FromDays(1));
        (int port, int metricsPort) = (NodeProcess.FreePort(), NodeProcess.FreePort());
        string[] addresses = ["--host", Host.Trim('[', ']'), "--http-bind", "127.0.0.1"];
        string[] journal = ["--data", _files["data"], "--token-file", _files["token"], "--workers", "0"];
        using NodeProcess coordinator = _files.Start([
            "--role",
            "coordinator",
            "--port",
            $"{port}",
            "--metrics-port",
            $"{metricsPort}",
            .. addresses,
            .. journal,
        ]);
        using var plain = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{metricsPort}") };
        await coordinator.UntilReadyAsync();
        Assert.Equal(first, await coordinator.MetricAsync(Expiry));
        Assert.Contains("armar_units_waiting 0", await plain.GetStringAsync("/metrics"), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.NotFound, (await plain.GetAsync("/api/runs")).StatusCode);

        File.WriteAllText(_files["token"], NewToken);
        await coordinator.UntilLoggedAsync("The token is renewed");
        Assert.Equal(HttpStatusCode.OK, await ListRunsAsync(coordinator, NewToken));
        Assert.Equal(HttpStatusCode.Unauthorized, await ListRunsAsync(coordinator, _files.Token));
        await coordinator.UntilLoggedAsync("its token is wrong");
        Assert.Equal(1, await coordinator.MetricAsync("armar_tokens_rejected_total"));

        Renew(TimeSpan.FromSeconds(10));
        await coordinator.UntilLoggedAsync("certificate has expired");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await plain.GetAsync("/health/ready")).StatusCode);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await plain.GetAsync("/health/live")).StatusCode);

        // The worker trusts only a new authority, so it can join only if the transport has the new certificate.
        using X509Certificate2 root = Issue("new root", null, TimeSpan.FromDays(9));
        using X509Certificate2 intermediate = Issue("new intermediate", root, TimeSpan.FromDays(8));
        File.WriteAllText(_files["ca.crt"], root.ExportCertificatePem());
        Renew(TimeSpan.FromDays(2), intermediate);
        using NodeProcess worker = _files.Start(["--role", "worker", "--join", $"{Host}:{port}", .. addresses]);
        await worker.UntilReadyAsync();
        string[] access = [coordinator.Url, "--tls-ca", _files["ca.crt"], "--token-file", _files["token"]];
        await Reference.AssertSameOnClusterAsync(Reference.Brief, access);
        Assert.DoesNotContain(coordinator.Log, line => line.Contains(_files.Token, StringComparison.Ordinal));
    }

    public void Dispose()
    {
        _files.Dispose();
        _root.Dispose();
        _intermediate.Dispose();
    }

    private static X509Certificate2 Issue(string name, X509Certificate2 issuer, TimeSpan life)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(
            name == "node" ? names.Build() : X509BasicConstraintsExtension.CreateForCertificateAuthority()
        );
        (DateTimeOffset from, DateTimeOffset to) = (DateTimeOffset.Now.AddHours(-1), DateTimeOffset.Now + life);
        if (issuer is null)
            return request.CreateSelfSigned(from, to);
        using X509Certificate2 signed = request.Create(issuer, from, to, [1, .. RandomNumberGenerator.GetBytes(8)]);
        return signed.CopyWithPrivateKey(key);
    }

    private static async Task<HttpStatusCode> ListRunsAsync(NodeProcess node, string token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/runs");
        request.Headers.Authorization = new("Bearer", token);
        return (await node.Http.SendAsync(request)).StatusCode;
    }

    /// <summary>Returns the new certificate's expiry.</summary>
    private long Renew(TimeSpan life, X509Certificate2 issuer = null)
    {
        issuer ??= _intermediate;
        using X509Certificate2 certificate = Issue("node", issuer, life);
        File.WriteAllText(_files["tls.key"], certificate.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem());
        File.WriteAllText(
            _files["tls.crt"],
            $"{certificate.ExportCertificatePem()}\n{issuer.ExportCertificatePem()}\n"
        );
        return new DateTimeOffset(certificate.NotAfter).ToUnixTimeSeconds();
    }
}
