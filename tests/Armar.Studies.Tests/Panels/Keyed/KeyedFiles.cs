using System.Globalization;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;

namespace Armar.Studies.Tests.Panels.Keyed;

/// <summary>Reads texts as independent series.</summary>
internal static class KeyedFiles
{
    /// <summary>With these options a file of a few kilobytes is read in parts, and sorted in several buckets.</summary>
    public static ReadOptions InParts { get; } = new() { SampleCells = 128 };

    public static KeyedData Read(string text, ReadOptions options = null)
    {
        using var folder = new ScratchFolder();
        return KeyedData.Read([folder.Write("data.csv", text)], options ?? new ReadOptions());
    }

    public static string Refusal(string text, ReadOptions options = null) =>
        Assert.Throws<InputException>(() => Read(text, options)).Message;

    public static KeyPanel[] Panels(this KeyedData data) =>
        [.. Enumerable.Range(0, data.BlockKeys.Count).SelectMany(place => KeyBlock.Parse(data.Blocks.Read(place)))];

    /// <summary>Each key as its name, cadence, first date and values.</summary>
    public static string[] Lines(this KeyedData data) =>
        Array.ConvertAll(data.Panels(), key =>
            $"{key.Key} {key.Dates.Cadence} {key.Dates.Label(0)}: {string.Join(" / ", key.Columns.Select(Numbers))}"
        );

    /// <summary>The rows of one key, whose values count from one.</summary>
    public static string Rows(string key, string first, int count, int days)
    {
        var start = DateTime.Parse(first, CultureInfo.InvariantCulture);
        return string.Concat(Enumerable.Range(0, count).Select(Row));

        string Row(int row) => FormattableString.Invariant($"{key},{start.AddDays(row * days):yyyy-MM-dd},{row + 1}\n");
    }

    private static string Numbers(double[] values) =>
        string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));
}
