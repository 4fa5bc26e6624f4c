using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>A series as the file has it, before it is put on a timeline.</summary>
/// <param name="Name">Its name, which another series may share.</param>
/// <param name="Column">The grid's column of its values.</param>
/// <param name="Positions">Its data rows. The series of a wide table share one array.</param>
/// <param name="Values">The column's value in every data row of the table, whichever series the row is of.</param>
internal sealed record Observed(string Name, int Column, int[] Positions, double[] Values)
{
    /// <summary>What stands in the place of its transform code, which may be none.</summary>
    public string CodeText { get; init; } = "";

    public int? Code => TransformCode.TryParse(CodeText);

    public bool HasUnknownCode => Code is null && !MissingMarkers.IsUsual(CodeText);

    public string Description { get; init; } = "";

    /// <summary>The positions that belong to any of the series, in a table of the given length.</summary>
    public static int[] RowsOf(List<Observed> series, int length)
    {
        if (series.TrueForAll(one => one.Positions == series[0].Positions))
            return series[0].Positions;
        bool[] used = new bool[length];
        foreach (int position in series.Select(one => one.Positions).Distinct().SelectMany(positions => positions))
            used[position] = true;
        IEnumerable<int> all = Enumerable.Range(0, length);
        return used.Contains(false) ? [.. all.Where(position => used[position])] : [.. all];
    }

    /// <summary>The positions at which it has a value.</summary>
    public int[] Present() => Array.TrueForAll(Positions, HasValue) ? Positions : Array.FindAll(Positions, HasValue);

    private bool HasValue(int position) => !double.IsNaN(Values[position]);
}
