using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Armar.Studies.Runs.Journals;
using Microsoft.Data.Sqlite;

namespace Armar.Node.Tests;

/// <summary>
/// Run folders as the releases wrote them, each with its journal and tables. From 0.2 on, each also has the command
/// that made it. A new release gets new fixtures, and these stay.
/// </summary>
public sealed class StoredRunTests : IDisposable
{
    private const string CommandFile = "command.txt";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Runs =>
        [.. RunsWith(SqliteJournal.FileName).Where(run => Path.GetFileName(run) != "coordinator")];

    public static TheoryData<string> RunsWithCommands => [.. RunsWith(CommandFile)];

    private static string Fixtures => Repository.File("tests/fixtures");

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task A_released_journal_gives_the_tables_that_it_gave_when_written(string run)
    {
        CopyJournal(run, _folder.Root);

        await Tool.SucceedAsync("report", _folder.Root);

        AssertTablesOf(run, _folder.Root);
    }

    [Theory]
    [MemberData(nameof(RunsWithCommands))]
    public async Task A_finished_released_run_is_found_by_its_command_and_stays_as_it_is(string run)
    {
        CopyJournal(run, _folder.Root);
        const string Stored = "SELECT group_concat(id || ' ' || numerics) FROM runs";
        object before = Query(Stored);

        await Tool.SucceedAsync([.. CommandOf(run), "--out", _folder.Root]);

        Assert.Equal(before, Query(Stored));
        Assert.Empty(Directory.GetDirectories(_folder.Root, "numerics-*"));
        AssertTablesOf(run, _folder.Root);
    }

    [Theory]
    [MemberData(nameof(RunsWithCommands))]
    public async Task An_unfinished_released_run_is_set_aside_and_computed_again_under_its_id(string run)
    {
        CopyJournal(run, _folder.Root);
        string id = (string)Query("SELECT id FROM runs");
        int units = Tool.UnitsStored(_folder.Root);
        string setAside = _folder[$"numerics-{Query("SELECT numerics FROM runs")}"];
        Query("UPDATE runs SET state = 'Running'");
        Query("DELETE FROM results WHERE rowid % 2 = 0");

        Outcome resumed = await Tool.SucceedAsync([.. CommandOf(run), "--out", _folder.Root, "--verbose"]);

        Assert.Equal((id, id), ((string)Query("SELECT group_concat(id) FROM runs"), Fingerprint(_folder.Root)));
        Assert.Equal((units, units - (units / 2)), (Tool.UnitsStored(_folder.Root), Tool.UnitsStored(setAside)));
        Assert.Contains($"Computing {units} of {units} units", resumed.Errors, StringComparison.Ordinal);
        AssertTablesOf(run, _folder.Root);
    }

    [Theory]
    [MemberData(nameof(RunsWithCommands))]
    public async Task A_released_command_with_its_defaults_gives_the_same_id_and_tables_in_a_new_folder(string run)
    {
        CopyJournal(run, _folder.Root);
        string id = (string)Query("SELECT id FROM runs");

        await Tool.SucceedAsync([.. CommandWithItsDefaults(run), "--out", _folder["new"]]);

        Assert.Equal(id, Fingerprint(_folder["new"]));
        AssertTablesOf(run, _folder["new"]);
    }

    public void Dispose() => _folder.Dispose();

    internal static void CopyJournal(string run, string folder) =>
        File.Copy(Path.Combine(Fixtures, run, SqliteJournal.FileName), Path.Combine(folder, SqliteJournal.FileName));

    /// <summary>The run's command, with the flags that bring back the behaviour of release 0.2.</summary>
    internal static string[] CommandWithItsDefaults(string run)
    {
        string[] command = [.. CommandOf(run)];
        return [.. command, .. DefaultsOfSecondRelease(command[0])];
    }

    /// <summary>The folder has every row of the run's tables, and may have added columns after theirs.</summary>
    internal static void AssertTablesOf(string run, string folder)
    {
        string[] tables = Directory.GetFiles(Path.Combine(Fixtures, run), "*.csv");
        Assert.NotEmpty(tables);
        foreach (string table in tables)
        {
            string[] then = File.ReadAllLines(table);
            string[] now = File.ReadAllLines(Path.Combine(folder, Path.GetFileName(table)));
            Assert.Equal(then.Length, now.Length);
            Assert.All(then.Zip(now), row =>
                Assert.StartsWith(
                    $"{WithoutNoteOnSize(row.First)},",
                    $"{WithoutNoteOnSize(row.Second)},",
                    StringComparison.Ordinal
                )
            );
        }
    }

    /// <summary>Releases up to 0.2 did not say where dm is oversized. Saying so puts the note in quotes.</summary>
    private static string WithoutNoteOnSize(string row) =>
        Regex.Replace(
            row.Contains(",dm,", StringComparison.Ordinal) ? row.Replace("\"", "", StringComparison.Ordinal) : row,
            "(?<before>; )?(oversized as [^;]*; )?reports use a variance from cosine waves instead(?<after>; )?",
            note => note.Groups["before"].Success ? note.Groups["after"].Value : ""
        );

    private static IEnumerable<string> RunsWith(string file) =>
        from release in Directory.GetDirectories(Fixtures, "runs-*")
        from run in Directory.GetDirectories(release)
        where File.Exists(Path.Combine(run, file))
        select $"{Path.GetFileName(release)}/{Path.GetFileName(run)}";

    /// <summary>Its paths start from the release's folder.</summary>
    internal static IEnumerable<string> CommandOf(string run) =>
        from word in File.ReadAllText(Path.Combine(Fixtures, run, CommandFile)).Trim().Split(' ')
        let isPath = word.StartsWith("data/", StringComparison.Ordinal)
        select isPath ? Path.GetFullPath(Path.Combine(Fixtures, run, "..", word)) : word;

    private static string[] DefaultsOfSecondRelease(string command) =>
        command switch
        {
            "backtest" or "forecast" => ["--auto-version=2", "--bounds=none"],
            "nowcast" => ["--auto-version=2", "--bounds=none", "--dated-by-latest"],
            "infer" => ["--seasonal-version=1"],
            _ => [],
        };

    private static string Fingerprint(string folder) =>
        (string)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))["fingerprint"];

    private object Query(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={_folder[SqliteJournal.FileName]};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
