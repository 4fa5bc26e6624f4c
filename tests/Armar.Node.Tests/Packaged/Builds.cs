using Armar.Node.Tests.Deployment;

namespace Armar.Node.Tests.Packaged;

/// <summary>The commands that packaging/build made, and what they must have in common with the tool.</summary>
internal static class Builds
{
    /// <summary>The native command for x64 Linux.</summary>
    public static string Native { get; } = Environment.GetEnvironmentVariable("ARMAR_NATIVE");

    public static string Arm64 { get; } = Environment.GetEnvironmentVariable("ARMAR_ARM64");

    public static string WithoutAvx2 => $"{Native}-sse4";

    public static string SkipWithoutNative => Native is null ? "Needs ARMAR_NATIVE: see CONTRIBUTING.md." : null;

    /// <summary>With no other build beside it, the one for AVX2 runs on a processor with AVX-512 too.</summary>
    public static string CopyAlone(ScratchFolder folder)
    {
        File.Copy(Native, folder["armar"]);
        return folder["armar"];
    }

    /// <summary>Each command must write the very files that the tool writes for the study.</summary>
    public static async Task AssertSameFilesAsync(string[] study, params string[][] commands)
    {
        using var folder = new ScratchFolder();
        Outcome ofTool = await Tool.RunInThisProcessAsync([.. study, "--out", folder["run"]]);
        Assert.True(ofTool.ExitCode == 0, ofTool.Errors);
        SortedDictionary<string, byte[]> expected = Files(folder["run"]);
        Assert.NotEmpty(expected);

        foreach (string[] command in commands)
        {
            Directory.Delete(folder["run"], recursive: true);
            Outcome outcome = await Tool.RunAsync(command, [.. study, "--out", folder["run"]]);
            Assert.True(outcome.ExitCode == 0, outcome.Errors);
            SortedDictionary<string, byte[]> files = Files(folder["run"]);
            Assert.Equal(expected.Keys, files.Keys);
            Assert.DoesNotContain(files.Keys, name => !files[name].SequenceEqual(expected[name]));
        }
    }

    public static async Task<Outcome> AssertSameOutputAsync(params string[] args)
    {
        Outcome expected = await Tool.RunInThisProcessAsync(args);
        Assert.Equal(expected, await Tool.RunAsync([Native], args));
        return expected;
    }

    /// <summary>A journal holds times, and results in the order in which they came.</summary>
    private static SortedDictionary<string, byte[]> Files(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => !Path.GetFileName(path).StartsWith("journal.", StringComparison.Ordinal))
                .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllBytes)
        );
}

internal sealed class NativeFactAttribute : FactAttribute
{
    public NativeFactAttribute(bool needsPythonAndR = false, bool needsShared = false, bool needsQemu = false) =>
        Skip = Builds.SkipWithoutNative
            ?? (needsPythonAndR ? Programs.SkipWithoutPython ?? Programs.SkipWithoutR : null)
            ?? (needsShared ? Repository.SkipWithoutShared : null)
            ?? (needsQemu && Needs.OnPath("qemu-x86_64") is not null ? "Needs Debian's qemu-user." : null);
}

internal sealed class NativeTheoryAttribute : TheoryAttribute
{
    public NativeTheoryAttribute() => Skip = Builds.SkipWithoutNative;
}

internal sealed class Arm64FactAttribute : FactAttribute
{
    public Arm64FactAttribute() =>
        Skip =
            Builds.Arm64 is null || Needs.OnPath("qemu-aarch64") is not null
                ? "Needs ARMAR_ARM64 and Debian's qemu-user: see CONTRIBUTING.md."
                : null;
}
