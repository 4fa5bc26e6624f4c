using System.Globalization;

namespace Armar.Studies.Panels.Reading;

/// <summary>Finds time zones by the names that files and users give them.</summary>
internal static class Zones
{
    /// <summary>The zone that a name such as Europe/Berlin or an offset such as +01:00 stands for, or null.</summary>
    public static TimeZoneInfo? Find(string name)
    {
        name = name.Trim();
        if (DateTimeOffset.TryParseExact(name, "zzz", CultureInfo.InvariantCulture, default, out DateTimeOffset time))
            return TimeZoneInfo.CreateCustomTimeZone(name, time.Offset, name, name);
        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null;
    }
}
