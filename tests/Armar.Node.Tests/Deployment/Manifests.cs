using System.Text.Json.Nodes;
using Armar.Node.Tests.Cluster;
using k8s;
using k8s.Models;
using YamlDotNet.Serialization;

namespace Armar.Node.Tests.Deployment;

/// <summary>What kubectl or Helm renders. Kubernetes' own kinds are read strictly: a misspelled field fails.</summary>
internal sealed class Manifests
{
    private readonly string[] _documents;
    private readonly IKubernetesObject[] _objects;

    private Manifests(string yaml)
    {
        _documents = [.. $"\n{yaml}".Split("\n---\n").Where(document => document.Contains("\nkind: "))];
        _objects = [.. _documents.Select(Parse)];
        Yaml = yaml;
    }

    public static string Chart { get; } = Repository.File("deploy/helm/armar");

    public string Yaml { get; }

    public static Manifests OfVariant(string variant) => Kustomize(Repository.File($"deploy/kubernetes/{variant}"));

    public static Manifests Kustomize(string folder)
    {
        // Some builds of kubectl ask the current cluster for its version first, so this one is given a dead end.
        using var scratch = new ScratchFolder();
        string nowhere = scratch.Write(
            "config",
            $$"""
            clusters: [{ name: a, cluster: { server: "https://127.0.0.1:{{NodeProcess.FreePort()}}" } }]
            contexts: [{ name: a, context: { cluster: a } }]
            current-context: a
            """
        );
        return new Manifests(Programs.Run("env", $"KUBECONFIG={nowhere}", "kubectl", "kustomize", folder));
    }

    /// <summary>The chart as the release armar, with Helm's own options.</summary>
    public static Manifests OfChart(params string[] options) =>
        new(Programs.Run("helm", ["template", "armar", Chart, .. options]));

    public static IKubernetesObject Parse(string yaml)
    {
        IKubernetesObject Strictly<T>()
            where T : IKubernetesObject => KubernetesYaml.Deserialize<T>(yaml, strict: true);

        KubernetesObject type = KubernetesYaml.Deserialize<KubernetesObject>(yaml);
        return $"{type.ApiVersion} {type.Kind}" switch
        {
            "v1 ConfigMap" => Strictly<V1ConfigMap>(),
            "v1 PersistentVolumeClaim" => Strictly<V1PersistentVolumeClaim>(),
            "v1 Secret" => Strictly<V1Secret>(),
            "v1 Service" => Strictly<V1Service>(),
            "apps/v1 StatefulSet" => Strictly<V1StatefulSet>(),
            "apps/v1 Deployment" => Strictly<V1Deployment>(),
            "autoscaling/v2 HorizontalPodAutoscaler" => Strictly<V2HorizontalPodAutoscaler>(),
            "policy/v1 PodDisruptionBudget" => Strictly<V1PodDisruptionBudget>(),
            "networking.k8s.io/v1 NetworkPolicy" => Strictly<V1NetworkPolicy>(),
            "cert-manager.io/v1 Certificate" or "cert-manager.io/v1 Issuer" => type,
            "keda.sh/v1alpha1 ScaledObject" or "monitoring.coreos.com/v1 PodMonitor" => type,
            var other => throw new InvalidDataException($"{other} is not a known type."),
        };
    }

    public IEnumerable<T> All<T>() => _objects.OfType<T>();

    public T One<T>() => All<T>().Single();

    /// <summary>The objects of a kind that an operator defines, with every scalar as text.</summary>
    public JsonNode[] Custom(string kind) =>
        [
            .. _documents
                .Where((_, index) => _objects[index].Kind == kind)
                .Select(document => new Deserializer().Deserialize<object>(document))
                .Select(tree => JsonNode.Parse(new SerializerBuilder().JsonCompatible().Build().Serialize(tree))),
        ];
}
