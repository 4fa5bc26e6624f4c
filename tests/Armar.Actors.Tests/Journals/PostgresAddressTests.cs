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
    [InlineData("h/d?connect_timeout=7", "Timeout", "7")]
    [InlineData("h/d?application_name=my%20app", "Application Name", "my app")]
    [InlineData("h/d?sslcert=/a.crt&sslkey=/a.key", "SSL Certificate", "/a.crt")]
    [InlineData("h/d?sslcert=/a.crt&sslkey=/a.key", "SSL Key", "/a.key")]
    [InlineData("h/d?target_session_attrs=read-write", "Target Session Attributes", "")]
    [InlineData("me:pw@a:1,[::1]:2,c/d", "Host", "a:1,[::1]:2,c:5432")]
    [InlineData("a,b/d?target_session_attrs=any", "Target Session Attributes", "read-write")]
    [InlineData("/d?host=a,b&port=7", "Host", "a:7,b:7")]
    [InlineData("[fd00::5]:6432", "Host", "fd00::5")]
    [InlineData("%2Frun%2Fpostgresql/d", "Host", "/run/postgresql")]
    [InlineData("h?dbname=d&user=me&channel_binding=require", "Database", "d")]
    public void The_parameters_of_libpq_are_read(string url, string keyword, string value)
    {
        var read = new NpgsqlConnectionStringBuilder(PostgresAddress.Parse($"postgresql://{url}").ConnectionString);
        Assert.Equal(value, $"{read[keyword]}");
    }

    [Fact]
    public void A_parameter_that_cannot_be_honoured_is_named() =>
        Assert.Contains(
            "sslcrl",
            Assert.Throws<InputException>(() => PostgresAddress.Parse("postgres://h/d?sslcrl=x")).Message,
            StringComparison.Ordinal
        );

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
