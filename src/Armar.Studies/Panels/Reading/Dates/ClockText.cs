using System.Globalization;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Reads the time of day that may follow a date.</summary>
internal static class ClockText
{
    public const string Format = "HH:mm:ss";

    /// <summary>The time at some seconds after midnight. The end of the day is 24:00:00.</summary>
    public static string Write(long seconds) =>
        FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");

    /// <summary>Where the time begins in a date and time, or -1. The colon of 2008:01 starts none.</summary>
    public static int Find(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        int start = colon < 0 ? 0 : text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return start > 6 && colon - start is 1 or 2 && text[start - 1] is ' ' or 'T' or 't' ? start : -1;
    }

    /// <summary>Reads 13:00, 1:00:00 PM, 24:00 or 13:00:00.000+01:00.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out TimeSpan time, out TimeSpan? offset)
    {
        offset = null;
        int hours = Take(ref text, "");
        int minutes = Take(ref text, ":");
        int seconds = text.StartsWith(':') ? Take(ref text, ":") : 0;
        text = (text.StartsWith('.') ? text[1..].TrimStart("0123456789") : text).TrimStart();
        if (text is ['a' or 'A' or 'p' or 'P', 'm' or 'M', ..] && hours is >= 1 and <= 12)
        {
            hours = (hours % 12) + (text[0] is 'p' or 'P' ? 12 : 0);
            text = text[2..].TrimStart();
        }

        time = new TimeSpan(hours, minutes, seconds);
        if (hours is < 0 or > 24 || minutes is < 0 or > 59 || seconds is < 0 or > 59)
            return false;
        if (text is ['+' or '-', ..])
        {
            int sign = text[0] == '-' ? -1 : 1;
            int zoneHours = Take(ref text, text[..1]);
            int zoneMinutes = text.IsEmpty ? 0 : Take(ref text, text[0] == ':' ? ":" : "");
            offset = sign * new TimeSpan(zoneHours, zoneMinutes, 0);
            return text.IsEmpty && zoneHours >= 0 && zoneMinutes >= 0;
        }

        offset = text is "Z" or "z" or "UTC" or "GMT" ? TimeSpan.Zero : null;
        return text.IsEmpty || offset is not null;
    }

    // Up to two digits after the given mark, or -1.
    private static int Take(ref ReadOnlySpan<char> text, scoped ReadOnlySpan<char> mark)
    {
        if (!text.StartsWith(mark))
            return -1;
        text = text[mark.Length..];
        int digits = Math.Min(2, text.Length - text.TrimStart("0123456789").Length);
        int value = digits == 0 ? -1 : int.Parse(text[..digits], CultureInfo.InvariantCulture);
        text = text[digits..];
        return value;
    }
}
