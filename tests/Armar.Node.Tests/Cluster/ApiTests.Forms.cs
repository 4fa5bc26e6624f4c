using System.Text.Json.Nodes;

namespace Armar.Node.Tests.Cluster;

// Studies that are posted as forms, as curl sends them.
public sealed partial class ApiTests
{
    [Fact]
    public async Task A_form_and_a_download_give_a_local_runs_files_with_no_command_line()
    {
        string settings = """{"target":"CPIAUCSL","first-origin":"2008-09","last-origin":"2008-12"}""";
        string run = await FinishAsync(SubmitAsync(settings, File.ReadAllBytes(Tool.ExampleData)));

        await Tool.SucceedAsync([.. Reference.Brief, "--out", _folder.Root]);
        foreach (
            string name in Tool.Tables(_folder.Root)
                .Keys.DistinctBy(name => name.Contains('/', StringComparison.Ordinal) ? Path.GetExtension(name) : name)
        )
        {
            Assert.Equal(
                File.ReadAllBytes(_folder[name]),
                await _node.Http.GetByteArrayAsync($"/api/runs/{run}/files/{name}")
            );
        }
    }

    [Theory]
    [InlineData("forecast", "forecasts.csv")]
    [InlineData("infer", "inference.csv")]
    public async Task Every_kind_can_be_posted_and_its_files_are_folded_once(string kind, string table)
    {
        IEnumerable<string> lines = File.ReadLines(Tool.ExampleData)
            .Select(line => string.Join(',', line.Split(',')[..8]));
        string data = _folder.Write("data.csv", string.Join('\n', lines));
        string settings = """{"target":"RPI","horizons":[1]}""";
        string run = await FinishAsync(SubmitAsync(settings, File.ReadAllBytes(data), kind));
        await Tool.SucceedAsync(kind, data, "--target", "RPI", "--horizons", "1", "--out", _folder["local"]);
        double? folds = await _node.MetricAsync("armar_folds_total");

        Assert.Contains(table, await _node.Http.GetStringAsync($"/api/runs/{run}/files"), StringComparison.Ordinal);
        Assert.Equal(
            Tool.Tables(_folder["local"])[table],
            await _node.Http.GetStringAsync($"/api/runs/{run}/files/{table}")
        );
        Assert.NotEmpty(await _node.Http.GetStringAsync($"/api/runs/{run}/report"));
        Assert.Equal(folds + 1, await _node.MetricAsync("armar_folds_total"));
        JsonNode stored = JsonNode.Parse(await _node.Http.GetStringAsync($"/api/runs/{run}/units"))["units"];
        Assert.Equal((int)(await RunAsync(run))["units"], stored.AsArray().Count);
    }

    [Fact]
    public async Task A_nowcast_is_posted_with_several_files_an_earlier_release_and_descriptions()
    {
        string[] lines = [.. File.ReadLines(Tool.ExampleData).Select(line => string.Join(',', line.Split(',')[..8]))];
        string monthly = _folder.Write("monthly.csv", string.Join('\n', lines));
        string earlier = _folder.Write("earlier.csv", string.Join('\n', lines[..^1]));
        string descriptions = _folder.Write("descriptions.csv", "series,description\nGDPC1,All that was made\n");
        (string, string)[] files =
        [
            ("data", monthly),
            ("data", Tool.ExampleGdp),
            ("since", earlier),
            ("descriptions", descriptions),
        ];
        string[] options = ["--target=GDPC1", "--error-window=2", "--since", earlier, "--descriptions", descriptions];

        string run = await FinishAsync(
            SubmitAsync("""{"target":"GDPC1","error-window":2}""", "nowcast", [.. files.Select(Read)])
        );

        await Tool.SucceedAsync(["nowcast", monthly, Tool.ExampleGdp, .. options, "--out", _folder["local"]]);
        string[] tables = Directory.GetFiles(_folder["local"], "*.csv");
        Assert.NotEmpty(tables);
        foreach (string table in tables)
            Assert.Equal(File.ReadAllText(table), await FileAsync(run, Path.GetFileName(table)));
        Assert.Contains("All that was made", await FileAsync(run, "report.html"), StringComparison.Ordinal);

        static (string, byte[]) Read((string Part, string Path) file) => (file.Part, File.ReadAllBytes(file.Path));
    }

    [Theory]
    [InlineData("nowcast", """{"since":"earlier.csv"}""", "data", "since: a node reads no path")]
    [InlineData("backtest", "{}", "data,since", "The form's part 'since' is not expected")]
    [InlineData("backtest", "{}", "data,codes,codes", "The form has 2 parts named 'codes'")]
    [InlineData("backtest", "{}", "codes", "needs its data file")]
    [InlineData("simulation", "{}", "data", "and no file")]
    [InlineData("compare", "{}", "data", "no kind named 'compare'")]
    [InlineData("backtest", """{"target":"RPI","methods":"python:model.py:f"}""", "data", "a node reads no path")]
    public async Task A_form_with_the_wrong_parts_is_refused(string kind, string settings, string parts, string cause)
    {
        byte[] data = File.ReadAllBytes(Tool.ExampleData);
        (string, byte[])[] files = [.. parts.Split(',').Select(part => (part, data))];
        using HttpResponseMessage response = await SubmitAsync(settings, kind, files);
        string detail = (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"];
        Assert.Contains(cause, detail, StringComparison.Ordinal);
        Assert.Equal(400, (int)response.StatusCode);
    }

    [Theory]
    [InlineData("""{"target":"A","groups":"groups.csv"}""", 10, 400, "a node reads no path")]
    [InlineData("""{"target":"A","out":"elsewhere"}""", 10, 400, "out: there is no such key")]
    [InlineData("""{"target":"A","target":"B"}""", 10, 400, "must be a JSON object")]
    [InlineData("""{"target":"A"}""", 0, 400, "^data: the file is empty")]
    [InlineData("""{"target":"A"}""", 3 << 20, 413, "limit of 2 MiB")]
    public async Task A_bad_submission_is_refused_with_its_cause(
        string settings,
        int dataBytes,
        int status,
        string cause
    )
    {
        using HttpResponseMessage response = await SubmitAsync(settings, new byte[dataBytes]);
        Assert.Matches(cause, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["detail"]);
        Assert.Equal(status, (int)response.StatusCode);
    }

    private async Task<string> FinishAsync(Task<HttpResponseMessage> submission)
    {
        using HttpResponseMessage response = await submission;
        string answer = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, answer);
        string run = (string)JsonNode.Parse(answer)["id"];
        await _node.UntilAsync(async () => (string)(await RunAsync(run))["state"] == "finished");
        return run;
    }

    private Task<string> FileAsync(string run, string name) =>
        _node.Http.GetStringAsync($"/api/runs/{run}/files/{name}");

    private Task<HttpResponseMessage> SubmitAsync(string settings, byte[] data, string kind = "backtest") =>
        SubmitAsync(settings, kind, [("data", data)]);

    private Task<HttpResponseMessage> SubmitAsync(string settings, string kind, (string Part, byte[] Bytes)[] files)
    {
        var form = new MultipartFormDataContent
        {
            { new StringContent(kind), "kind" },
            { new StringContent(settings), "settings" },
        };
        foreach ((string part, byte[] bytes) in files)
            form.Add(new ByteArrayContent(bytes), part, "series.csv");
        return _node.Http.SendAsync(
            new HttpRequestMessage(HttpMethod.Post, "/api/runs") { Content = form, Headers = { ExpectContinue = true } }
        );
    }
}
