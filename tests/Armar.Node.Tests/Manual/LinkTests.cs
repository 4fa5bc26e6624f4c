using System.Text.RegularExpressions;

namespace Armar.Node.Tests.Manual;

public class LinkTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_to_a_heading_in_it()
    {
        (ManualPage Page, string Target)[] links =
        [
            .. from page in ManualPage.All
            from link in Regex.Matches(page.Prose, @"\]\((?!https?:)([^)\s]+)\)")
            select (page, link.Groups[1].Value),
        ];

        Assert.NotEmpty(links);
        Assert.Equal(
            "",
            string.Join(
                '\n',
                links.Where(link => !Leads(link.Page, link.Target)).Select(link => $"{link.Page.Name}: {link.Target}")
            )
        );
    }

    [Fact]
    public void The_readme_lists_every_page()
    {
        string readme = new ManualPage("README.md").Text;

        Assert.All(ManualPage.All.Select(page => page.Name).Except(["README.md"]), name =>
            Assert.Contains($"({name})", readme, StringComparison.Ordinal)
        );
    }

    private static bool Leads(ManualPage page, string target)
    {
        string[] parts = target.Split('#');
        string path =
            parts[0].Length == 0 ? page.FullPath : Path.Combine(Path.GetDirectoryName(page.FullPath), parts[0]);
        return Path.Exists(path) && (parts.Length == 1 || Anchors(new ManualPage(path)).Contains(parts[1]));
    }

    /// <summary>As GitHub makes them.</summary>
    private static IEnumerable<string> Anchors(ManualPage page) =>
        from heading in Regex.Matches(page.Prose, "(?m)^#+ (.*)$")
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-');
}
