using Armar.Studies.Backtests;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Methods.External;

/// <summary>In each case a file that the method reaches gives 1, and is then edited to give 2.</summary>
[Trait("Category", "Slow")]
public class StaleCodeTests : ScriptTests
{
    private const string Python = "def forecast(X, y, x_new):\n    ";
    private const string R = "forecast <- function(X, y, x_new) ";

    [PythonTheory]
    [InlineData($"import helper\n{Python}return helper.deep.V", true)]
    [InlineData($"{Python}import helper; return helper.deep.V", true)]
    [InlineData($"import lazy\n{Python}return lazy.value()", true)]
    [InlineData($"import editable\n{Python}return editable.deep.V", true)]
    [InlineData($"import importlib\nm = importlib.import_module('de' + 'ep')\n{Python}return m.V", true)]
    [InlineData($"exec(open(sys.path[-1] + '/deep.py').read())\n{Python}return V", true)]
    [InlineData($"import importlib\n{Python}return importlib.import_module('de' + 'ep').V", false)]
    [InlineData($"import runpy\n{Python}return runpy.run_path(sys.path[-1] + '/deep.py')['V']", false)]
    [InlineData(
        $"import subprocess\n{Python}return int(subprocess.getoutput(f'cat {{sys.path[-1]}}/deep.py')[-1])",
        false
    )]
    public void Python_is_run_again_after_an_edit(string script, bool isRecorded)
    {
        Write("helper.py", "import deep");
        Write("lazy.py", "def value():\n    from deep import V\n    return V");
        Write("editable/__init__.py", "import deep");
        Write("editable-1.0.dist-info/METADATA", "Name: editable\nVersion: 1.0\n");
        string spec = Script("m.py", $"import sys\nsys.path.append(r'{Folder["lib"]}')\n{script}");

        AssertFollows(spec, value => Write("deep.py", $"V = {value}"), isRecorded);
    }

    [PythonFact]
    public void A_package_that_is_installed_again_from_a_folder_at_the_same_version_is_run_again()
    {
        Write("site-packages/mine-1.0.dist-info/METADATA", "Name: mine\nVersion: 1.0\n");
        Write("site-packages/mine-1.0.dist-info/direct_url.json", "{}");
        string path = Folder["lib/site-packages"];
        string spec = Script("m.py", $"import sys\nsys.path.append(r'{path}')\nimport mine\n{Python}return mine.V");

        AssertFollows(
            spec,
            value => Write("site-packages/mine/__init__.py", $"V = {value}{new string(' ', value)}"),
            true
        );
    }

    [RFact]
    public void R_is_run_again_after_an_edit()
    {
        string deep = Folder["lib/deep.R"];
        Write("helper.R", "source('deep.R')");
        (string Script, bool IsRecorded)[] cases =
        [
            ($"source('{Folder["lib/helper.R"]}', chdir = TRUE)\n{R}V", true),
            ($"sys.source('{deep}', globalenv())\n{R}V", true),
            ($"eval(parse(text = readLines('{deep}')))\n{R}V", true),
            ($"{R}{{ source('{deep}'); V }}", true),
            ($"{R}{{ source(paste0('{deep}')); V }}", false),
        ];

        foreach ((string script, bool isRecorded) in cases)
            AssertFollows(Script("m.R", script), value => Write("deep.R", $"V <- {value}\n"), isRecorded);
    }

    [PythonFact]
    public void Another_program_is_run_again()
    {
        string script = Folder.Write(
            "program.py",
            $$"""
            import json, struct, sys
            value = int(open(r'{{Folder["lib/value"]}}').read())
            while sizes := sys.stdin.buffer.read(8):
                length, count = struct.unpack("<ii", sizes)
                header = json.loads(sys.stdin.buffer.read(length))
                sys.stdin.buffer.read(8 * count)
                if "tag" in header:
                    print(header["tag"], json.dumps({"forecast": value}), flush=True)
            """
        );

        AssertFollows($"program:{Programs.Python}:{script}", value => Write("value", $"{value}"), isRecorded: false);
    }

