using Microsoft.Data.Sqlite;

namespace Armar.Studies.Runs.Journals;

// This part opens a journal in the way that its place allows: on a local disk, on a network, or for reading alone.
internal sealed partial class SqliteJournal
{
    /// <summary>"ARMA" in ASCII, which tells a journal from any other database.</summary>
    private const long ApplicationId = 0x41524D41;

    /// <summary>A page holds several results, so that storing them takes far fewer calls to the system.</summary>
    private const int SharedPageBytes = 32 << 10;

    /// <summary>One that may not be written is opened for reading, and nothing is left beside it.</summary>
    public static SqliteJournal Open(string path) => Open(path, Disk.IsOnNetwork(FolderOf(path)));

    /// <summary>
    /// A coordinator's journal, which keeps a reserve of disk space and shrinks when runs are deleted.
    /// </summary>
    public static SqliteJournal OpenShared(string path)
    {
        var reserve = new DiskReserve(FolderOf(path));
        bool isOnNetwork = Disk.IsOnNetwork(FolderOf(path));
        try
        {
            return OpenToWrite(path, reserve, isOnNetwork);
        }
        catch (JournalException error) when (error.IsFull)
        {
            // That error has freed the reserve.
            return OpenToWrite(path, reserve, isOnNetwork);
        }
    }

    internal static SqliteJournal Open(string path, bool isOnNetwork)
    {
        try
        {
            return OpenToWrite(path, null, isOnNetwork);
        }
        catch (JournalException error) when (IsForbidden(error) && File.Exists(path))
        {
            return OpenToRead(path, isOnNetwork);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private static bool IsForbidden(JournalException error) =>
        error.InnerException is SqliteException { SqliteErrorCode: ReadOnly or CannotOpen };

    private static SqliteJournal OpenToWrite(string path, DiskReserve? reserve, bool isOnNetwork) =>
        Connect(path, reserve, Path.GetFullPath(path), journal => journal.PrepareToWrite(isOnNetwork));

    /// <summary>
    /// SQLite's ordinary reader needs two files beside the journal. They are there while someone writes to it, and
    /// otherwise it is read without them.
    /// </summary>
    private static SqliteJournal OpenToRead(string path, bool isOnNetwork)
    {
        var log = new FileInfo($"{path}-wal");
        if (log.Exists || isOnNetwork)
        {
            try
            {
                return With("mode=ro", journal => journal.CheckMarks());
            }
            catch (JournalException error) when (IsForbidden(error))
            {
                // Nobody is writing to it.
            }
        }

        if (log is not { Exists: true, Length: > 0 })
            return With("mode=ro&immutable=1", journal => journal.CheckMarks());

        // The run was killed, and its last results are in the log. A sole user keeps the log's index in memory.
        return With($"mode=ro&vfs={(OperatingSystem.IsWindows() ? "win32" : "unix")}-none", journal =>
        {
            journal.Execute("PRAGMA locking_mode = EXCLUSIVE");
            journal.CheckMarks();
        });

        SqliteJournal With(string options, Action<SqliteJournal> prepare) =>
            Connect(path, null, $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?{options}", prepare);
    }

    private static SqliteJournal Connect(
        string path,
        DiskReserve? reserve,
        string source,
        Action<SqliteJournal> prepare
    )
    {
        var journal = new SqliteJournal(path, reserve, source);
        try
        {
            return journal.Guarded(() =>
            {
                journal.Connection.Open();
                prepare(journal);
                return journal;
            });
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    private void CheckMarks()
    {
        if (Number("PRAGMA application_id") != ApplicationId)
        {
            throw new JournalException(
                $"{_path} is a database, but not one of Armar's journals. Move it away, or use another folder."
            );
        }

        CheckFormat(Number("PRAGMA user_version"), _path);
    }

    private void PrepareToWrite(bool isOnNetwork)
    {
        // SQLite opens a file that it may not write without complaint, and would leave its two others behind.
        if (SQLitePCL.raw.sqlite3_db_readonly(((SqliteConnection)Connection).Handle, "main") == 1)
            throw new SqliteException("The file is read-only.", ReadOnly);
        bool empty = Number("SELECT COUNT(*) FROM sqlite_master") == 0;
        if (!empty)
            CheckMarks();
        if (_reserve is not null)
        {
            if (empty)
                Execute($"PRAGMA page_size = {SharedPageBytes}; PRAGMA auto_vacuum = INCREMENTAL");
            Execute($"PRAGMA wal_autocheckpoint = {LogPages}; PRAGMA journal_size_limit = {2 * LogPages * PageBytes}");
        }

        // A write-ahead log's index is shared memory, which two machines cannot share. A run's journal that has no
        // such log is given none, as this disk may be the one that another machine reaches over the network.
        if (isOnNetwork)
            Execute("PRAGMA journal_mode = DELETE");
        else if (empty || _reserve is not null)
            Execute("PRAGMA journal_mode = WAL");
        Execute("PRAGMA synchronous = FULL");
        if (empty)
        {
            string marks = $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}";
            Write(() => Execute(Tables() + marks));
        }
    }
}
