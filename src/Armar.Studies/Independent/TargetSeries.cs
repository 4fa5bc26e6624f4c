using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;

namespace Armar.Studies.Independent;

/// <summary>One target of one key, beside the key's other columns.</summary>
/// <param name="Name">As the tables have it: the key, with the column after a point if there are several targets.</param>
/// <param name="Dates">Those of the rows.</param>
/// <param name="Columns">The key's, each under its transform code.</param>
/// <param name="Target">Its place among them.</param>
/// <param name="Code">Its transform code.</param>
internal sealed record TargetSeries(string Name, Timeline Dates, double[][] Columns, int Target, int Code)
{
    public double[] Values => Columns[Target];

    public static IEnumerable<TargetSeries> Of(KeyPanel key, ColumnRoles roles)
    {
        int[] codes = [.. key.Columns.Select((_, column) => roles.CodeOf(column) ?? key.Code ?? 1)];
        double[][] columns = [.. key.Columns.Select((levels, column) => Transformed(levels, codes[column], key.Dates))];
        return roles.Targets.Select(target => new TargetSeries(
            roles.Targets.Length == 1 ? key.Key : $"{key.Key}.{roles.Names[target]}",
            key.Dates,
            columns,
            target,
            codes[target]
        ));
    }

    /// <summary>NaN past its last row.</summary>
    public double At(int row) => row < Values.Length ? Values[row] : double.NaN;

    private static double[] Transformed(double[] levels, int code, Timeline dates)
    {
        if (code == 1)
            return levels;
        var transform = new Transform(code);
        double[] linear = Array.ConvertAll(levels, transform.Linearize);
        double scale = transform.TargetScale(dates.RowsPerYear);
        return
        [
            .. linear.Select((_, row) => row < transform.Reach ? double.NaN : scale * transform.Apply(linear, row)),
        ];
    }
}
