using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Microsoft.Data.Sqlite;

namespace Armar.Actors.Tests.Journals;

public sealed class JournalTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Results_are_a_set_that_is_read_in_the_order_asked_for()
    {
        using (SqliteJournal writer = Open())
        {
            writer.Store([Result("b", 1), Result("a'; DROP TABLE results; --", 2), Result("b", 3)]);
            writer.Store([Result("b", 4)]);
        }

        using SqliteJournal journal = Open();
        Assert.Equal([2, 1], journal.Read("r", ["a'; DROP TABLE results; --", "absent", "b"]).Select(result => result.Bytes[0]));
        Assert.Empty(journal.Units("another run"));
    }

    [Fact]
    public void Admitting_a_run_again_forgets_its_failures_and_keeps_its_results()
    {
        using SqliteJournal journal = Open();
        journal.Store([Result("good", 1), Result("bad", 0) with { Failure = "boom" }]);
        Assert.Equal("boom", journal.Units("r")["bad"]);

        journal.Admit(new RunRecord("r", "Toy", 1, RunState.Running, 2, 1, 0), [7]);

        Assert.Equal(["good"], journal.Units("r").Keys);
        Assert.Equal([7], journal.Study("r"));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 99", "from a newer Armar")]
    [InlineData("PRAGMA application_id = 5", "not one of Armar's journals")]
    public void A_database_that_is_not_ours_to_read_is_refused_untouched(string change, string reason)
    {
        Open().Dispose();
        using (var connection = new SqliteConnection($"Data Source={_folder[SqliteJournal.FileName]};Pooling=false"))
        {
            connection.Open();
            new SqliteCommand(change, connection).ExecuteNonQuery();
        }

        byte[] before = File.ReadAllBytes(_folder[SqliteJournal.FileName]);
        Assert.Contains(reason, Assert.Throws<JournalException>(Open).Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(_folder[SqliteJournal.FileName]));
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused()
    {
        _folder.Write(SqliteJournal.FileName, new string('x', 5000));
        Assert.Contains("damaged", Assert.Throws<JournalException>(Open).Message, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static UnitResult Result(string unit, byte value) => new(new UnitId("r", unit), [value], null);

    private SqliteJournal Open() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);
}
