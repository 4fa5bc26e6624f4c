using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Tests.Methods;

public class MethodsPageTests
{
    [Fact]
    public void The_page_lists_every_kind_with_exactly_its_keys()
    {
        string[] page = File.ReadAllLines(Repository.File("docs/methods.md"));
        Dictionary<string, string[]> sets = Table(page, "| set |").ToDictionary(row => row.Names[0], row => row.Keys);
        sets["none"] = [];

        IEnumerable<string> listed =
            from row in Table(page, "| kind |")
            from kind in row.Names
            select Line(kind, row.Keys.SelectMany(key => sets.GetValueOrDefault(key, [key])));

        Assert.Equal(
            MethodCatalog.All.Select(kind => Line(kind.Name, kind.Keys.Select(key => key.Name))).Order(),
            listed.Order()
        );
    }

    private static string Line(string kind, IEnumerable<string> keys) =>
        $"{kind}: {string.Join(' ', keys.Distinct().Order())}";

    /// <summary>The lists in the first two columns of the table that has this heading.</summary>
    private static IEnumerable<(string[] Names, string[] Keys)> Table(string[] page, string heading) =>
        page.SkipWhile(line => !line.StartsWith(heading, StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.Length > 0)
            .Select(line => line.Replace("`", "", StringComparison.Ordinal).Split('|', StringSplitOptions.TrimEntries))
            .Select(cells => (cells[1].Split(", "), cells[2].Split(", ")));
}
