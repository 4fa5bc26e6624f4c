using System.Diagnostics;
using Armar.Cli;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Tests;

internal sealed record Outcome(int ExitCode, string Output, string ErrorLines)
{
    /// <summary>With each warning on one line, wherever it was broken.</summary>
    public string Errors => ErrorLines.ReplaceLineEndings("\n").Replace("\n         ", " ", StringComparison.Ordinal);

    /// <summary>The output as one line, to look for a sentence in.</summary>
    public string Prose => Output.ReplaceLineEndings(" ");
}

/// <summary>Runs the armar command, in this process or in one of its own.</summary>
internal static class Tool
{
    public static ArmarCommand Command { get; } = new(NodeCommand.Create);

    public static string ExampleData { get; } = Repository.File("examples/us-macro.csv");

    public static string ExampleGdp { get; } = Repository.File("examples/us-gdp.csv");

    /// <summary>The words that start the .NET tool.</summary>
    public static string[] OnDotnet { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "Armar.Node.dll")];

    /// <summary>The words that start the command under test: the one in ARMAR_TEST_COMMAND, or else the tool.</summary>
    public static string[] UnderTest { get; } =
        Environment.GetEnvironmentVariable("ARMAR_TEST_COMMAND") is { } command ? [command] : OnDotnet;

    public static Task<Outcome> RunAsync(params string[] args) =>
        UnderTest == OnDotnet || args is ["node", ..] ? RunInThisProcessAsync(args) : RunAsync(UnderTest, args);

    public static async Task<Outcome> RunAsync(string[] command, string[] args)
    {
        using var process = new ToolProcess(args, command: command);
        return await process.EndAsync();
    }

    public static async Task<Outcome> RunInThisProcessAsync(params string[] args)
    {
        (StringWriter output, StringWriter errors) = (new(), new());
        return new Outcome(await Command.RunAsync(args, output, errors), output.ToString(), errors.ToString());
    }

    public static async Task<Outcome> SucceedAsync(params string[] args)
    {
        Outcome outcome = await RunAsync(args);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return outcome;
    }

    /// <summary>Every table, chart and report of a run folder, by its path from there.</summary>
    public static SortedDictionary<string, string> Tables(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is ".csv" or ".json" or ".html" or ".tex" or ".md" or ".svg")
                .ToDictionary(path => Path.GetRelativePath(folder, path).Replace('\\', '/'), File.ReadAllText)
        );

    /// <summary>The rows of a table that has no quoted cell.</summary>
    public static Dictionary<string, string>[] Rows(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static int UnitsStored(string folder)
    {
        string path = Path.Combine(folder, SqliteJournal.FileName);
        if (!File.Exists(path))
            return 0;
        using var connection = new Microsoft.Data.Sqlite.SqliteConnection(
            $"Data Source={path};Mode=ReadOnly;Pooling=false"
        );
        try
        {
            connection.Open();
            return (int)
                (long)
                    new Microsoft.Data.Sqlite.SqliteCommand("SELECT COUNT(*) FROM results", connection).ExecuteScalar();
        }
        catch (Microsoft.Data.Sqlite.SqliteException)
        {
            // Its tables are not there yet.
            return 0;
        }
    }

    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(10))
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), "The awaited condition never came.");
    }
}

/// <summary>A process that a test started, and that ends with the test.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output,
        _errors;

    public ToolProcess(IEnumerable<string> args, string variable = null, string[] command = null)
    {
        // Only the tool heeds the runtime's variables.
        command ??= variable?.StartsWith("DOTNET_", StringComparison.Ordinal) == true ? Tool.OnDotnet : Tool.UnderTest;
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Repository.Root,
        };
        if (variable?.Split('=') is [var name, var value])
            start.Environment[name] = value;
        _process = Process.Start(start);
        (_output, _errors) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    public int Id => _process.Id;

    public void Signal(string name) => Process.Start("sh", ["-c", $"kill -s {name} {_process.Id}"]).WaitForExit();

    public void Kill() => _process.Kill();

    public async Task<Outcome> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return new Outcome(_process.ExitCode, await _output, await _errors);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}

internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs signals." : null;
}
