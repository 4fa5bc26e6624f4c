using System.Globalization;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using Armar.Actors.Tests.Journals;
using Armar.Node.Tests.Cluster;
using k8s.Models;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Armar.Node.Tests.Deployment;

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public class DeploymentTests
{
    /// <summary>The secrets that the manual has the user make.</summary>
    private static readonly Dictionary<string, string[]> SecretFiles = new()
    {
        ["armar-tls"] = ["tls.crt", "tls.key", "ca.crt"],
        ["armar-token"] = ["token"],
    };

    [DeploymentFact]
    public Task The_base_manifests_make_a_working_cluster() =>
        AssertWorksAsync(Manifests.OfVariant("base"), database: null);

    [DeploymentFact(needsDatabase: true)]
    public async Task The_postgres_overlay_makes_a_working_cluster()
    {
        using var database = new ScratchDatabase();
        await AssertWorksAsync(Manifests.OfVariant("postgres"), database.Address);
    }

    [DeploymentFact]
    public void The_scripts_certificate_names_hosts_and_addresses_of_both_families()
    {
        using var folder = new ScratchFolder();
        string[] names = ["head.example.org", "192.0.2.7", "fd00::7"];

        Programs.Run(Repository.File("deploy/make-secrets"), [folder.Root, .. names]);

        using X509Certificate2 certificate = X509CertificateLoader.LoadCertificateFromFile(folder["tls.crt"]);
        Assert.All(names, name => Assert.True(certificate.MatchesHostname(name)));
    }

    [Fact]
    public void A_misspelled_field_is_caught() =>
        Assert.ThrowsAny<YamlException>(() =>
            Manifests.Parse("apiVersion: apps/v1\nkind: Deployment\nspec:\n  replicass: 1\n")
        );

    [DeploymentFact]
    public async Task The_Compose_file_makes_a_working_cluster()
    {
        dynamic compose = new Deserializer().Deserialize<object>(
            new MergingParser(new Parser(new StringReader(File.ReadAllText(Repository.File("deploy/compose.yaml")))))
        );
        using var containers = new Containers(["coordinator", "worker"]);
        foreach (string name in (string[])["coordinator", "worker"])
        {
            Dictionary<object, object> service = compose["services"][name];
            string[] Items(string key) => [.. (service.GetValueOrDefault(key) as List<object> ?? []).Cast<string>()];
            Dictionary<string, string[]> mounts = Items("volumes")
                .ToDictionary(volume => volume.Split(':')[1], _ => Array.Empty<string>());
            mounts["/run/secrets"] =
            [
                .. Items("secrets").Select(secret => Path.GetFileName((string)compose["secrets"][secret]["file"])),
            ];
            Dictionary<string, string> environment = ((Dictionary<object, object>)service["environment"]).ToDictionary(
                pair => (string)pair.Key,
                pair => (string)pair.Value
            );
            containers.Start(
                name,
                Items("command"),
                environment,
                mounts,
                int.Parse(
                    ((string)compose["services"]["coordinator"]["ports"][0]).Split(':')[^1],
                    CultureInfo.InvariantCulture
                )
            );
        }

        await containers.Nodes[1].UntilReadyAsync();
        await Reference.AssertSameOnClusterAsync(Reference.Brief, [containers.Nodes[0].Url, .. containers.Access]);
    }

    private static async Task AssertWorksAsync(Manifests manifests, string database)
    {
        V1StatefulSet set = manifests.One<V1StatefulSet>();
        V1PodSpec worker = manifests.One<V1Deployment>().Spec.Template.Spec;
        (string Host, V1PodSpec Spec)[] pods =
        [
            .. Enumerable
                .Range(0, set.Spec.Replicas.Value)
                .Select(i => ($"{set.Name()}-{i}.{set.Spec.ServiceName}", set.Spec.Template.Spec)),
            ("a-worker", worker),
        ];
        using var containers = new Containers([.. pods.Select(pod => pod.Host)]);
        foreach ((string host, V1PodSpec pod) in pods)
            Start(containers, host, pod, manifests, database);

        foreach ((NodeProcess node, V1PodSpec pod) in containers.Nodes.Zip(pods.Select(pod => pod.Spec)))
            await UntilProbesPassAsync(node, pod.Containers.Single());

        // A Service may pick any coordinator.
        foreach (NodeProcess coordinator in containers.Nodes[..^1])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await coordinator.Http.GetAsync("/api/runs")).StatusCode);
            await Reference.AssertSameOnClusterAsync(Reference.Brief, [coordinator.Url, .. containers.Access]);
        }

        Assert.Matches(
            $@"worker +up +{worker.Containers[0].Cores()} ",
            (await Tool.SucceedAsync(["status", "--cluster", containers.Nodes[0].Url, .. containers.Access])).Output
        );
    }

    private static async Task UntilProbesPassAsync(NodeProcess node, V1Container container)
    {
        V1Probe[] probes = [container.StartupProbe, container.ReadinessProbe, container.LivenessProbe];
        foreach (V1HTTPGetAction get in probes.Select(probe => probe.HttpGet))
        {
            string url = $"{get.Scheme}://{node.Http.BaseAddress.Host}:{container.Port(get.Port.Value)}{get.Path}";
            await node.UntilAsync(async () => await node.TryGetAsync(url) is not null);
        }
    }

    private static void Start(Containers containers, string host, V1PodSpec pod, Manifests manifests, string database)
    {
        V1Container container = pod.Containers.Single();
        Dictionary<string, string> environment = container
            .EnvFrom.SelectMany(source =>
                manifests.All<V1ConfigMap>().Single(map => map.Name() == source.ConfigMapRef.Name).Data
            )
            .ToDictionary();
        foreach (V1EnvVar variable in container.Env)
        {
            environment[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value,
                { FieldRef.FieldPath: "metadata.name" } => host.Split('.')[0],
                { FieldRef.FieldPath: "status.podIP" } => containers.Address(host),
                { SecretKeyRef: { Name: "armar-database", Key: "url" } } => database,
                _ => throw new InvalidDataException($"Nothing provides {variable.Name}."),
            };
        }

        // In a container, the runtime reads this number from the CPU limit.
        environment["DOTNET_PROCESSOR_COUNT"] = $"{container.Cores()}";
        Dictionary<string, string[]> volumes = pod.Volumes.ToDictionary(
            volume => volume.Name,
            volume => volume.Secret is { } secret ? SecretFiles[secret.SecretName] : []
        );
        foreach (V1PersistentVolumeClaim claim in manifests.One<V1StatefulSet>().Spec.VolumeClaimTemplates ?? [])
            volumes[claim.Name()] = [];
        containers.Start(
            host,
            container.ArgumentsWith(environment),
            environment,
            container.VolumeMounts.ToDictionary(mount => mount.MountPath, mount => volumes[mount.Name]),
            container.Port(container.ReadinessProbe.HttpGet.Port.Value)
        );
    }
}
