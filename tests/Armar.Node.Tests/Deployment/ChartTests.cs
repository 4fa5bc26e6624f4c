using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Armar.Node.Settings;
using k8s;
using k8s.Models;

namespace Armar.Node.Tests.Deployment;

[Trait("Category", "Slow")]
public class ChartTests
{
    private const string Postgres = "journal.type=postgres,journal.postgres.url=postgresql://armar:hidden@db/armar";

    private const string Everything =
        $"{Postgres},tls.source=cert-manager,podMonitor.enabled=true,keda.prometheusUrl=http://prometheus:9090,"
        + "workers.scaling=keda,codeWorkers.enabled=true,codeWorkers.scaling=keda";

    [HelmFact]
    public void The_chart_passes_Helms_lint() =>
        Assert.Contains("0 chart(s) failed", Programs.Run("helm", "lint", "--strict", Manifests.Chart));

    [HelmFact]
    public void The_Kustomize_files_are_what_the_chart_renders()
    {
        using var fresh = new ScratchFolder();
        Programs.Run(Repository.File("deploy/kubernetes/render"), fresh.Root);
        string[] files = Directory.GetFiles(fresh.Root, "*", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            string kept = $"deploy/kubernetes/{Path.GetRelativePath(fresh.Root, file)}";
            bool same = File.ReadAllText(file) == File.ReadAllText(Repository.File(kept));
            Assert.True(same, $"{kept} is out of date. Run deploy/kubernetes/render.");
        });
    }

    [HelmFact]
    public void The_postgres_overlay_patches_the_coordinators_as_the_chart_would()
    {
        static JsonNode Comparable(Manifests manifests)
        {
            V1StatefulSetSpec spec = manifests.One<V1StatefulSet>().Spec;
            V1Container container = spec.Template.Spec.Containers.Single();
            container.Env = [.. container.Env.OrderBy(variable => variable.Name)];
            container.EnvFrom.Single().ConfigMapRef.Name = "with or without Kustomize's hash";
            return JsonNode.Parse(KubernetesJson.Serialize(spec));
        }

        var chart = Manifests.OfChart(
            $"--values={Repository.File("deploy/kubernetes/values.yaml")}",
            "--set=journal.type=postgres,journal.postgres.existingSecret=armar-database"
        );
        var overlay = Manifests.OfVariant("postgres");

        Assert.True(JsonNode.DeepEquals(Comparable(chart), Comparable(overlay)), $"{chart.Yaml}\n{overlay.Yaml}");
        Assert.Equal(chart.One<V1ConfigMap>().Data, overlay.One<V1ConfigMap>().Data);
    }

    [HelmTheory]
    [InlineData("journal.type=sqlite")]
    [InlineData("codeWorkers.enabled=true,journal.type=postgres,journal.postgres.existingSecret=mine")]
    [InlineData(Everything)]
    public void Every_selector_and_autoscaler_finds_its_pods(string values)
    {
        var chart = Manifests.OfChart("--set", values);
        V1StatefulSetSpec coordinators = chart.One<V1StatefulSet>().Spec;
        V1Deployment[] pools = [.. chart.All<V1Deployment>()];
        V1ObjectMeta[] pods = [coordinators.Template.Metadata, .. pools.Select(pool => pool.Spec.Template.Metadata)];
        IDictionary<string, string>[] ofOneComponent =
        [
            coordinators.Selector.MatchLabels,
            .. pools.Select(pool => pool.Spec.Selector.MatchLabels),
            .. chart.All<V1Service>().Select(service => service.Spec.Selector),
            .. chart.All<V1PodDisruptionBudget>().Select(budget => budget.Spec.Selector.MatchLabels),
        ];
        string[] scaled =
        [
            .. chart.All<V2HorizontalPodAutoscaler>().Select(scaler => scaler.Spec.ScaleTargetRef.Name),
            .. chart.Custom("ScaledObject").Select(scaler => (string)scaler["spec"]["scaleTargetRef"]["name"]),
        ];
        int Policies(V1ObjectMeta pod, string type) =>
            chart
                .All<V1NetworkPolicy>()
                .Count(policy =>
                    policy.Spec.PolicyTypes.Contains(type) && policy.Spec.PodSelector.MatchLabels.Selects(pod)
                );

        Assert.All(ofOneComponent, selector => Assert.Single(pods, selector.Selects));
        Assert.Equal(pools.Select(pool => pool.Name()), scaled);
        Assert.All(pods, pod => Assert.Equal(1, Policies(pod, "Ingress")));
        Assert.All(pods[1..], pod => Assert.Equal(1, Policies(pod, "Egress")));
    }

    [HelmFact]
    public void Workers_hold_no_secret_but_the_certificate_and_only_their_own_pool_runs_code()
    {
        var chart = Manifests.OfChart("--set", $"{Postgres},codeWorkers.enabled=true");
        Dictionary<string, V1PodSpec> pools = chart
            .All<V1Deployment>()
            .ToDictionary(pool => pool.Name(), pool => pool.Spec.Template.Spec);

        Assert.All(pools.Values, pod =>
        {
            Assert.False(pod.AutomountServiceAccountToken);
            Assert.Equal(["armar-tls"], pod.Volumes.Select(volume => volume.Secret?.SecretName).OfType<string>());
            Assert.DoesNotMatch("secretKeyRef|secretRef", KubernetesJson.Serialize(pod));
        });
        Assert.DoesNotMatch("hidden|TOKEN|DATABASE|ALLOW_CODE", KubernetesJson.Serialize(chart.One<V1ConfigMap>()));
        Assert.DoesNotContain("--allow-code", pools["armar-worker"].Containers[0].Args);
        Assert.Contains("--allow-code", pools["armar-code-worker"].Containers[0].Args);
        Assert.StartsWith("armar-python:", pools["armar-code-worker"].Containers[0].Image);
        Assert.DoesNotMatch("allow-code|ALLOW_CODE", Manifests.OfChart().Yaml);
    }

    [HelmFact]
    public void The_coordinators_read_a_token_for_each_person_and_get_the_room_that_is_asked_for()
    {
        var chart = Manifests.OfChart(
            "--set=token.people[0].name=ann,token.people[0].code=true",
            "--set=token.people[1].name=bob,token.people[1].admin=true",
            "--set=coordinators.tmpSize=50Gi"
        );
        V1PodSpec pod = chart.One<V1StatefulSet>().Spec.Template.Spec;
        V1Secret secret = chart.All<V1Secret>().Single(secret => secret.Name() == "armar-token");
        string Text(string key) => Encoding.UTF8.GetString(secret.Data[key]);

        var tokens = new Tokens(Text(Path.GetFileName(pod.Containers[0].Args[^1])), "secret");

        Assert.Equal(new Person("ann", IsAdministrator: false, MayRunCode: true), tokens.HolderOf(Text("token-ann")));
        Assert.Equal(new Person("bob", IsAdministrator: true, MayRunCode: false), tokens.HolderOf(Text("token-bob")));
        Assert.Equal(Person.Unnamed, tokens.HolderOf(Text("token")));
        Assert.Equal("50Gi", pod.Volumes.Single(volume => volume.Name == "tmp").EmptyDir.SizeLimit.ToString());
    }

    [HelmFact]
    public void With_cert_manager_the_pods_mount_a_certificate_from_the_clusters_own_authority()
    {
        var chart = Manifests.OfChart("--set", Everything, "--set", "tls.extraNames={armar.example.org,fd00::7}");
        JsonNode Issuer(JsonNode certificate)
        {
            string name = (string)certificate["issuerRef"]["name"];
            return chart.Custom("Issuer").Single(issuer => (string)issuer["metadata"]["name"] == name)["spec"];
        }

        JsonNode StoredIn(string secret) =>
            chart.Custom("Certificate").Single(found => (string)found["spec"]["secretName"] == secret)["spec"];

        V1PodSpec pod = chart.One<V1StatefulSet>().Spec.Template.Spec;
        JsonNode leaf = StoredIn(pod.Volumes.Single(volume => volume.Name == "tls").Secret.SecretName);
        JsonNode authority = StoredIn((string)Issuer(leaf)["ca"]["secretName"]);

        Assert.NotNull(Issuer(authority)["selfSigned"]);
        Assert.Contains("client auth", leaf["usages"].AsArray().GetValues<string>());
        Assert.Contains("armar.example.org", leaf["dnsNames"].AsArray().GetValues<string>());
        Assert.Contains("fd00::7", leaf["ipAddresses"].AsArray().GetValues<string>());
        Assert.DoesNotContain(chart.All<V1Secret>(), secret => secret.Data.ContainsKey("tls.key"));
    }

    [HelmTheory]
    [InlineData("workers.scaling=fixed", "7")]
    [InlineData("workers.maxReplicas=20", "13")]
    [InlineData("workers.maxReplicas=45,codeWorkers.enabled=true", "20")]
    [InlineData("stableAfterSeconds=5", "5")]
    public void A_larger_cluster_waits_longer_before_it_removes_a_member(string values, string seconds)
    {
        var chart = Manifests.OfChart("--set", $"{values},tls.source=cert-manager");

        Assert.Equal(seconds, chart.One<V1ConfigMap>().Data["ARMAR_STABLE_AFTER"]);
    }

    [HelmTheory]
    [InlineData("worker.replicas=3", "worker")]
    [InlineData("journal.type=mysql", "sqlite")]
    [InlineData("workers.maxReplicas=0", "maxReplicas")]
    [InlineData("workers.minReplicas=30", "minReplicas is above")]
    [InlineData("workers.scaling=keda", "keda.prometheusUrl")]
    [InlineData("journal.type=postgres", "journal.postgres.url")]
    [InlineData("journal.postgres.existingSecret=mine", "Set journal.type=postgres")]
    [InlineData("tls.source=existing", "needs tls.existingSecret")]
    [InlineData("token.people[0].name=ann,token.existingSecret=mine", "cannot change an existing secret")]
    [InlineData("token.people[0].name=ann,token.people[1].name=ann", "names ann twice")]
    [InlineData("coordinators.tmpSize=large", "tmpSize")]
    [InlineData("tls.existingSecret=mine", "needs tls.source=existing")]
    public async Task A_wrong_value_is_refused_by_name(string value, string advice)
    {
        using var home = new ScratchFolder();
        using var helm = new Daemon(home.Root, "helm", "template", "armar", Manifests.Chart, "--set", value);

        Assert.NotEqual(0, await helm.EndAsync());
        Assert.Contains(advice, helm.Log);
    }

    [Theory]
    [InlineData("deploy/helm/armar/Chart.yaml", @"(?:version|appVersion): (\S+)")]
    [InlineData("deploy/kubernetes/base/kustomization.yaml", @"newTag: (\S+)")]
    [InlineData("deploy/compose.yaml", @"image: armar:(\S+)")]
    [InlineData("deploy/python/Dockerfile", @"BASE=armar:(\S+)")]
    public void The_images_tag_is_the_products_version(string file, string pattern)
    {
        MatchCollection tags = Regex.Matches(File.ReadAllText(Repository.File(file)), pattern);

        Assert.Equal(
            [typeof(NodeCommand).Assembly.GetName().Version.ToString(3)],
            tags.Select(tag => tag.Groups[1].Value).Distinct()
        );
    }
}
