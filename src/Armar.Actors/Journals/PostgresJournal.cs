using System.Data.Common;
using System.Diagnostics;
using Armar.Studies.Runs.Journals;
using Npgsql;

namespace Armar.Actors.Journals;

/// <summary>
/// A journal that several coordinators can reach, and one can write. Opening it raises its epoch, and
/// every write first locks the row that still shows that epoch, so a deposed coordinator stores nothing.
/// The lease only keeps rivals from deposing each other in turn; no result's safety rests on a clock.
/// </summary>
internal sealed class PostgresJournal : Journal
{
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(6);

    private readonly string _place;
    private long _epoch;
    private bool _wasFull;

    private PostgresJournal(PostgresAddress address)
        : base(new NpgsqlConnection(address.ConnectionString)) => _place = address.ToString();

    protected override string Blob => "BYTEA";

    /// <summary>Waits for the last writer's lease to run out, and gives up if that writer keeps renewing it.</summary>
    public static PostgresJournal Open(PostgresAddress address, TimeSpan lease)
    {
        var journal = new PostgresJournal(address);
        try
        {
            journal.Guarded(journal.Prepare).Take(lease);
            journal.HoldReserve();
            return journal;
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public override void Renew() => Fence();

    public override void Dispose()
    {
        // Giving the lease up spares the next coordinator its wait. If that fails, it runs out by itself.
        if (_epoch > 0 && Connection.State == System.Data.ConnectionState.Open)
            TryExecute("ROLLBACK; UPDATE writer SET renewed = '-infinity' WHERE epoch = @p0", _epoch);
        base.Dispose();
    }

    /// <summary>Autovacuum frees deleted rows in time, which is too late only on a full disk.</summary>
    public override bool Shrink()
    {
        if (!_wasFull)
            return false;
        TryExecute("DROP TABLE IF EXISTS reserve");
        _wasFull = !TryExecute(HasBlocks ? "VACUUM results, runs, blocks" : "VACUUM results, runs");
        HoldReserve();
        return false;
    }

    protected override JournalException Explain(DbException error)
    {
        if (error.SqlState == PostgresErrorCodes.DiskFull)
        {
            _wasFull = true;
            bool isLost = _epoch == 0 || !TryReconnect();
            string advice = isLost
                ? "The server needs room to work at all. Enlarge the disk: finished work is kept."
                : "Delete a run with 'armar delete', or enlarge the disk: finished work is kept.";
            return new JournalException($"The disk of {_place} is full. {advice}", error)
            {
                IsFull = true,
                IsLost = isLost,
            };
        }

        string cause = error.InnerException is { } inner ? $" ({inner.Message.TrimEnd('.')})" : "";
        return new JournalException($"{_place} cannot be used: {error.Message.TrimEnd('.')}{cause}.", error);
    }

    protected override bool HasTable(string name) =>
        Query("SELECT 1 WHERE to_regclass(@p0) IS NOT NULL", _ => true, name).Count > 0;

    protected override void Begin()
    {
        Execute("BEGIN");
        Fence();
    }

    protected override void Insert(IReadOnlyList<UnitResult> results) =>
        Execute(
            "INSERT INTO results (run, unit, failure, result) "
                + "SELECT * FROM unnest(@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING",
            results.Select(result => RunIds.Results(result.Unit.Run)).ToArray(),
            results.Select(result => result.Unit.Name).ToArray(),
            results.Select(result => Storable(result.Failure)).ToArray(),
            results.Select(result => result.Bytes).ToArray()
        );

    private void Fence()
    {
        if (Execute("UPDATE writer SET renewed = clock_timestamp() WHERE epoch = @p0", _epoch) == 0)
            throw new JournalException($"Another coordinator has taken over {_place}.") { IsTaken = true };
    }

    /// <summary>About a megabyte is kept aside, as VACUUM itself needs some new pages.</summary>
    private void HoldReserve() =>
        TryExecute("CREATE UNLOGGED TABLE IF NOT EXISTS reserve AS SELECT generate_series(1, 30000) AS filler");

    private void Connect()
    {
        Connection.Open();
        using DbCommand settings = Command("SET search_path = armar; SET synchronous_commit = on");
        settings.ExecuteNonQuery();
    }

    /// <summary>
    /// Npgsql drops its connection at a full disk. The epoch fences every write, so a new one may simply carry on.
    /// </summary>
    private bool TryReconnect()
    {
        try
        {
            Connection.Close();
            Connect();
            return true;
        }
        catch (DbException)
        {
            return false;
        }
    }

    private PostgresJournal Prepare()
    {
        Connect();

        // The advisory lock makes coordinators that start together create the tables once.
        Execute($"BEGIN; SELECT pg_advisory_xact_lock({0x41524D41})");
        if (Query("SELECT 1 WHERE to_regnamespace('armar') IS NULL", _ => 1) is [_])
            Execute("CREATE SCHEMA armar");
        if (!HasTable("writer"))
        {
            Execute(
                $"""
                {Tables()}
                CREATE TABLE writer (format INTEGER NOT NULL, epoch BIGINT NOT NULL, renewed TIMESTAMPTZ NOT NULL);
                INSERT INTO writer VALUES ({FormatVersion}, 0, '-infinity')
                """
            );
        }

        Execute("COMMIT");
        CheckFormat(Query("SELECT format FROM writer", row => row.GetInt32(0))[0], _place);
        return this;
    }

    private void Take(TimeSpan lease)
    {
        const string Lapsed = "renewed <= clock_timestamp() - @p0";
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < lease + TimeSpan.FromSeconds(2); Thread.Sleep(250))
        {
            // A coordinator that froze inside a transaction would hold the row for as long as it stays frozen.
            Execute(
                $"""
                SELECT pg_terminate_backend(pid) FROM pg_locks, writer
                WHERE {Lapsed} AND relation = 'writer'::regclass AND mode = 'RowExclusiveLock'
                  AND pid <> pg_backend_pid()
                  AND pid IN (
                    SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user)
                """,
                lease
            );
            List<long> raised = Query(
                $"UPDATE writer SET epoch = epoch + 1, renewed = clock_timestamp() WHERE {Lapsed} RETURNING epoch",
                row => row.GetInt64(0),
                lease
            );
            if (raised is [var epoch])
            {
                _epoch = epoch;
                return;
            }
        }

        throw new JournalException($"Another coordinator is writing to {_place}.") { IsTaken = true };
    }
}
