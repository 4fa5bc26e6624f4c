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

    [Theory]
    [MemberData(nameof(JournalContract.Names), MemberType = typeof(JournalContract))]
    public void It_keeps_the_contract_on_a_network(string clause) => JournalContract.Check(clause, OpenOnNetwork);

    [Fact]
    public void On_a_network_it_gives_up_its_log_and_the_file_server_does_not_bring_that_back()
    {
        using (SqliteJournal local = Open())
        {
            local.Store([JournalContract.Result("a", 1)]);
            Assert.True(File.Exists(_folder[$"{SqliteJournal.FileName}-wal"]));
        }

        using SqliteJournal remote = OpenOnNetwork();
        using SqliteJournal onServer = Open();
        remote.Store([JournalContract.Result("b", 2)]);

        Assert.Equal(2, onServer.Units("r").Count);
        Assert.Equal([SqliteJournal.FileName], Directory.GetFiles(_folder.Root).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData(DriveType.Network, "NTFS", true)]
    [InlineData(DriveType.Unknown, "nfs4", true)]
    [InlineData(DriveType.Ram, "fuse.sshfs", true)]
    [InlineData(DriveType.Fixed, "fuseblk", false)]
    [InlineData(DriveType.Fixed, "ext4", false)]
    public void A_network_is_known_by_its_file_system(DriveType type, string format, bool isOnNetwork) =>
        Assert.Equal(isOnNetwork, Disk.IsOnNetwork(type, format));

    public void Dispose() => _folder.Dispose();

    private SqliteJournal OpenOnNetwork() => SqliteJournal.Open(_folder[SqliteJournal.FileName], isOnNetwork: true);

    private SqliteJournal Open() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);
}
