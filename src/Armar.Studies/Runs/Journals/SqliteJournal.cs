using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Armar.Studies.Runs.Journals;

/// <summary>A journal in one file. The caller keeps other writers away with a <see cref="FolderLock"/>.</summary>
internal sealed class SqliteJournal : Journal
{
    public const string FileName = "journal.sqlite";

    /// <summary>"ARMA" in ASCII, which tells a journal from any other database.</summary>
    private const long ApplicationId = 0x41524D41;
    private const int IoError = 10,
        Corrupt = 11,
        DiskFull = 13,
        NotADatabase = 26;

    private readonly string _path;

    private SqliteJournal(string path)
        : base(
            new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false }.ToString()
            )
        ) => _path = path;

    public static SqliteJournal Open(string path)
    {
        var journal = new SqliteJournal(path);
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

    /// <summary>Makes writes fail as on a full disk once the file has grown by this many pages.</summary>
    internal void LimitGrowth(int pages) => Execute($"PRAGMA max_page_count = {Number("PRAGMA page_count") + pages}");

    protected override JournalException Explain(DbException error) =>
        new(
            (error as SqliteException)?.SqliteErrorCode switch
            {
                DiskFull or IoError =>
                    $"{_path} cannot be written, as the disk is full or failing. Free some space and run the same command again: finished work is kept.",
                Corrupt or NotADatabase =>
                    $"{_path} is damaged, or is not a journal. Move it away, or use another folder.",
                _ => $"{_path}: {error.Message}",
            },
            error
        );

    protected override void Begin() => Execute("BEGIN IMMEDIATE");

    protected override void Insert(IReadOnlyList<UnitResult> results)
    {
        using DbCommand insert = Command(
            "INSERT INTO results (run, unit, failure, result) VALUES (@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING",
            null,
            null,
            null,
            null
        );
        foreach (UnitResult result in results)
        {
            (insert.Parameters[0].Value, insert.Parameters[1].Value) = (result.Unit.Run, result.Unit.Name);
            (insert.Parameters[2].Value, insert.Parameters[3].Value) = (
                (object?)Storable(result.Failure) ?? DBNull.Value,
                result.Bytes
            );
            insert.ExecuteNonQuery();
        }
    }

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
        Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
        if (empty)
        {
            Write(() =>
                Execute(
                    $"{Tables("BLOB")} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}"
                )
            );
        }
        return this;
    }

    private long Number(string sql) => Query(sql, row => row.GetInt64(0))[0];
}
