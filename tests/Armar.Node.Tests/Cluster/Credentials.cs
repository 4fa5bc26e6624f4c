using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Armar.Cli.Client;

namespace Armar.Node.Tests.Cluster;

/// <summary>A fresh authority, a certificate for loopback that it has signed, and a token.</summary>
internal sealed class Credentials : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public Credentials()
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var root = new CertificateRequest($"CN={Guid.NewGuid()}", authorityKey, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { X509BasicConstraintsExtension.CreateForCertificateAuthority() },
        };
        using X509Certificate2 authority = root.CreateSelfSigned(
            DateTimeOffset.Now.AddDays(-2),
            DateTimeOffset.Now.AddDays(2)
        );
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=armar", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { names.Build() },
        };
        using X509Certificate2 certificate = request.Create(
            authority,
            DateTimeOffset.Now.AddDays(-1),
            DateTimeOffset.Now.AddDays(1),
            [1]
        );

        _folder.Write("ca.crt", authority.ExportCertificatePem() + "\n");
        _folder.Write("tls.crt", certificate.ExportCertificatePem());
        _folder.Write("tls.key", key.ExportPkcs8PrivateKeyPem());
        _folder.Write("token", $"{Token}\n");
    }

    public string Token { get; } = RandomNumberGenerator.GetHexString(32);

    public string[] Tls => ["--tls-cert", this["tls.crt"], "--tls-key", this["tls.key"], "--tls-ca", this["ca.crt"]];

    public string this[string file] => _folder[file];

    public static HttpClient Trusting(string authority) =>
        new(
            new SocketsHttpHandler
            {
                SslOptions =
                {
                    CertificateChainPolicy = Secrets.Trusting([
                        X509Certificate2.CreateFromPem(File.ReadAllText(authority)),
                    ]),
                },
            }
        );

    public NodeProcess Start(params string[] options)
    {
        int port = NodeProcess.FreePort();
        return new NodeProcess(
            ["node", "--http-port", $"{port}", .. Tls, .. options],
            $"https://127.0.0.1:{port}",
            Trusting(this["ca.crt"])
        );
    }

    public void Dispose() => _folder.Dispose();
}
