namespace Armar.Node.Tests;

/// <summary>A run's tables are the same whatever the workers, the processor or the crashes.</summary>
[Trait("Category", "Slow")]
public abstract class SameBytesTests : IDisposable
{
    private static readonly Dictionary<Type, SortedDictionary<string, string>> Plain = [];

    private readonly ScratchFolder _folder = new();

    /// <summary>A study long enough to interrupt.</summary>
    protected abstract string[] Study { get; }

    /// <summary>A study short enough to run without vector instructions.</summary>
    protected abstract string[] Brief { get; }

    [Fact]
    public async Task With_eight_workers_as_with_one()
    {
        await Tool.SucceedAsync([.. Study, "--workers", "8", "--out", _folder["run"]]);
        Assert.Equal(await PlainAsync(), Tool.Tables(_folder["run"]));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512=0")]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    [InlineData("DOTNET_MaxVectorTBitWidth=512")]
    public async Task At_any_vector_width(string variable)
    {
        await Tool.SucceedAsync([.. Brief, "--out", _folder["plain"]]);
        using var process = new ToolProcess([.. Brief, "--out", _folder["run"]], variable);

        Assert.Equal(0, (await process.EndAsync()).ExitCode);
        Assert.Equal(Tool.Tables(_folder["plain"]), Tool.Tables(_folder["run"]));
    }

    [Fact]
    public async Task After_being_killed_and_resumed()
    {
        Assert.NotEqual(0, (await InterruptAsync(process => process.Kill())).ExitCode);
        await AssertResumesAsync();
    }

    [UnixFact]
    public async Task After_being_asked_to_stop_and_resumed()
    {
        Outcome stopped = await InterruptAsync(process => process.Signal("TERM"));

        Assert.Equal(130, stopped.ExitCode);
        Assert.Contains("run the same command again to resume", stopped.Errors, StringComparison.Ordinal);
        await AssertResumesAsync();
    }

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private async Task<Outcome> InterruptAsync(Action<ToolProcess> interrupt)
    {
        using var process = new ToolProcess([.. Study, "--workers", "1", "--out", _folder["run"]]);
        await Tool.UntilAsync(() => Tool.UnitsStored(_folder["run"]) >= 3);
        interrupt(process);
        return await process.EndAsync();
    }

    private async Task AssertResumesAsync()
    {
        Assert.False(File.Exists(Path.Combine(_folder["run"], "run.json")));
        Assert.Matches(
            @"Computed \d+ units? in .*; \d+ were done already",
            (await Tool.SucceedAsync([.. Study, "--out", _folder["run"]])).Errors
        );
        Assert.Equal(await PlainAsync(), Tool.Tables(_folder["run"]));
    }

    private async Task<SortedDictionary<string, string>> PlainAsync()
    {
        lock (Plain)
        {
            if (Plain.TryGetValue(GetType(), out SortedDictionary<string, string> known))
                return known;
        }

        await Tool.SucceedAsync([.. Study, "--workers", "1", "--out", _folder["plain"]]);
        lock (Plain)
            return Plain[GetType()] = Tool.Tables(_folder["plain"]);
    }
}

[Trait("Category", "Slow")]
public class BacktestSameBytesTests : SameBytesTests
{
    protected override string[] Study =>
        ["backtest", Tool.ExampleData, "--target", "CPIAUCSL", "--first-origin", "2002-01"];

    protected override string[] Brief =>
        [
            "backtest",
            Tool.ExampleData,
            "--target",
            "CPIAUCSL,UNRATE",
            "--first-origin",
            "2008-09",
            "--last-origin",
            "2008-11",
        ];
}

/// <summary>The same for what reads earlier origins' errors, chooses codes or works in real time.</summary>
[Trait("Category", "Slow")]
public class DerivedSameBytesTests
{
    private static readonly string[] Common =
    [
        "--target",
        "CPIAUCSL",
        "--window",
        "60",
        "--transform",
        "auto",
        "--horizons",
        "2",
    ];

    [Theory]
    [InlineData("forecast --methods auto,armar-anchored,weighted,median --error-window 20")]
    [InlineData(
        "backtest --methods auto,ar,weighted --error-window 21 --publication-lag 1 --first-origin 2009-01 "
            + "--last-origin 2009-02"
    )]
    [InlineData("infer")]
    public async Task With_any_workers_and_no_vector_instructions(string command)
    {
        using var folder = new ScratchFolder();
        string[] study = [command.Split(' ')[0], Tool.ExampleData, .. Common, .. command.Split(' ')[1..]];
        await Tool.SucceedAsync([.. study, "--workers", "1", "--out", folder["plain"]]);
        using var process = new ToolProcess(
            [.. study, "--workers", "8", "--out", folder["run"]],
            "DOTNET_EnableHWIntrinsic=0"
        );

        Assert.Equal(0, (await process.EndAsync()).ExitCode);
        Assert.Equal(Tool.Tables(folder["plain"]), Tool.Tables(folder["run"]));
    }
}

[Trait("Category", "Slow")]
public class IndependentSameBytesTests : SameBytesTests
{
    protected override string[] Study => [.. Brief, "--last-origins", "40"];

    protected override string[] Brief =>
        ["backtest", Tool.ExampleData, "--independent", "--window", "60", "--methods", "auto,theta,ets,arima,croston"];
}
