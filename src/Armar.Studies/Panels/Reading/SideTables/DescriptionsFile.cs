using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.SideTables;

/// <summary>Reads what series are from a table that has a row for each.</summary>
internal static class DescriptionsFile
{
    private static readonly string[] Headers = ["description", "title", "label", "longname", "seriestitle"];

    /// <summary>Each series' description, from a file that is meant to give them.</summary>
    public static Dictionary<string, string> Read(string path) =>
        SideTable
            .Read(path, Headers)
            .ToDictionary(entry => entry.Series, entry => SeriesNames.OnOneLine(entry.Fact), NameComparer.AnyCase);

    /// <summary>The descriptions that some sheets happen to give. Of two for one series, the first counts.</summary>
    public static Dictionary<string, string> Find(IEnumerable<Grid> sheets)
    {
        var descriptions = new Dictionary<string, string>(NameComparer.AnyCase);
        foreach (Grid sheet in sheets)
        {
            if (SideTable.FindHeader(sheet, Headers) is not var (first, series, fact))
                continue;
            for (int row = first; row < sheet.Height; row++)
            {
                if (sheet.HasText(row, fact))
                    descriptions.TryAdd(sheet.Text(row, series), SeriesNames.OnOneLine(sheet.Text(row, fact)));
            }
        }

        return descriptions;
    }
}
