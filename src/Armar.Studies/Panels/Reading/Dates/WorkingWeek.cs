using System.Numerics;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>The weekdays on which business days fall, such as Monday to Friday or Sunday to Thursday.</summary>
/// <param name="Days">A bit for each weekday, from the lowest for Monday.</param>
internal readonly record struct WorkingWeek(int Days)
{
    private const int Week = 7;

    /// <summary>It takes this many days of data to tell a closed weekday from a holiday.</summary>
    private const int FewestDays = 3 * Week;

    public static WorkingWeek MondayToFriday { get; } = new(0b11111);

    public int Count => BitOperations.PopCount((uint)Days);

    public bool HasWeekend => (Days & ~MondayToFriday.Days) != 0;

    /// <summary>The days that are not worked, in words: "Fridays and Saturdays".</summary>
    public string ClosedDays
    {
        get
        {
            int days = Days;
            IEnumerable<int> closed = Enumerable.Range(0, Week).Where(weekday => (days & (1 << weekday)) == 0);
            return string.Join(" and ", closed.Select(weekday => $"{(DayOfWeek)((weekday + 1) % Week)}s"));
        }
    }

    /// <summary>
    /// That of some business days: the weekdays that they fall on, or Monday to Friday if those hold them all and no
    /// shorter week is kept.
    /// </summary>
    public static WorkingWeek Of(long[] moments)
    {
        var taken = new WorkingWeek(moments.Aggregate(0, (days, moment) => days | (1 << Weekday(moment))));
        return taken.HasWeekend || IsKeptBy(moments) ? taken : MondayToFriday;
    }

    /// <summary>Whether some weekday has none of the moments, and each of the others has none or many.</summary>
    public static bool IsKeptBy(long[] moments)
    {
        if (moments.Length == 0 || moments.Max() - moments.Min() < FewestDays * TimeSpan.TicksPerDay)
            return false;
        int[] counts = new int[Week];
        foreach (long moment in moments)
            counts[Weekday(moment)]++;
        int most = counts.Max();
        return counts.Contains(0) && Array.TrueForAll(counts, count => count == 0 || 2 * count >= most);
    }

    public bool Holds(long moment) => (Days & (1 << Weekday(moment))) != 0;

    /// <summary>Counts the working days from the year 1. A closed day has the number of the last one.</summary>
    public int Number(int day) =>
        (day / Week * Count) + BitOperations.PopCount((uint)(Days & ((2 << (day % Week)) - 1))) - 1;

    /// <summary>The day, counted from the year 1, that has a number. Negative if the number is.</summary>
    public long Day(long number)
    {
        if (number < 0)
            return -1;
        int remaining = Days;
        for (long passed = 0; passed < number % Count; passed++)
            remaining &= remaining - 1;
        return (number / Count * Week) + BitOperations.TrailingZeroCount(remaining);
    }

    private static int Weekday(long moment) => (int)(moment / TimeSpan.TicksPerDay % Week);
}