    [Fact]
    public void A_delegate_is_run_again_unless_it_states_its_version_and_reuse_is_left_on()
    {
        Assert.Equal([1], Forecasts(1, null, "run"));
        Assert.Equal([2], Forecasts(2, null, "run"));
        Assert.Equal([3], Forecasts(3, null, "other", Folder["run"]));
        Assert.Equal([1], Forecasts(1, "a", "stated"));
        Assert.Equal([1], Forecasts(2, "a", "stated"));
        Assert.Equal([3], Forecasts(3, "a", "stated", "none"));
        Assert.Equal([4], Forecasts(4, "b", "later", Folder["stated"]));

        IEnumerable<double> Forecasts(int value, string version, string folder, params string[] reuse)
        {
            BacktestOptions options = In(folder, "rw", reuse) with
            {
                CustomMethods = [new CustomMethod("m", _ => value) { Version = version }],
            };
            return Values(Backtest.Run(Panel, options), "m").Distinct();
        }
    }

    [PythonFact]
    public void The_record_depends_neither_on_paths_nor_on_other_methods()
    {
        string Record(string place, params string[] others)
        {
            Write($"{place}/deep.py", "V = 1");
            Write("place", Folder[$"lib/{place}"]);
            string spec = Script(
                "m.py",
                $"import sys\nsys.path.append(open(r'{Folder["lib/place"]}').read())\n"
                    + $"m = __import__('deep')\n{Python}return m.V"
            );
            var study = new BacktestStudy(
                (Options with { Methods = [.. others, spec] }).ToSettings(),
                Panel,
                ["", "", "", ""]
            );
            study.Code.Stop();
            return study.Definition.Settings()["code"][spec]["versions"].ToJsonString();
        }

        string other = Script(
            "other.py",
            $"import sys\nsys.path.append(r'{Folder["lib/b"]}')\nimport deep\n{Python}return 0"
        );
        string alone = Record("a");

        AssertHas("deep.py", alone);
        Assert.Equal(alone, Record("b", $"a={other}"));
    }

    [PythonFact]
    public void A_file_that_is_edited_during_the_run_gives_no_forecast()
    {
        Write("deep.py", "V = 1");
        string edit = $"open(r'{Folder["lib/deep.py"]}', 'w').write('V = 2')";
        string spec = Script(
            "m.py",
            $"import sys\nsys.path.append(r'{Folder["lib"]}')\n{Python}{edit}; import deep; return deep.V"
        );

        AssertHas("deep has changed since the run began", Assert.ThrowsAny<Exception>(() => Run(spec)).Message);
    }

    [Fact]
    public void A_study_whose_own_text_differs_from_the_file_that_it_names_is_refused()
    {
        string spec = Script("m.py", $"{Python}return 1");
        var code = new Dictionary<string, object> { ["script"] = $"{Python}return 2" };
        var keys = new Dictionary<string, object> { ["code"] = new Dictionary<string, object> { [spec] = code } };

        string message = Assert
            .Throws<InputException>(() => Backtest.Run(Panel, Options with { Methods = [spec], Keys = keys }))
            .Message;

        AssertHas("differs from it at line 2", message);
        AssertHas("would run:\n   1  def forecast(X, y, x_new):\n   2      return 2", message);
    }

    private void Write(string file, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[$"lib/{file}"]));
        Folder.Write($"lib/{file}", text);
    }

    private BacktestOptions In(string folder, string method, params string[] reuse) =>
        Options with
        {
            Methods = [method],
            Execution = new ExecutionOptions
            {
                Workers = 1,
                Folder = Folder[folder],
                Reuse = reuse,
            },
        };

    /// <summary>Code that the study records makes it another study. Other code is computed again in place.</summary>
    private void AssertFollows(string spec, Action<int> edit, bool isRecorded)
    {
        string first = $"{Guid.NewGuid():N}";
        IEnumerable<double> Forecasts(string folder, params string[] reuse) =>
            Values(Backtest.Run(Panel, In(folder, $"m={spec}", reuse)), "m").Distinct();

        edit(1);
        Assert.Equal([1], Forecasts(first));
        edit(2);

        Assert.Equal([2], Forecasts($"{first}-later", Folder[first]));
        if (isRecorded)
            AssertHas("holds a different run", Assert.Throws<InputException>(() => Forecasts(first)).Message);
        else
            Assert.Equal([2], Forecasts(first));
    }
}
