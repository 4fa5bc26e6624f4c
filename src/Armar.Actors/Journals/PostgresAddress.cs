using Armar.Studies;
using Npgsql;

namespace Armar.Actors.Journals;

/// <summary>Where a PostgreSQL journal is. Its text, and every error about it, leaves out the password.</summary>
internal sealed class PostgresAddress
{
    private readonly NpgsqlConnectionStringBuilder _settings;

    private PostgresAddress(NpgsqlConnectionStringBuilder settings) => _settings = settings;

    public string ConnectionString => _settings.ConnectionString;

    /// <exception cref="InputException">
    /// The text is neither a postgresql:// URL nor one of Npgsql's connection strings.
    /// </exception>
    public static PostgresAddress Parse(string text)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = text.StartsWith("postgres", StringComparison.Ordinal)
                ? LibpqUrl.Parse(text)
                : new(text);

            // The epoch belongs to one connection, which no pool may hand on.
            settings.Pooling = false;
            settings.ApplicationName ??= "armar";
            settings.GssEncryptionMode = settings.ShouldSerialize("GSS Encryption Mode")
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            // Of several hosts only the primary can be written to, and Npgsql refuses the choice where there is one.
            bool hasSeveralHosts = settings.Host?.Contains(',', StringComparison.Ordinal) == true;
            settings.TargetSessionAttributes = hasSeveralHosts ? "read-write" : null;
            if (!string.IsNullOrEmpty(settings.Host))
                return new PostgresAddress(settings);
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // The library's message may quote the password.
        }

        throw new InputException(
            "The database's address cannot be read. Write it as postgresql://USER:PASSWORD@HOST:5432/NAME, "
                + "or as Host=HOST;Database=NAME;Username=USER;Password=PASSWORD."
        );
    }

    public override string ToString()
    {
        bool namesPorts = _settings.Host!.Contains(',', StringComparison.Ordinal);
        string place = namesPorts ? _settings.Host : $"{_settings.Host}:{_settings.Port}";
        return $"the database {_settings.Database ?? _settings.Username} at {place}";
    }
}
