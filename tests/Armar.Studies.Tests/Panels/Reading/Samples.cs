using System.Text;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Reads small files from memory, and writes panels in a form that is easy to compare.</summary>
internal static class Samples
{
    public const string Clean = "date,a,b\n2008-01,1234.5,-2\n2008-02,3.25,\n2008-03,5,6\n";
    public const string CleanPanel = "Monthly 2008-01..2008-03; a: 1234.5 3.25 5; b: -2 NaN 6";

    public static Panel Read(string text, ReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Panel Read(byte[] bytes, ReadOptions options = null) =>
        PanelReader.Read(bytes, "data", options ?? new ReadOptions());

    public static string Refusal(string text, ReadOptions options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions options = null) =>
        Assert.Throws<InputException>(() => Read(bytes, options)).Message;

    public static ReadOptions Wanting(params string[] names) => new() { Wanted = names };

    /// <summary>The options that flags such as <c>--table 2</c> give. Values have no spaces.</summary>
    public static ReadOptions Flags(string flags) => DataKeys.Options(Settings(flags));

    public static SettingTable Settings(string flags)
    {
        var given = new JsonObject();
        foreach (
            string flag in flags.Split("--", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        )
        {
            string[] parts = flag.Split([' ', '='], 2);
            given[parts[0]] = parts[1].Trim('\'', '"');
        }

        return new SettingTable(given);
    }

    /// <summary>A file with the given dates and one series that counts 0.5, 1.5 and so on.</summary>
    public static string Dated(IEnumerable<string> dates) =>
        "date;y\n" + string.Concat(dates.Select((date, row) => $"{date};{row}.5\n"));

    public static string Span(this Panel panel) =>
        $"{panel.Frequency} {panel.Timeline.Label(0)}..{panel.Timeline.Label(panel.Length - 1)}";

    public static string Show(this Panel panel) =>
        string.Join(
            "; ",
            panel.Series.Select(series => $"{series.Name}: {string.Join(' ', series.Dense())}").Prepend(panel.Span())
        );

    public static double At(this Panel panel, string name, string date) =>
        panel.Series[panel.IndexOf(name, "test")].Dense()[panel.Timeline.Find(date).Value];

    public static void HasNote(this Panel panel, string words) =>
        Assert.Contains(words, string.Join('\n', panel.Notes));
}
