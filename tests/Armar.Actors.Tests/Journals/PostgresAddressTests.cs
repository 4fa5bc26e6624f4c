using Armar.Actors.Journals;
using Armar.Studies;
using Npgsql;

namespace Armar.Actors.Tests.Journals;

public class PostgresAddressTests
{
    [Theory]
    [InlineData("postgresql://me:se%40cr:et@db.example:6432/runs?sslmode=verify-full")]
    [InlineData("Host=db.example;Port=6432;Database=runs;Username=me;Password=se@cr:et;SSL Mode=VerifyFull")]
    public void Either_form_is_read_and_shown_without_its_password(string text)
    {
        var address = PostgresAddress.Parse(text);
        var read = new NpgsqlConnectionStringBuilder(address.ConnectionString);

        Assert.Equal(("me", "se@cr:et", SslMode.VerifyFull), (read.Username, read.Password, read.SslMode));
        Assert.Equal("the database runs at db.example:6432", address.ToString());
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("Host=h;hunter2=1")]
    [InlineData("Password=hunter2")]
    [InlineData("postgresql://me:hunter2@h:port/runs")]
    [InlineData("postgresql://h/runs?sslmode=hunter2")]
    public void An_unreadable_one_is_not_quoted(string text) =>
        Assert.DoesNotContain(
            "hunter2",
            Assert.Throws<InputException>(() => PostgresAddress.Parse(text)).Message,
            StringComparison.Ordinal
        );
}
