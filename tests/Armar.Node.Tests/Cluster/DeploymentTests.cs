using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Armar.Actors.Tests.Journals;
using k8s.Models;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Armar.Node.Tests.Cluster;

[Collection(nameof(NodeProcess))]
public class DeploymentTests
{
    /// <summary>The secrets that the manual has the user make.</summary>
    private static readonly Dictionary<string, string[]> SecretFiles = new()
    {
        ["armar-tls"] = ["tls.crt", "tls.key", "ca.crt"],
        ["armar-token"] = ["token"],
    };

    [DeploymentFact]
    public Task The_base_manifests_make_a_working_cluster() => AssertWorksAsync(new Manifests("base"), database: null);

    [DeploymentFact(needsDatabase: true)]
    public async Task The_postgres_overlay_makes_a_working_cluster()
    {
        using var database = new ScratchDatabase();
        await AssertWorksAsync(new Manifests("postgres"), database.Address);
    }

    [DeploymentFact]
    public void Every_selector_finds_pods_and_no_pod_runs_as_root()
    {
        var manifests = new Manifests("postgres");
        (V1StatefulSetSpec coordinators, V1Deployment workers) = (
            manifests.One<V1StatefulSet>().Spec,
            manifests.One<V1Deployment>()
        );
        V1PodTemplateSpec[] pods = [coordinators.Template, workers.Spec.Template];
        IDictionary<string, string>[] selectors =
        [
            coordinators.Selector.MatchLabels,
            workers.Spec.Selector.MatchLabels,
            .. manifests.All<V1Service>().Select(service => service.Spec.Selector),
            .. manifests.All<V1PodDisruptionBudget>().Select(budget => budget.Spec.Selector.MatchLabels),
            .. manifests.All<V1NetworkPolicy>().Select(policy => policy.Spec.PodSelector.MatchLabels),
        ];

        Assert.All(selectors, selector => Assert.Contains(pods, pod => !selector.Except(pod.Metadata.Labels).Any()));
        Assert.Equal(workers.Name(), manifests.One<V2HorizontalPodAutoscaler>().Spec.ScaleTargetRef.Name);
        Assert.Contains(manifests.All<V1Service>(), service =>
            service.Name() == coordinators.ServiceName
            && service.Spec is { ClusterIP: "None", PublishNotReadyAddresses: true }
        );
        Assert.All(pods, pod =>
            Assert.Contains(
                $"\nUSER {pod.Spec.SecurityContext.RunAsUser}:",
                File.ReadAllText(Repository.File("deploy/Dockerfile")),
                StringComparison.Ordinal
            )
        );
        Assert.All(pods, pod => Assert.True(pod.Spec.SecurityContext.RunAsNonRoot));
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

        foreach (
            (NodeProcess node, V1Container container) in containers.Nodes.Zip(
                pods.Select(pod => pod.Spec.Containers.Single())
            )
        )
        {
            foreach (
                V1Probe probe in (V1Probe[])[container.StartupProbe, container.ReadinessProbe, container.LivenessProbe]
            )
            {
                await node.UntilAsync(async () =>
                    await node.TryGetAsync(
                        $"{probe.HttpGet.Scheme}://{node.Http.BaseAddress.Host}:{Port(container, probe)}{probe.HttpGet.Path}"
                    )
                        is not null
                );
            }
        }

        // A Service may pick any coordinator.
        foreach (NodeProcess coordinator in containers.Nodes[..^1])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await coordinator.Http.GetAsync("/api/runs")).StatusCode);
            await Reference.AssertSameOnClusterAsync(Reference.Brief, [coordinator.Url, .. containers.Access]);
        }

        Assert.Matches(
            $@"worker +up +{Cores(worker.Containers[0])} ",
            (await Tool.SucceedAsync(["status", "--cluster", containers.Nodes[0].Url, .. containers.Access])).Output
        );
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
        environment["DOTNET_PROCESSOR_COUNT"] = $"{Cores(container)}";
        Dictionary<string, string[]> volumes = pod.Volumes.ToDictionary(
            volume => volume.Name,
            volume => volume.Secret is { } secret ? SecretFiles[secret.SecretName] : []
        );
        foreach (V1PersistentVolumeClaim claim in manifests.One<V1StatefulSet>().Spec.VolumeClaimTemplates ?? [])
            volumes[claim.Name()] = [];
        containers.Start(
            host,
            container.Args.Select(arg => Regex.Replace(arg, @"\$\((\w+)\)", name => environment[name.Groups[1].Value])),
            environment,
            container.VolumeMounts.ToDictionary(mount => mount.MountPath, mount => volumes[mount.Name]),
            Port(container, container.ReadinessProbe)
        );
    }

    private static int Port(V1Container container, V1Probe probe) =>
        container.Ports.Single(port => port.Name == probe.HttpGet.Port.Value).ContainerPort;

    private static int Cores(V1Container container) => (int)Math.Ceiling(container.Resources.Limits["cpu"].ToDecimal());
}

internal sealed class DeploymentFactAttribute : FactAttribute
{
    public DeploymentFactAttribute(bool needsDatabase = false) =>
        Skip =
            !OperatingSystem.IsLinux() || !Manifests.IsOnPath("kubectl") || !Manifests.IsOnPath("openssl")
                ? "Needs Linux, kubectl and openssl."
            : needsDatabase ? ScratchDatabase.SkipWithout
            : null;
}
