using System.IO.Compression;
using System.Net;

namespace Armar.Node.Tests.Cluster;

/// <summary>Data that is too large for the memory that a process may use.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class MemoryTests : IDisposable
{
    private const long Heap = 128 << 20;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("backtest", false)]
    [InlineData("backtest", true)]
    [InlineData("inspect", false)]
    public async Task A_command_refuses_a_file_that_cannot_fit_before_reading_it(string command, bool isPacked)
    {
        string[] args = [command, Data(series: 40_000, isPacked), "--target", "s1", "--out", _folder["run"]];
        using var process = new ToolProcess(args, $"DOTNET_GCHeapHardLimit={Heap:X}");

        Outcome outcome = await process.EndAsync();

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches(@"needs at least \d+ MiB of memory, and this process may use 128 MiB", outcome.Errors);
    }

    [Fact]
    public async Task A_command_runs_a_study_whose_numbers_take_a_fifth_of_its_memory()
    {
        string[] study = ["--target=s1", "--methods=ar", "--horizons=1", "--first-origin=2019-09", "--workers=1"];
        string[] args = ["backtest", Data(series: 5000), .. study, "--out", _folder["run"]];
        using var process = new ToolProcess(args, $"DOTNET_GCHeapHardLimit={Heap:X}");

        Outcome outcome = await process.EndAsync();

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
    }

    [Fact]
    public async Task A_coordinator_refuses_what_cannot_fit_and_takes_in_turn_what_fits_alone()
    {
        string[] options = ["--port", $"{NodeProcess.FreePort()}", "--data", _folder["data"], "--workers", "0"];
        using NodeProcess coordinator = NodeProcess.Plain("coordinator", options, Heap);
        await coordinator.UntilReadyAsync();
        Task<HttpResponseMessage[]> PostFourAsync(string file) =>
            Task.WhenAll(Enumerable.Range(0, 4).Select(_ => coordinator.Http.PostAsync("/api/runs", Form(file))));
        string large = Data(series: 4000);

        HttpResponseMessage[] refused = await PostFourAsync(large);
        Outcome client = await Tool.RunAsync(
            "backtest",
            large,
            "--target=s1",
            "--detach",
            "--cluster",
            coordinator.Url
        );
        HttpResponseMessage[] taken = await PostFourAsync(Data(series: 1200));

        Assert.All(refused, response => Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode));
        Assert.Contains("coordinator's memory", await refused[0].Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal(2, client.ExitCode);
        Assert.Contains("coordinator's memory", client.Errors, StringComparison.Ordinal);
        Assert.All(taken, response => Assert.Equal(HttpStatusCode.OK, response.StatusCode));
    }

    public void Dispose() => _folder.Dispose();

    private static MultipartFormDataContent Form(string file) =>
        new()
        {
            { new StringContent("""{"target":"s1","methods":["ar"]}"""), "settings" },
            { new ByteArrayContent(File.ReadAllBytes(file)), "data", "series.csv" },
        };

    /// <summary>Sixty years of monthly series, each value a single digit.</summary>
    private string Data(int series, bool isPacked = false)
    {
        using FileStream file = File.Create(_folder[$"{series}.csv"]);
        using var writer = new StreamWriter(isPacked ? new GZipStream(file, CompressionLevel.Fastest) : file);
        writer.Write($"date,{string.Join(',', Enumerable.Range(0, series).Select(number => $"s{number}"))}\n");
        var random = new Random(1);
        for (int month = 0; month < 720; month++)
        {
            string values = string.Join(',', random.GetItems<char>("0123456789", series));
            writer.Write($"{1960 + (month / 12)}-{1 + (month % 12):00},{values}\n");
        }

        return file.Name;
    }
}
