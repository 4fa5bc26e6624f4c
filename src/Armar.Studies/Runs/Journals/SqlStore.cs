using System.Data;
using System.Data.Common;

namespace Armar.Studies.Runs.Journals;

/// <summary>Statements and transactions on one connection, with every database error put into words.</summary>
internal abstract class SqlStore(DbConnection connection) : IDisposable
{
    protected DbConnection Connection => connection;

    public virtual void Dispose() => connection.Dispose();

    /// <summary>The database's error in words for the user.</summary>
    protected abstract JournalException Explain(DbException error);

    /// <summary>Starts a transaction in which this connection may write.</summary>
    protected abstract void Begin();

    /// <summary>After a full disk the connection is still of use. After any other error it is to be disposed.</summary>
    protected void Write(Action change)
    {
        try
        {
            Guarded(() =>
            {
                Begin();
                change();
                return Execute("COMMIT");
            });
        }
        catch (JournalException error) when (error.IsFull && connection.State == ConnectionState.Open)
        {
            // SQLite has often rolled back already, and then calls this an error.
            TryExecute("ROLLBACK");
            throw;
        }
    }

    protected int Execute(string sql, params object?[] values) =>
        Guarded(() =>
        {
            using DbCommand command = Command(sql, values);
            return command.ExecuteNonQuery();
        });

    /// <summary>For housekeeping, whose failure loses nothing.</summary>
    protected bool TryExecute(string sql, params object?[] values)
    {
        try
        {
            Execute(sql, values);
            return true;
        }
        catch (JournalException)
        {
            return false;
        }
    }

    protected List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        var rows = new List<T>();
        Visit(sql, row => rows.Add(read(row)), values);
        return rows;
    }

    protected void Visit(string sql, Action<DbDataReader> visit, params object?[] values) =>
        Guarded(() =>
        {
            using DbCommand command = Command(sql, values);
            using DbDataReader reader = command.ExecuteReader();
            while (reader.Read())
                visit(reader);
            return true;
        });

    protected DbCommand Command(string sql, params object?[] values)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (object? value in values)
        {
            DbParameter parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{command.Parameters.Count}";
            parameter.Value = value ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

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
