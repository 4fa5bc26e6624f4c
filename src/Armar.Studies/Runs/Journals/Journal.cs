using System.Data.Common;

namespace Armar.Studies.Runs.Journals;

/// <summary>
/// Runs and their results, in SQL that every supported database takes. Results are a keyed set:
/// storing one twice changes nothing. Not thread-safe.
/// </summary>
internal abstract partial class Journal(DbConnection connection) : SqlStore(connection)
{
    /// <summary>Raised with any change to the tables or to the stored messages that older code could misread.</summary>
    public const int FormatVersion = 1;

    private const string DetailsTable = "run_details";
    private const int MostInStatement = 500;

    /// <summary>The database's name for a column of bytes.</summary>
    protected abstract string Blob { get; }

    public IReadOnlyList<RunRecord> Runs() =>
        Query(
            "SELECT id, title, numerics, state, units, done, failed FROM runs ORDER BY position",
            row => new RunRecord(
                row.GetString(0),
                row.GetString(1),
                row.GetInt32(2),
                Enum.Parse<RunState>(row.GetString(3), ignoreCase: true),
                row.GetInt32(4),
                row.GetInt32(5),
                row.GetInt32(6)
            )
        );

    public Dictionary<string, RunDetails> Details()
    {
        if (!HasTable(DetailsTable))
            return [];
        return Query($"SELECT run, methods, submitted, ended FROM {DetailsTable}", row =>
                (row.GetString(0), new RunDetails(row.GetString(1), Time(row[2]), Time(row[3])))
            )
            .ToDictionary();

        static DateTimeOffset? Time(object value) =>
            value is long milliseconds ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds) : null;
    }

    public byte[]? Study(string run) =>
        Query("SELECT study FROM runs WHERE id = @p0", row => (byte[])row[0], run).FirstOrDefault();

    /// <summary>
    /// The units stored, and for those that failed, why. For a long run, use the overload with a plan.
    /// </summary>
    public Dictionary<string, string?> Units(string run) =>
        Query(
                "SELECT unit, failure FROM results WHERE run = @p0",
                row => (row.GetString(0), row[1] as string),
                RunIds.Results(run)
            )
            .ToDictionary();

    /// <summary>Which of the plan's units are stored.</summary>
    public StoredUnits Units(string run, Func<string, int> placeInPlan, bool countFailed = true)
    {
        // Each half has an index, so the results themselves, which may be gigabytes, are not read.
        const string Sql = """
            SELECT unit, 0 FROM results WHERE run = @p0
            UNION ALL SELECT unit, 1 FROM results WHERE run = @p0 AND failure IS NOT NULL
            """;
        var all = new StoredUnits();
        var failed = new StoredUnits();
        Visit(
            Sql,
            row => (row.GetInt32(1) == 0 ? all : failed).Add(placeInPlan(row.GetString(0)), failed: false),
            RunIds.Results(run)
        );

        var stored = new StoredUnits();
        foreach (int index in all.Indices().Where(index => countFailed || !failed.Contains(index)))
            stored.Add(index, failed.Contains(index));
        return stored;
    }

    /// <summary>Those of the units that are stored, in the order asked for.</summary>
    public List<UnitResult> Read(string run, IReadOnlyList<string> units)
    {
        if (units.Count == 0)
            return [];
        Dictionary<string, UnitResult> found = Query(
                $"SELECT unit, result, failure FROM results WHERE run = @p0 AND unit IN ({Parameters(units.Count)})",
                row => new UnitResult(new UnitId(run, row.GetString(0)), (byte[])row[1], row[2] as string),
                [RunIds.Results(run), .. units]
            )
            .ToDictionary(result => result.Unit.Name);
        return [.. units.Where(found.ContainsKey).Select(unit => found[unit])];
    }

    /// <summary>Adds a run or replaces its study, and forgets its failed units so that they are tried again.</summary>
    /// <param name="run">Its row.</param>
    /// <param name="study">Its definition's bytes.</param>
    /// <param name="details">What a coordinator lists of it.</param>
    /// <param name="blocks">The hashes of the stored blocks of data that are to be kept for it.</param>
    /// <param name="owners">All who own it from now on.</param>
    public void Admit(
        RunRecord run,
        byte[] study,
        RunDetails? details = null,
        IReadOnlyList<string>? blocks = null,
        IReadOnlyList<Owner>? owners = null
    )
    {
        RequireRoom();
        Write(() =>
        {
            Execute(
                """
                INSERT INTO runs (id, title, numerics, state, units, done, failed, study, position)
                VALUES (@p0, @p1, @p2, @p3, @p4, @p5, 0, @p6, (SELECT COALESCE(MAX(position), 0) + 1 FROM runs))
                ON CONFLICT (id) DO UPDATE
                SET title = @p1, numerics = @p2, state = @p3, units = @p4, done = @p5, failed = 0, study = @p6
                """,
                run.Id,
                Storable(run.Title),
                run.Numerics,
                run.State.ToString(),
                run.Units,
                run.Done,
                study
            );
            Execute("DELETE FROM results WHERE run = @p0 AND failure IS NOT NULL", RunIds.Results(run.Id));
            SaveDetails(run.Id, details);
            ClaimBlocks(run.Id, blocks ?? []);
            if (owners is not null)
                SaveOwners(run.Id, owners);
        });
    }

    public void Update(RunStatus run) => WriteEvenIfFull(() => SaveState(run));

    /// <summary>Whether another run reads the same results.</summary>
    public bool SharesResults(string run) =>
        Runs().Any(other => other.Id != run && RunIds.Results(other.Id) == RunIds.Results(run));

    /// <summary>Deletes some of a run's results, and says how many.</summary>
    public int DeleteResults(string run, int most)
    {
        int deleted = 0;
        WriteEvenIfFull(() =>
            deleted = Execute(
                "DELETE FROM results WHERE run = @p0 AND unit IN (SELECT unit FROM results WHERE run = @p0 LIMIT @p1)",
                RunIds.Results(run),
                most
            )
        );
        return deleted;
    }

    /// <summary>Gives a run the results that another has, apart from its failed units.</summary>
    public void CopyResults(string from, string to)
    {
        const string Sql = """
            INSERT INTO results (run, unit, result) SELECT @p1, unit, result FROM results
            WHERE run = @p0 AND failure IS NULL ON CONFLICT DO NOTHING
            """;
        RequireRoom();
        Write(() => Execute(Sql, RunIds.Results(from), RunIds.Results(to)));
    }

    /// <summary>Deletes these units' results, so that they are computed again.</summary>
    public void Forget(string run, IReadOnlyList<string> units)
    {
        if (units.Count == 0)
            return;
        Write(() =>
        {
            foreach (string[] some in units.Chunk(MostInStatement))
            {
                Execute(
                    $"DELETE FROM results WHERE run = @p0 AND unit IN ({Parameters(some.Length)})",
                    [RunIds.Results(run), .. some]
                );
            }
        });
    }

    /// <summary>Deletes a run, and what is left of its results unless another shares them.</summary>
    public void Delete(string run) =>
        WriteEvenIfFull(() =>
        {
            if (!SharesResults(run))
                Execute("DELETE FROM results WHERE run = @p0", RunIds.Results(run));
            Execute("DELETE FROM runs WHERE id = @p0", run);
            DeleteRows(DetailsTable, run);
            DeleteRows(OwnersTable, run);
            DeleteRows(FinishedTable, run);
        });

    /// <summary>Durable when it returns; all or nothing.</summary>
    public void Store(IReadOnlyList<UnitResult> results)
    {
        RequireRoom();
        Write(() => Insert(results));
    }

    /// <summary>Shows rival coordinators that this one is alive, where there can be any.</summary>
    public virtual void Renew() { }

    /// <exception cref="JournalException">It is known to be full.</exception>
    public virtual void RequireRoom() { }

    /// <summary>Gives back some of the space of what was deleted. True if there is more to give.</summary>
    public abstract bool Shrink();

    protected string Tables() =>
        $"""
            CREATE TABLE runs (
              id TEXT PRIMARY KEY, title TEXT NOT NULL, numerics INTEGER NOT NULL, state TEXT NOT NULL,
              units INTEGER NOT NULL, done INTEGER NOT NULL, failed INTEGER NOT NULL, position INTEGER NOT NULL,
              study {Blob} NOT NULL);
            CREATE TABLE results (
              run TEXT NOT NULL, unit TEXT NOT NULL, failure TEXT, result {Blob} NOT NULL, PRIMARY KEY (run, unit));
            CREATE INDEX failures ON results (run, unit) WHERE failure IS NOT NULL;
            """;

    /// <summary>PostgreSQL refuses a NUL in text, and would refuse it again after every restart.</summary>
    protected static string? Storable(string? text) => text?.Replace('\0', '?');

    protected static void CheckFormat(long version, string place)
    {
        if (version > FormatVersion)
        {
            throw new JournalException(
                $"{place} has format {version}, from a newer Armar; this one reads up to {FormatVersion}. "
                    + "Upgrade Armar."
            );
        }
    }

    protected abstract void Insert(IReadOnlyList<UnitResult> results);

    protected abstract bool HasTable(string name);

    private static string Parameters(int count, int first = 1) =>
        string.Join(", ", Enumerable.Range(first, count).Select(i => $"@p{i}"));

    /// <summary>
    /// The first error of a full disk frees whatever reserve the journal has, so a second try may work.
    /// </summary>
    private void WriteEvenIfFull(Action change)
    {
        try
        {
            Write(change);
        }
        catch (JournalException error) when (error is { IsFull: true, IsLost: false })
        {
            Write(change);
        }
    }

    /// <summary>Earlier releases ignore such a table, so the format stays.</summary>
    private void CreateOnFirstUse(string table, string columns)
    {
        if (!HasTable(table))
            Execute($"CREATE TABLE {table} ({columns})");
    }

    private void DeleteRows(string table, string run)
    {
        if (HasTable(table))
            Execute($"DELETE FROM {table} WHERE run = @p0", run);
    }

    private void SaveState(RunStatus run)
    {
        Execute(
            "UPDATE runs SET state = @p1, done = @p2, failed = @p3 WHERE id = @p0",
            run.Id,
            run.State.ToString(),
            run.Done,
            run.Failed
        );
        SaveDetails(run.Id, run.Details);
        if (run.State == RunState.Finished)
            DeleteRows(FinishedTable, run.Id);
    }

    private void SaveDetails(string run, RunDetails? details)
    {
        if (details is null)
            return;
        CreateOnFirstUse(DetailsTable, "run TEXT PRIMARY KEY, methods TEXT NOT NULL, submitted BIGINT, ended BIGINT");
        Execute(
            $"""
            INSERT INTO {DetailsTable} (run, methods, submitted, ended) VALUES (@p0, @p1, @p2, @p3)
            ON CONFLICT (run) DO UPDATE SET methods = @p1, submitted = @p2, ended = @p3
            """,
            run,
            Storable(details.Methods),
            details.Submitted?.ToUnixTimeMilliseconds(),
            details.Ended?.ToUnixTimeMilliseconds()
        );
    }
}
