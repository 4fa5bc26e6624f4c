using System.Text;
using System.Text.Json.Nodes;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Node.Tests.OwnModels;

/// <summary>Where code runs, and what a study keeps of it. The script leaves a mark whenever it is loaded.</summary>
[Trait("Category", "Slow")]
public sealed class PermissionTests : IDisposable
{
    private const string Keys = """
        target = "UNRATE"
        horizons = [1]
        first-origin = "2019-09"

        """;

    private readonly ScratchFolder _folder = new();
    private readonly string _script;
    private readonly string _study;

    public PermissionTests()
    {
        _script =
            $"# é\nopen({JsonValue.Create(_folder["mark"]).ToJsonString()}, 'w').close()\ndef forecast(X, y, "
            + "x_new): return 1\n";
        _folder.Write("m.py", _script);
        _study = Study("methods = ['mine']\n[method.mine]\nuse = 'python:m.py:forecast'");
    }

    private bool HasRun => File.Exists(_folder["mark"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("methods = ['python:m.py:forecast']", "", "add --allow-code")]
    [InlineData("methods = ['mean:ar+python:m.py:forecast']", "", "add --allow-code")]
    [InlineData("methods = ['program:./m.py']", "", "add --allow-code")]
    [InlineData("[method.mine]\nuse = 'python:m.py:forecast'", "--methods mine", "add --allow-code")]
    [InlineData("[method.ar]\nuse = 'python:m.py:forecast'", "--methods rw", "add --allow-code")]
    [InlineData("[method.'r:a:b']\nuse = 'python:m.py:forecast'", "--methods r:a:b", "add --allow-code")]
    [InlineData("methods = ['python:m.py:forecast']", "--allow-code false", "add --allow-code")]
    [InlineData("allow-code = true\nmethods = ['python:m.py:forecast']", "", "cannot allow its own code")]
    public async Task Code_that_a_study_file_names_is_not_even_loaded_without_the_flag(
        string keys,
        string flags,
        string expected
    )
    {
        Outcome outcome = await Tool.RunAsync([
            "backtest",
            Study(keys),
            "--out",
            _folder["run"],
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(expected, outcome.Errors, StringComparison.Ordinal);
        Assert.False(HasRun);
    }

    [Fact]
    public async Task Code_that_no_method_uses_needs_no_flag()
    {
        await Tool.SucceedAsync("backtest", _study, "--methods", "rw", "--out", _folder["run"]);

        Assert.False(HasRun);
    }

    [PythonFact]
    public async Task A_study_file_cannot_put_its_own_text_in_place_of_a_script_on_the_command_line()
    {
        string spec = $"python:{_folder.Write("own.py", "def forecast(X, y, x_new): return 2")}:forecast";
        string study = Study($"[code.'{spec}']\nscript = {JsonValue.Create(_script).ToJsonString()}");

        await Tool.SucceedAsync("backtest", study, "--methods", $"own={spec}", "--out", _folder["run"]);

        Assert.Equal(
            ["2", "2", "2"],
            Tool.Rows(_folder["run/forecasts.csv"]).Where(row => row["method"] == "own").Select(row => row["forecast"])
        );
        Assert.False(HasRun);
    }

    [PythonFact]
    public async Task A_run_keeps_its_script_and_versions_and_is_read_again_without_running_them()
    {
        string[] command = ["backtest", _study, "--allow-code", "--out", _folder["run"]];
        await Tool.SucceedAsync(command);
        SortedDictionary<string, string> tables = Tool.Tables(_folder["run"]);
        JsonObject settings = JsonNode.Parse(tables["run.json"])["settings"].AsObject();
        JsonNode code = settings["code"]["python:m.py:forecast"];
        Assert.True(HasRun);
        Assert.Equal(_script, (string)code["script"]);
        Assert.Equal(
            Programs.Run(Programs.Python, "-c", "import platform; print(platform.python_version())").Trim(),
            (string)code["versions"]["python"]
        );
        Assert.NotNull(code["versions"]["pandas"]);

        // As an editor on Windows may save it, it is the same script.
        File.WriteAllText(_folder["m.py"], _script.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        await Tool.SucceedAsync(command);
        Assert.Equal(tables, Tool.Tables(_folder["run"]));

        File.Delete(_folder["m.py"]);
        File.Delete(_folder["mark"]);
        await Tool.SucceedAsync("report", _folder["run"]);
        await Tool.SucceedAsync("compare", _folder["run/forecasts.csv"], "--out", _folder["compared"]);
        Assert.False(HasRun);
        Assert.Equal(tables, Tool.Tables(_folder["run"]));

        string listed = _folder.Write("listed.toml", $"data = '{Tool.ExampleData}'\n{StudyText.Toml(settings)}");
        await Tool.SucceedAsync("backtest", listed, "--allow-code", "--out", _folder["again"]);
        Assert.Equal(tables["run.json"], Tool.Tables(_folder["again"])["run.json"]);
    }

    [PythonFact]
    public async Task A_changed_script_is_never_answered_with_the_old_one_s_results()
    {
        string[] command = ["backtest", _study, "--allow-code", "--out", _folder["run"]];
        await Tool.SucceedAsync(command);
        _folder.Write("m.py", "def forecast(X, y, x_new): return 2\n");

        Outcome outcome = await Tool.RunAsync(command);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("python:m.py:forecast, script differs", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_submitted_study_reads_no_path_and_loads_nothing()
    {
        string spec = $"python:{_folder["m.py"]}:forecast";
        JsonObject settings = StudyFile.Read(Repository.File("tests/fixtures/brief-simulation.toml"), []).ToJson();
        settings["methods"] = spec;
        IStudy Open() =>
            StudyKinds.Open(
                new StudyDefinition("simulation", new SettingTable(settings), ByteString.Empty, []).ToBytes()
            );

        Assert.Contains("a node reads no path", Assert.Throws<InputException>(Open).Message, StringComparison.Ordinal);
        settings["code"] = new JsonObject { [spec] = new JsonObject { ["script"] = _script } };
        Assert.Throws<InputException>(Open);
        settings["code"][spec]["versions"] = new JsonObject { ["python"] = "3" };
        Assert.True(Open().RunsCode);
        Assert.False(HasRun);
    }

    private string Study(string more) =>
        _folder.Write($"{Guid.NewGuid():N}.toml", $"data = '{Tool.ExampleData}'\n{Keys}{more}");
}
