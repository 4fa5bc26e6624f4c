using System.Net;
using System.Net.Sockets;
using Armar.Actors.Journals;
using Armar.Studies.Runs.Journals;
using Npgsql;
using static Armar.Actors.Tests.Journals.JournalContract;

namespace Armar.Actors.Tests.Journals;

[Trait("Category", "Slow")]
public sealed class PostgresJournalTests : IDisposable
{
    private readonly ScratchDatabase _database = new();

    [PostgresTheory]
    [MemberData(nameof(Names), MemberType = typeof(JournalContract))]
    public void It_keeps_the_contract(string clause) => Check(clause, () => Open(PostgresJournal.Lease));

    [PostgresFact]
    public void A_deposed_coordinator_can_change_nothing()
    {
        Action<Journal>[] changes =
        [
            old => old.Store([Result("late", 1)]),
            old => old.Admit(Run("late"), []),
            old => old.Update(new("r", "", RunState.Finished, 0, 0, 0, 0)),
            old => old.Delete("r"),
            old => old.Renew(),
        ];
        foreach (Action<Journal> change in changes)
        {
            using PostgresJournal deposed = Open(TimeSpan.Zero),
                successor = Open(TimeSpan.Zero);
            successor.Admit(Run("r"), []);

            Assert.True(Assert.Throws<JournalException>(() => change(deposed)).IsTaken);
            Assert.Equal([Run("r")], successor.Runs());
            Assert.Empty(successor.Units("r"));
        }
    }

    [PostgresFact]
    public void A_coordinator_whose_lease_holds_is_not_deposed()
    {
        using PostgresJournal holder = Open(TimeSpan.Zero);
        _database.Execute("UPDATE armar.writer SET renewed = 'infinity'").Dispose();

        Assert.True(Assert.Throws<JournalException>(() => Open(TimeSpan.Zero)).IsTaken);
        holder.Store([Result("a", 1)]);
        Assert.Single(holder.Units("r"));
    }

    [PostgresFact]
    public void A_coordinator_frozen_inside_a_transaction_is_cut_off()
    {
        Open(TimeSpan.Zero).Dispose();
        using NpgsqlConnection frozen = _database.Execute(
            "BEGIN; UPDATE armar.writer SET renewed = now(); INSERT INTO armar.results VALUES ('r', 'a', NULL, '')"
        );

        using PostgresJournal successor = Open(TimeSpan.Zero);
        successor.Store([Result("a", 1)]);

        Assert.ThrowsAny<NpgsqlException>(() => new NpgsqlCommand("COMMIT", frozen).ExecuteNonQuery());
        Assert.Equal([1], successor.Read("r", ["a"])[0].Bytes);
    }

    [PostgresFact]
    public void Of_several_hosts_the_one_that_answers_is_used()
    {
        var server = new NpgsqlConnectionStringBuilder(_database.Address);
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string hosts =
            $"127.0.0.1:{((IPEndPoint)closed.LocalEndPoint).Port},{Uri.EscapeDataString(server.Host)}:{server.Port}";
        string user = $"{server.Username}:{Uri.EscapeDataString(server.Password ?? "")}";
        string url =
            $"postgresql://{user}@{hosts}/{server.Database}?target_session_attrs=read-write&connect_timeout=20";

        using var journal = PostgresJournal.Open(PostgresAddress.Parse(url), TimeSpan.Zero);

        journal.Store([Result("a", 1)]);
        Assert.Single(journal.Units("r"));
    }

    [PostgresFact]
    public void A_newer_format_is_refused()
    {
        Open(TimeSpan.Zero).Dispose();
        _database.Execute("UPDATE armar.writer SET format = 99").Dispose();
        Assert.Contains(
            "from a newer Armar",
            Assert.Throws<JournalException>(() => Open(TimeSpan.Zero)).Message,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _database.Dispose();

    private PostgresJournal Open(TimeSpan lease) =>
        PostgresJournal.Open(PostgresAddress.Parse(_database.Address), lease);
}
