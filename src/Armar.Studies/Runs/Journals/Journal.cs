using System.Data.Common;

namespace Armar.Studies.Runs.Journals;

/// <summary>
/// Runs and their results, in SQL that every supported database takes. Results are a keyed set:
/// storing one twice changes nothing. Not thread-safe.
/// </summary>
internal abstract class Journal(DbConnection connection) : IDisposable
{
    /// <summary>Raised with any change to the tables or to the stored messages that older code could misread.</summary>
    public const int FormatVersion = 1;

    protected DbConnection Connection => connection;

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

    public byte[]? Study(string run) =>
        Query("SELECT study FROM runs WHERE id = @p0", row => (byte[])row[0], run).FirstOrDefault();

    /// <summary>The units stored, and for those that failed, why.</summary>
    public Dictionary<string, string?> Units(string run) =>
        Query("SELECT unit, failure FROM results WHERE run = @p0", row => (row.GetString(0), row[1] as string), run)
            .ToDictionary();

    /// <summary>Those of the units that are stored, in the order asked for.</summary>
    public List<UnitResult> Read(string run, IReadOnlyList<string> units)
    {
        if (units.Count == 0)
            return [];
        string names = string.Join(", ", Enumerable.Range(1, units.Count).Select(i => $"@p{i}"));
        Dictionary<string, UnitResult> found = Query(
                $"SELECT unit, result, failure FROM results WHERE run = @p0 AND unit IN ({names})",
                row => new UnitResult(new UnitId(run, row.GetString(0)), (byte[])row[1], row[2] as string),
                [run, .. units]
            )
            .ToDictionary(result => result.Unit.Name);
        return [.. units.Where(found.ContainsKey).Select(unit => found[unit])];
    }

    /// <summary>Adds a run or replaces its study, and forgets its failed units so that they are tried again.</summary>
    public void Admit(RunRecord run, byte[] study) =>
        Write(() =>
        {
            Execute(
                """
                INSERT INTO runs (id, title, numerics, state, units, done, failed, study, position)
                VALUES (@p0, @p1, @p2, @p3, @p4, @p5, 0, @p6, (SELECT COALESCE(MAX(position), 0) + 1 FROM runs))
                ON CONFLICT (id) DO UPDATE SET title = @p1, numerics = @p2, state = @p3, units = @p4, done = @p5, failed = 0, study = @p6
                """,
                run.Id,
                Storable(run.Title),
                run.Numerics,
                run.State.ToString(),
                run.Units,
                run.Done,
                study
            );
            Execute("DELETE FROM results WHERE run = @p0 AND failure IS NOT NULL", run.Id);
        });

    public void Update(RunStatus run) =>
        Write(() =>
            Execute(
                "UPDATE runs SET state = @p1, done = @p2, failed = @p3 WHERE id = @p0",
                run.Id,
                run.State.ToString(),
                run.Done,
                run.Failed
            )
        );

    public void Delete(string run) =>
        Write(() =>
        {
            Execute("DELETE FROM results WHERE run = @p0", run);
            Execute("DELETE FROM runs WHERE id = @p0", run);
        });

    /// <summary>Durable when it returns; all or nothing.</summary>
    public void Store(IReadOnlyList<UnitResult> results) => Write(() => Insert(results));

    /// <summary>Shows rival coordinators that this one is alive, where there can be any.</summary>
    public virtual void Renew() { }

    public virtual void Dispose() => connection.Dispose();

    protected static string Tables(string blob) =>
        $"""
            CREATE TABLE runs (
              id TEXT PRIMARY KEY, title TEXT NOT NULL, numerics INTEGER NOT NULL, state TEXT NOT NULL,
              units INTEGER NOT NULL, done INTEGER NOT NULL, failed INTEGER NOT NULL, position INTEGER NOT NULL, study {blob} NOT NULL);
            CREATE TABLE results (run TEXT NOT NULL, unit TEXT NOT NULL, failure TEXT, result {blob} NOT NULL, PRIMARY KEY (run, unit));
            """;

    /// <summary>PostgreSQL refuses a NUL in text, and would refuse it again after every restart.</summary>
    protected static string? Storable(string? text) => text?.Replace('\0', '?');

    protected static void CheckFormat(long version, string place)
    {
        if (version > FormatVersion)
        {
            throw new JournalException(
                $"{place} has format {version}, from a newer Armar; this one reads up to {FormatVersion}. Upgrade Armar."
            );
        }
    }

    /// <summary>The database's error in words for the user.</summary>
    protected abstract JournalException Explain(DbException error);

    protected abstract void Insert(IReadOnlyList<UnitResult> results);

    /// <summary>Starts a transaction in which this journal may write.</summary>
    protected abstract void Begin();

    protected void Write(Action change) =>
        Guarded(() =>
        {
            Begin();
            change();
            return Execute("COMMIT");
        });

    protected int Execute(string sql, params object?[] values) =>
        Guarded(() =>
        {
            using DbCommand command = Command(sql, values);
            return command.ExecuteNonQuery();
        });

    protected List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values) =>
        Guarded(() =>
        {
            using DbCommand command = Command(sql, values);
            using DbDataReader reader = command.ExecuteReader();
            var rows = new List<T>();
            while (reader.Read())
                rows.Add(read(reader));
            return rows;
        });

    protected DbCommand Command(string sql, params object?[] values)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (object? value in values)
        {
            DbParameter parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }

    /// <summary>After an error the journal is to be disposed, which rolls back what was begun.</summary>
    protected T Guarded<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (DbException error)
        {
            throw Explain(error);
        }
    }
}
