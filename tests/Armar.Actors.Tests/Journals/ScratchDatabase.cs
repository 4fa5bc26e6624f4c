using Npgsql;

namespace Armar.Actors.Tests.Journals;

/// <summary>
/// An empty database on the server that ARMAR_TEST_DATABASE names, as a connection string whose user may create them.
/// </summary>
internal sealed class ScratchDatabase : IDisposable
{
    private static readonly string Server = Environment.GetEnvironmentVariable("ARMAR_TEST_DATABASE");

    private readonly string _name = $"armar_{Guid.NewGuid():N}";

    public ScratchDatabase() => Connect(Server, $"CREATE DATABASE {_name}").Dispose();

    public static string SkipWithout =>
        string.IsNullOrEmpty(Server) ? "Needs a PostgreSQL server in ARMAR_TEST_DATABASE." : null;

    public string Address => $"{Server};Database={_name}";

    /// <summary>The connection stays open, with any transaction that the statements began.</summary>
    public NpgsqlConnection Execute(string sql) => Connect(Address, sql);

    public void Dispose() => Connect(Server, $"DROP DATABASE {_name} WITH (FORCE)").Dispose();

    private static NpgsqlConnection Connect(string address, string sql)
    {
        var connection = new NpgsqlConnection($"{address};Pooling=false");
        connection.Open();
        new NpgsqlCommand(sql, connection).ExecuteNonQuery();
        return connection;
    }
}

internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = ScratchDatabase.SkipWithout;
}

internal sealed class PostgresTheoryAttribute : TheoryAttribute
{
    public PostgresTheoryAttribute() => Skip = ScratchDatabase.SkipWithout;
}
