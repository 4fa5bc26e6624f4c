using System.Text.RegularExpressions;
using Armar.Node.Tests.Cluster;

namespace Armar.Node.Tests.Deployment;

/// <summary>
/// Runs containers as processes, with their own arguments and environment. Each host becomes a loopback
/// address of its own, and each mount a scratch folder; a name or path that nothing provides is left to fail.
/// </summary>
internal sealed class Containers : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _network = $"127.{Random.Shared.Next(1, 255)}.{Random.Shared.Next(1, 255)}";
    private readonly Dictionary<string, string> _addresses;

    public Containers(string[] hosts)
    {
        _addresses = hosts.Index().ToDictionary(host => host.Item, host => $"{_network}.{host.Index + 1}");
        Programs.Run(Repository.File("deploy/make-secrets"), [_folder["secrets"], .. _addresses.Values]);
    }

    public List<NodeProcess> Nodes { get; } = [];

    public string[] Access => ["--tls-ca", Secret("ca.crt"), "--token-file", Secret("token")];

    public string Address(string host) => _addresses[host];

    /// <summary><paramref name="mounts"/> gives the secret files at each mounted path.</summary>
    public NodeProcess Start(
        string host,
        IEnumerable<string> args,
        Dictionary<string, string> environment,
        Dictionary<string, string[]> mounts,
        int httpPort
    )
    {
        string root = _folder[host];
        foreach ((string path, string[] files) in mounts)
        {
            Directory.CreateDirectory(root + path);
            Array.ForEach(files, file => File.Copy(Secret(file), $"{root}{path}/{file}"));
        }

        string Map(string value)
        {
            if (value is "0.0.0.0" or "::")
                return Address(host);
            if (!value.StartsWith('/'))
            {
                return Regex.Replace(value, @"[\w.-]+", word => _addresses.GetValueOrDefault(word.Value, word.Value));
            }
            Assert.Contains(mounts.Keys, path => $"{value}/".StartsWith($"{path}/", StringComparison.Ordinal));
            return root + value;
        }

        // A role is not a host's name, though it may be spelled like one.
        string[] given = [.. args];
        Nodes.Add(
            new NodeProcess(
                given.Select((arg, i) => i > 0 && given[i - 1] == "--role" ? arg : Map(arg)),
                $"https://{Address(host)}:{httpPort}",
                Credentials.Trusting(Secret("ca.crt")),
                environment.ToDictionary(variable => variable.Key, variable => Map(variable.Value))
            )
        );
        return Nodes[^1];
    }

    public void Dispose()
    {
        Nodes.ForEach(node => node.Dispose());
        _folder.Dispose();
    }

    private string Secret(string file) => Path.Combine(_folder["secrets"], file);
}
