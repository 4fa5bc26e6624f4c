using System.Diagnostics;
using k8s;
using k8s.Models;

namespace Armar.Node.Tests.Cluster;

/// <summary>One of deploy/kubernetes's variants as kubectl renders it, read strictly: a misspelled field is an error.</summary>
internal sealed class Manifests
{
    private readonly object[] _objects;

    public Manifests(string variant)
    {
        // Some builds of kubectl ask the current cluster for its version first, so this one is given a dead end.
        using var folder = new ScratchFolder();
        string nowhere = folder.Write(
            "config",
            $"{{clusters: [{{name: a, cluster: {{server: 'https://127.0.0.1:{NodeProcess.FreePort()}'}}}}], contexts: [{{name: a, context: {{cluster: a}}}}], current-context: a}}"
        );
        string rendered = Run("kubectl", ["kustomize", Repository.File($"deploy/kubernetes/{variant}")], nowhere);
        _objects = [.. rendered.Split("\n---\n").Select(Parse)];
    }

    public static bool IsOnPath(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

    public static string Run(string program, string[] args, string kubeconfig = null)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardOutput = true,
                Environment = { ["KUBECONFIG"] = kubeconfig },
            }
        );
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    public static object Parse(string yaml) =>
        KubernetesYaml.Deserialize<KubernetesObject>(yaml) switch
        {
            { ApiVersion: "v1", Kind: "ConfigMap" } => KubernetesYaml.Deserialize<V1ConfigMap>(yaml, strict: true),
            { ApiVersion: "v1", Kind: "Service" } => KubernetesYaml.Deserialize<V1Service>(yaml, strict: true),
            { ApiVersion: "apps/v1", Kind: "StatefulSet" } => KubernetesYaml.Deserialize<V1StatefulSet>(
                yaml,
                strict: true
            ),
            { ApiVersion: "apps/v1", Kind: "Deployment" } => KubernetesYaml.Deserialize<V1Deployment>(
                yaml,
                strict: true
            ),
            { ApiVersion: "autoscaling/v2", Kind: "HorizontalPodAutoscaler" } =>
                KubernetesYaml.Deserialize<V2HorizontalPodAutoscaler>(yaml, strict: true),
            { ApiVersion: "policy/v1", Kind: "PodDisruptionBudget" } =>
                KubernetesYaml.Deserialize<V1PodDisruptionBudget>(yaml, strict: true),
            { ApiVersion: "networking.k8s.io/v1", Kind: "NetworkPolicy" } =>
                KubernetesYaml.Deserialize<V1NetworkPolicy>(yaml, strict: true),
            var other => throw new InvalidDataException($"{other.ApiVersion} {other.Kind} is not a known type."),
        };

    public IEnumerable<T> All<T>() => _objects.OfType<T>();

    public T One<T>() => All<T>().Single();
}
