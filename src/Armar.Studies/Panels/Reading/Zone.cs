using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;

namespace Armar.Studies.Panels.Reading;

/// <summary>
/// A time zone, by the rules that Noda Time carries. The system's are not used: they differ among machines, and
/// Windows knows no name such as Europe/Berlin under invariant globalization.
/// </summary>
internal sealed class Zone
{
    /// <summary>The largest offset that a written time can have. A few were larger before 1868.</summary>
    private const int MostMinutes = 14 * 60;

    private readonly DateTimeZone _rules;

    private Zone(DateTimeZone rules) => _rules = rules;

    /// <summary>
    /// The zone for an offset such as +01:00, a name such as Europe/Berlin, or Windows' name; null if there is none.
    /// </summary>
    public static Zone? Find(string name)
    {
        name = name.Trim();
        if (name.Equals("UTC", StringComparison.OrdinalIgnoreCase))
            return new Zone(DateTimeZone.Utc);
        if (DateTimeOffset.TryParseExact(name, "zzz", CultureInfo.InvariantCulture, default, out DateTimeOffset time))
            return new Zone(DateTimeZone.ForOffset(Offset.FromTimeSpan(time.Offset)));

        TzdbDateTimeZoneSource source = TzdbDateTimeZoneSource.Default;
        string? id = source.GetIds().FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return id is not null || source.WindowsToTzdbIds.TryGetValue(name, out id) ? new Zone(source.ForId(id)) : null;
    }

    /// <summary>The offset from UTC at a moment in UTC, to the nearest minute.</summary>
    public TimeSpan OffsetAt(long ticks)
    {
        int seconds = _rules.GetUtcOffset(Instant.FromUnixTimeTicks(ticks - DateTime.UnixEpoch.Ticks)).Seconds;
        return TimeSpan.FromMinutes(Math.Clamp(Math.Round(seconds / 60.0), -MostMinutes, MostMinutes));
    }

    /// <summary>A moment in UTC on this zone's clock.</summary>
    public long Local(long ticks) => Math.Clamp(ticks + OffsetAt(ticks).Ticks, 0, DateTime.MaxValue.Ticks);
}
