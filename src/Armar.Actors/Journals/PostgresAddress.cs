using Armar.Studies;
using Npgsql;

namespace Armar.Actors.Journals;

/// <summary>Where a PostgreSQL journal is. Its text, and every error about it, leaves out the password.</summary>
internal sealed class PostgresAddress
{
    private readonly NpgsqlConnectionStringBuilder _settings;

    private PostgresAddress(NpgsqlConnectionStringBuilder settings) => _settings = settings;

    public string ConnectionString => _settings.ConnectionString;

    /// <exception cref="InputException">The text is neither a postgresql:// URL nor one of Npgsql's connection strings.</exception>
    public static PostgresAddress Parse(string text)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = text.StartsWith("postgres", StringComparison.Ordinal)
                ? FromUrl(new Uri(text))
                : new(text);

            // The epoch belongs to one connection, which no pool may hand on.
            settings.Pooling = false;
            settings.ApplicationName ??= "armar";
            settings.GssEncryptionMode = settings.ShouldSerialize("GSS Encryption Mode")
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            if (!string.IsNullOrEmpty(settings.Host))
                return new PostgresAddress(settings);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The library's message may quote the password.
        }

        throw new InputException(
            "The database's address cannot be read. Write it as postgresql://USER:PASSWORD@HOST:5432/NAME, or as Host=HOST;Database=NAME;Username=USER;Password=PASSWORD."
        );
    }

    public override string ToString() =>
        $"the database {_settings.Database ?? _settings.Username} at {_settings.Host}:{_settings.Port}";

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string?[] user =
        [
            .. url.UserInfo.Split(':', 2).Select(part => part.Length == 0 ? null : Uri.UnescapeDataString(part)),
            null,
        ];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = user[0],
            Password = user[1],
        };
        foreach (string pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = [.. pair.Split('=', 2).Select(Uri.UnescapeDataString), ""];
            settings[parts[0] == "sslrootcert" ? "Root Certificate" : parts[0]] =
                parts[0] == "sslmode" ? parts[1].Replace("-", "", StringComparison.Ordinal) : parts[1];
        }

        return settings;
    }
}
