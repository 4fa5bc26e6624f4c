using System.Diagnostics;
using Armar.Actors.Tests.Journals;

namespace Armar.Node.Tests.Deployment;

/// <summary>Reasons to skip a test of the deployment, each null where the test can run.</summary>
internal static class Needs
{
    /// <summary>The commit of version 0.1.0.</summary>
    public const string ReleasedCommit = "4dbd047";

    private static readonly Lazy<bool> CanMakeNamespaces = new(() =>
        Environment.IsPrivilegedProcess && Succeeds("unshare", "--net", "--mount", "--pid", "--fork", "true")
    );

    /// <summary>The folder of the newest PostgreSQL server that Debian's packages have installed.</summary>
    public static string PostgresPrograms { get; } =
        Directory.Exists("/usr/lib/postgresql")
            ? Directory
                .GetFiles("/usr/lib/postgresql", "initdb", SearchOption.AllDirectories)
                .Select(Path.GetDirectoryName)
                .Max()
            : null;

    public static string Namespaces =>
        OnPath("ip", "unshare", "setpriv", "openssl")
        ?? (CanMakeNamespaces.Value ? null : "Needs root's right to make network namespaces.");

    public static string PostgresServer => PostgresPrograms is null ? "Needs Debian's postgresql." : null;

    public static string History =>
        OnPath("git")
        ?? (Succeeds("git", "-C", Repository.Root, "cat-file", "-e", ReleasedCommit) ? null : "Needs git's history.");

    public static string OnPath(params string[] programs)
    {
        if (!OperatingSystem.IsLinux())
            return "Needs Linux.";
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        string[] absent = [.. programs.Where(name => !folders.Any(folder => File.Exists(Path.Combine(folder, name))))];
        return absent.Length == 0 ? null : $"Needs {string.Join(", ", absent)}: see docs/kubernetes.md.";
    }

    private static bool Succeeds(string program, params string[] args)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardError = true });
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}

internal sealed class DeploymentFactAttribute : FactAttribute
{
    public DeploymentFactAttribute(bool needsDatabase = false) =>
        Skip = Needs.OnPath("kubectl", "openssl") ?? (needsDatabase ? ScratchDatabase.SkipWithout : null);
}

internal sealed class HelmFactAttribute : FactAttribute
{
    public HelmFactAttribute() => Skip = Needs.OnPath("helm", "kubectl");
}

internal sealed class HelmTheoryAttribute : TheoryAttribute
{
    public HelmTheoryAttribute() => Skip = Needs.OnPath("helm", "kubectl");
}

internal sealed class ControlPlaneFactAttribute : FactAttribute
{
    public ControlPlaneFactAttribute(bool needsPython = false) =>
        Skip = Needs.OnPath("helm", "kubectl", "etcd", "kube-apiserver", "kube-controller-manager", "prometheus")
            ?? Needs.PostgresServer
            ?? (needsPython ? Programs.SkipWithoutPython : null)
            ?? Needs.History
            ?? Needs.Namespaces;
}

internal sealed class ChaosFactAttribute : FactAttribute
{
    public ChaosFactAttribute() =>
        Skip = Needs.OnPath("curl", "nft", "dpipe", "wirefilter", "vde_plug")
            ?? Needs.PostgresServer
            ?? Needs.Namespaces;
}
