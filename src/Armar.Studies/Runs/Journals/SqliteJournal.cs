using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Armar.Studies.Runs.Journals;

/// <summary>A journal in one file. The caller keeps other writers away with a <see cref="FolderLock"/>.</summary>
internal sealed partial class SqliteJournal : Journal
{
    public const string FileName = "journal.sqlite";

    private const int ReadOnly = 8;
    private const int IoError = 10;
    private const int Corrupt = 11;
    private const int DiskFull = 13;
    private const int CannotOpen = 14;
    private const int NotADatabase = 26;
    private const int IncrementalVacuum = 2;

    private readonly string _path;
    private readonly DiskReserve? _reserve;

    private SqliteJournal(string path, DiskReserve? reserve, string source)
        : base(
            new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString())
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
            case DiskFull:
            case IoError or CannotOpen when Disk.IsFull(FolderOf(_path)):
                _reserve?.Release();
                return Full(error);
            case IoError:
                return new(
                    $"{_path} cannot be read or written, though its disk has room (SQLite's error "
                        + $"{((SqliteException)error).SqliteExtendedErrorCode}). Check the disk, the connection to it "
                        + "and any limit on a file's size, and then try again: finished work is kept.",
                    error
                );
            case ReadOnly:
                return new($"{_path} is read-only, so no result can be added to it. Use another folder.", error);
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

    private JournalException Full(DbException? cause)
    {
        string advice = _reserve is null
            ? "Free some space and run the same command again: finished work is kept."
            : "Delete a run with 'armar delete', or enlarge the disk: finished work is kept.";
        return new JournalException($"{_path} cannot be written, as the disk is full. {advice}", cause)
        {
            IsFull = true,
        };
    }

    private void Checkpoint() => TryExecute("PRAGMA wal_checkpoint(PASSIVE)");

    private long Number(string sql) => Query(sql, row => row.GetInt64(0))[0];
}
