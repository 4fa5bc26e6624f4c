using System.Runtime.Intrinsics.X86;
using Armar.Node.Tests.Cluster;

namespace Armar.Node.Tests.Packaged;

/// <summary>Each processor gets the build that suits it, and every build writes the tool's bytes.</summary>
[Trait("Category", "Slow")]
public sealed class ProcessorTests : IDisposable
{
    /// <summary>An Intel processor of 2008, with no AVX.</summary>
    private static readonly string[] OldProcessor = ["qemu-x86_64", "-cpu", "Nehalem"];

    private static readonly string[] Backtest =
    [
        "backtest",
        Tool.ExampleData,
        .. "--target CPIAUCSL --window 120 --first-origin 2008-10 --last-origin 2008-11".Split(' '),
    ];

    private readonly ScratchFolder _folder = new();

    [NativeTheory]
    [InlineData("backtest examples/us-inflation.toml --origin-step 6")]
    [InlineData(
        "backtest examples/us-macro.csv --target UNRATE --window 70 --first-origin 2018-10 "
            + "--methods ridge,kernel-ridge,elastic-net,adaptive-lasso,forest(trees=10),arma,bvar"
    )]
    [InlineData("forecast examples/us-macro.csv --target UNRATE,CPIAUCSL --paths 50 --assume UNRATE=5")]
    [InlineData("forecast examples/us-macro.csv --independent --methods auto,theta,ets,arima --format parquet")]
    [InlineData("nowcast examples/us-macro.csv examples/us-gdp.csv --target GDPC1")]
    [InlineData("infer examples/us-macro.csv --target CPIAUCSL --window 60")]
    [InlineData("simulate tests/fixtures/brief-simulation.toml")]
    public Task Every_native_build_writes_the_tools_files(string study) =>
        Builds.AssertSameFilesAsync(
            Array.ConvertAll(study.Split(' '), word => word.Contains('/') ? Repository.File(word) : word),
            [Builds.Native],
            [Builds.CopyAlone(_folder)],
            [Builds.WithoutAvx2]
        );

    [NativeFact]
    public async Task The_widest_build_runs_even_through_a_link()
    {
        File.CreateSymbolicLink(_folder["link"], Builds.Native);
        string[] study = [.. Reference.Simulation(100_000), "--workers", "1", "--out", _folder["run"]];
        using var process = new ToolProcess(study, command: [_folder["link"]]);
        await Tool.UntilAsync(() => Directory.Exists(_folder["run"]));

        string withoutAvx512 = Avx2.IsSupported ? "armar" : "armar-sse4";
        Assert.Equal(
            Avx512F.VL.IsSupported ? "armar-avx512" : withoutAvx512,
            Path.GetFileName(new FileInfo($"/proc/{process.Id}/exe").LinkTarget)
        );
    }

    [NativeFact(needsQemu: true)]
    public async Task A_processor_without_AVX2_gets_its_own_build_or_is_told_that_it_is_missing()
    {
        Outcome alone = await Tool.RunAsync([.. OldProcessor, Builds.CopyAlone(_folder)], ["--version"]);
        Assert.Equal(1, alone.ExitCode);
        Assert.Contains("needs the file armar-sse4", alone.Errors, StringComparison.Ordinal);

        // The emulation ends when one build starts another, so the second is run under it too.
        await Builds.AssertSameFilesAsync(
            Backtest,
            [.. OldProcessor, Builds.Native],
            [.. OldProcessor, Builds.WithoutAvx2]
        );
    }

    /// <summary>The emulator cannot follow code that is written through one mapping and run through another.</summary>
    [Arm64Fact]
    public Task ARM_writes_the_files_of_x64() =>
        Builds.AssertSameFilesAsync(
            Backtest,
            ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-E", "DOTNET_EnableWriteXorExecute=0", Builds.Arm64]
        );

    public void Dispose() => _folder.Dispose();
}
