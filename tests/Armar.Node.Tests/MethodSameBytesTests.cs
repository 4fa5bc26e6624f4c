namespace Armar.Node.Tests;

/// <summary>The kinds that a backtest runs only when asked give the same tables on any processor too.</summary>
[Trait("Category", "Slow")]
public class MethodSameBytesTests
{
    private static readonly string[] Methods =
    [
        "ridge",
        "ridge(inputs=factors,criterion=aic)",
        "kernel-ridge(inputs=[series,averages])",
        "elastic-net(criterion=cv)",
        "adaptive-lasso(criterion=cv)",
        "forest(trees=10)",
        "arma",
    ];

    [Fact]
    public async Task At_any_vector_width_and_with_any_workers()
    {
        using var folder = new ScratchFolder();
        string[] study =
        [
            "backtest",
            Tool.ExampleData,
            .. "--target UNRATE --horizons 3 --window 70 --first-origin 2008-10 --last-origin 2008-11".Split(' '),
            "--methods",
            string.Join(',', Methods),
        ];
        await Tool.SucceedAsync([.. study, "--workers", "1", "--out", folder["plain"]]);

        foreach (string setting in new[] { "EnableAVX2=0", "EnableHWIntrinsic=0", "MaxVectorTBitWidth=512" })
        {
            using var process = new ToolProcess(
                [.. study, "--workers", "2", "--out", folder[setting]],
                $"DOTNET_{setting}"
            );
            Assert.Equal(0, (await process.EndAsync()).ExitCode);
            Assert.Equal(Tool.Tables(folder["plain"]), Tool.Tables(folder[setting]));
        }

        string report = await File.ReadAllTextAsync(folder["plain/report.html"]);
        Assert.Contains("matter most to forest", report, StringComparison.Ordinal);
    }
}
