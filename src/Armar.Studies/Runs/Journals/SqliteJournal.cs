using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Armar.Studies.Runs.Journals;

/// <summary>A journal in one file. The caller keeps other writers away with a <see cref="FolderLock"/>.</summary>
internal sealed class SqliteJournal : Journal
{
    public const string FileName = "journal.sqlite";

    /// <summary>"ARMA" in ASCII, which tells a journal from any other database.</summary>
    private const long ApplicationId = 0x41524D41;

    private const int IoError = 10;
    private const int Corrupt = 11;
    private const int DiskFull = 13;
    private const int NotADatabase = 26;
    private const int IncrementalVacuum = 2;

    /// <summary>A page holds several results, so that storing them takes far fewer calls to the system.</summary>
    private const int SharedPageBytes = 32 << 10;

    private readonly string _path;
    private readonly DiskReserve? _reserve;

    private SqliteJournal(string path, DiskReserve? reserve)
        : base(
            new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false }.ToString()
            )
        )
    {
        _path = path;
        _reserve = reserve;
    }

    protected override string Blob => "BLOB";

    /// <summary>The write-ahead log is kept well within the reserve, which must pay for its last checkpoint.</summary>
    private long LogPages => _reserve is null ? 1000 : Math.Max(16, _reserve.Bytes / 4 / PageBytes);

    private long PageBytes => Number("PRAGMA page_size");

    private long FreePages => Number("PRAGMA freelist_count");

    public static SqliteJournal Open(string path) => Open(path, null);

    /// <summary>
    /// A coordinator's journal, which keeps a reserve of disk space and shrinks when runs are deleted.
    /// </summary>
    public static SqliteJournal OpenShared(string path)
    {
        var reserve = new DiskReserve(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            return Open(path, reserve);
        }
        catch (JournalException error) when (error.IsFull)
        {
            // That error has freed the reserve.
            return Open(path, reserve);
        }
    }

    public override void RequireRoom()
    {
        if (_reserve is null or { IsHeld: true })
            return;
        Checkpoint();
        if (!_reserve.TryHold() && FreePages * PageBytes < _reserve.Bytes)
            throw Full(null);
    }

    public override bool Shrink()
    {
        long free = FreePages;
        if (Number("PRAGMA auto_vacuum") == IncrementalVacuum)
        {
            Checkpoint();
            TryExecute($"PRAGMA incremental_vacuum({LogPages / 2})");
            if (FreePages is > 0 and var left && left < free)
                return true;
        }
        else if (2 * free > Number("PRAGMA page_count"))
        {
            // A journal of release 0.1 shrinks only by being rewritten. Until then, new results fill its free pages.
            TryExecute("PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
        }

        TryExecute("PRAGMA wal_checkpoint(TRUNCATE)");
        return false;
    }

    /// <summary>Makes writes fail as on a full disk once the file has grown by this many pages.</summary>
    internal void LimitGrowth(int pages) => Execute($"PRAGMA max_page_count = {Number("PRAGMA page_count") + pages}");

    protected override JournalException Explain(DbException error)
    {
        switch ((error as SqliteException)?.SqliteErrorCode)
        {
            case DiskFull or IoError:
                _reserve?.Release();
                return Full(error);
            case Corrupt or NotADatabase:
                return new($"{_path} is damaged, or is not a journal. Move it away, or use another folder.", error);
            default:
                return new($"{_path}: {error.Message}", error);
        }
    }

    protected override void Begin()
    {
        // On a full disk the log cannot grow, and must start again from its beginning.
        if (_reserve is { IsHeld: false })
            Checkpoint();
        Execute("BEGIN IMMEDIATE");
    }

    protected override bool HasTable(string name) =>
        Query("SELECT 1 FROM sqlite_master WHERE name = @p0", _ => true, name).Count > 0;

    protected override void Insert(IReadOnlyList<UnitResult> results)
    {
        using DbCommand insert = Command(
            "INSERT INTO results (run, unit, failure, result) VALUES (@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING",
            new object?[4]
        );
        foreach (UnitResult result in results)
        {
            insert.Parameters[0].Value = RunIds.Results(result.Unit.Run);
            insert.Parameters[1].Value = result.Unit.Name;
            insert.Parameters[2].Value = (object?)Storable(result.Failure) ?? DBNull.Value;
            insert.Parameters[3].Value = result.Bytes;
            insert.ExecuteNonQuery();
        }
    }

    private static SqliteJournal Open(string path, DiskReserve? reserve)
    {
        var journal = new SqliteJournal(path, reserve);
        try
        {
            return journal.Guarded(journal.Prepare);
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    private JournalException Full(DbException? cause)
    {
        string advice = _reserve is null
            ? "Free some space and run the same command again: finished work is kept."
            : "Delete a run with 'armar delete', or enlarge the disk: finished work is kept.";
        return new JournalException($"{_path} cannot be written, as the disk is full or failing. {advice}", cause)
        {
            IsFull = true,
        };
    }

    private void Checkpoint() => TryExecute("PRAGMA wal_checkpoint(PASSIVE)");

    private SqliteJournal Prepare()
    {
        Connection.Open();
        bool empty = Number("SELECT COUNT(*) FROM sqlite_master") == 0;
        if (!empty && Number("PRAGMA application_id") != ApplicationId)
        {
            throw new JournalException(
                $"{_path} is a database, but not one of Armar's journals. Move it away, or use another folder."
            );
        }

        CheckFormat(Number("PRAGMA user_version"), _path);
        if (_reserve is not null)
        {
            if (empty)
                Execute($"PRAGMA page_size = {SharedPageBytes}; PRAGMA auto_vacuum = INCREMENTAL");
            Execute($"PRAGMA wal_autocheckpoint = {LogPages}; PRAGMA journal_size_limit = {2 * LogPages * PageBytes}");
        }

        Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
        if (empty)
        {
            string marks = $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}";
            Write(() => Execute(Tables() + marks));
        }

        return this;
    }

    private long Number(string sql) => Query(sql, row => row.GetInt64(0))[0];
}
