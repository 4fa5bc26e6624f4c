using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Origins.Results;

/// <summary>Tells a report's reader what the series are, where the data or a side table says so.</summary>
/// <param name="design">The study.</param>
/// <param name="descriptions">One for each series, or none at all.</param>
internal sealed class SeriesGlossary(Design design, IReadOnlyList<string> descriptions)
{
    private const int LongestInTable = 60;

    /// <summary>What the target is, if there is just one.</summary>
    public string Subtitle => design.Targets is [int only] ? Of(only) : "";

    public static string Shortened(string description) =>
        description.Length <= LongestInTable
            ? description
            : $"{string.Concat(description.EnumerateRunes().Take(LongestInTable - 1))}…";

    /// <summary>A table that begins with a row for each of these series, with their descriptions beside them.</summary>
    public Exhibit Described(Exhibit table, IEnumerable<int> listed)
    {
        string[] texts = [.. listed.Select(series => Shortened(Of(series)))];
        Exhibit described = table with
        {
            Columns = [table.Columns[0], "description", .. table.Columns[1..]],
            Rows =
            [
                .. table.Rows.Select((row, k) => (Entry[])[row[0], texts.ElementAtOrDefault(k) ?? "", .. row[1..]]),
            ],
            Labels = table.Labels + 1,
        };
        return described.WithoutEmptyColumns();
    }

    public Section Section(IEnumerable<int> named)
    {
        (string, string)[] facts =
        [
            .. named.Distinct().Where(j => Of(j).Length > 0).Select(j => (design.Series[j].Name, Of(j))),
        ];
        return new Section("The series named here", facts.Length > 0 ? [new FactList(facts)] : []);
    }

    private string Of(int series) => descriptions.ElementAtOrDefault(series) ?? "";
}
