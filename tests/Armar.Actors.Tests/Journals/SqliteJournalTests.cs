using Armar.Studies.Runs.Journals;
using Microsoft.Data.Sqlite;

namespace Armar.Actors.Tests.Journals;

public sealed class SqliteJournalTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [MemberData(nameof(JournalContract.Names), MemberType = typeof(JournalContract))]
    public void It_keeps_the_contract(string clause) => JournalContract.Check(clause, Open);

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

    private SqliteJournal Open() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);
}
