namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>When each of a table's data rows was observed.</summary>
/// <param name="Ticks">Each row's moment. Rows without dates count days from zero.</param>
/// <param name="Stated">The kind of period that each row's date names, if it names one.</param>
internal sealed record Stamps(long[] Ticks, Frequency?[] Stated)
{
    public bool AreUndated => Stated[0] == Frequency.Undated;

    public static Stamps Undated(IEnumerable<int> steps)
    {
        long[] ticks = [.. steps.Select(step => step * TimeSpan.TicksPerDay)];
        return new Stamps(ticks, [.. ticks.Select(_ => (Frequency?)Frequency.Undated)]);
    }
}
