using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace Armar.Node.Tests.Cluster;

/// <summary>Independent series, whose data travels in blocks.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class IndependentTests : IDisposable
{
    private const string Done = "armar_units_done_total";

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [Fact]
    public async Task A_run_outlives_one_of_two_workers_and_then_its_coordinator()
    {
        string[] study = ["backtest", Data(keys: 2500), "--independent", "--methods=auto,ets", "--last-origins=2"];
        string[] options = ["--data", _folder["cluster"], "--workers", "0", "--max-request-mb", "1"];
        using NodeProcess coordinator = NodeProcess.Coordinator(_port, options),
            doomed = NodeProcess.Worker(_port),
            survivor = NodeProcess.Worker(_port);
        await coordinator.UntilAsync("armar_workers", 2);

        await Reference.AssertSameOnClusterAsync(study, [coordinator.Url], async () =>
        {
            await coordinator.UntilAsync(Done, 1);
            doomed.Kill();

            // The dead worker's units are still its own, so the run cannot have ended.
            Assert.True(await coordinator.MetricAsync("armar_units_pending") > 0);
            coordinator.Kill();
            coordinator.Start();
        });

        Assert.True(await coordinator.MetricAsync(Done) > 0);
    }

    [Fact]
    public async Task A_form_gives_a_local_runs_files_and_its_blocks_are_kept_as_long_as_the_run()
    {
        string data = Data(keys: 300);
        string[] study = ["forecast", data, "--independent"];
        using var coordinator = NodeProcess.Coordinator(_port, "--data", _folder["cluster"], "--workers", "1");
        await coordinator.UntilReadyAsync();
        using var form = new MultipartFormDataContent
        {
            { new StringContent("forecast"), "kind" },
            { new StringContent("""{"independent":true}"""), "settings" },
            { new ByteArrayContent(File.ReadAllBytes(data)), "data", "series.csv" },
        };

        using HttpResponseMessage posted = await coordinator.Http.PostAsync("/api/runs", form);
        JsonNode admitted = JsonNode.Parse(await posted.Content.ReadAsStringAsync());
        string run = (string)admitted["id"];
        Outcome joined = await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--out", _folder["run"]]);

        Assert.DoesNotContain("Sending", joined.Errors, StringComparison.Ordinal);
        await Reference.AssertSameAsync(study, _folder["run"]);
        Assert.Equal(
            File.ReadAllBytes(_folder["run/forecasts.csv"]),
            await coordinator.Http.GetByteArrayAsync($"/api/runs/{run}/files/forecasts.csv")
        );

        using var stored = new ByteArrayContent(await coordinator.Http.GetByteArrayAsync($"/api/runs/{run}/study"));
        stored.Headers.ContentType = new("application/x-protobuf");
        await Tool.SucceedAsync("delete", run, "--cluster", coordinator.Url);
        using HttpResponseMessage again = await coordinator.Http.PostAsync("/api/runs", stored);
        Assert.Equal(HttpStatusCode.FailedDependency, again.StatusCode);
        JsonArray missing = JsonNode.Parse(await again.Content.ReadAsStringAsync())["missing_blocks"].AsArray();
        Assert.Equal(Enumerable.Range(0, (int)admitted["units"]), missing.GetValues<int>());

        using var block = new ByteArrayContent([1]) { Headers = { ContentType = new("application/octet-stream") } };
        using HttpResponseMessage misnamed = await coordinator.Http.PutAsync(
            $"/api/blocks/{new string('0', 64)}",
            block
        );
        Assert.Equal(HttpStatusCode.BadRequest, misnamed.StatusCode);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Monthly series of 60 points, in a long file.</summary>
    private string Data(int keys)
    {
        IEnumerable<string> rows =
            from key in Enumerable.Range(1, keys)
            from month in Enumerable.Range(0, 60)
            let date = new DateTime(2015, 1, 1).AddMonths(month)
            let value = 50 + (month % 12) + (key * (month + 3) * (month + 7) % 97 / 10.0)
            select string.Create(CultureInfo.InvariantCulture, $"k{key},{date:yyyy-MM-dd},{value}");
        return _folder.Write("series.csv", string.Join('\n', rows.Prepend("unique_id,ds,y")));
    }
}
