using Armar.Studies.Documents.Drawing;

namespace Armar.Studies.Documents.Reports;

/// <summary>A page as its files: report.html, each table as LaTeX and Markdown, and each chart as SVG.</summary>
internal sealed class Report
{
    public const string File = "report.html";
    public const string TablesFolder = "tables";
    public const string ChartsFolder = "charts";

    private readonly List<Display> _displays = [];
    private readonly Dictionary<Display, string> _slugs = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Chart, string> _drawings = new(ReferenceEqualityComparer.Instance);

    public Report(string title, Page page)
    {
        Title = title;
        Subtitle = page.Subtitle;
        Answer = page.Answer;
        Cautions = page.Cautions;
        Block[] blocks = page.Lead is null ? [.. page.Sections] : [page.Lead, .. page.Sections];
        Gather(blocks, []);
        Lead = _displays.OfType<Chart>().FirstOrDefault();
        Sections = [.. page.Sections.Where(section => section.Blocks.Any(block => !ReferenceEquals(block, Lead)))];
    }

    public string Title { get; }

    public string Subtitle { get; }

    /// <summary>What must be read before anything else, such as that the run is unfinished.</summary>
    public IReadOnlyList<string> Alerts { get; init; } = [];

    public IReadOnlyList<string> Answer { get; }

    public Chart? Lead { get; }

    public IReadOnlyList<string> Cautions { get; }

    public IReadOnlyList<Section> Sections { get; }

    public bool HasLongList => _displays.Exists(display => display is Exhibit { IsLongList: true });

    /// <summary>By their paths from the run's folder, each with the means to write it.</summary>
    public IEnumerable<(string Name, Action<TextWriter> Write)> Files()
    {
        yield return (File, writer => new HtmlPage(writer, this).Write());
        foreach (Display display in _displays)
        {
            if (display is Exhibit table)
            {
                yield return ($"{Stem(table)}.tex", writer => LatexTable.Write(writer, table, _slugs[table]));
                yield return ($"{Stem(table)}.md", writer => MarkdownTable.Write(writer, table));
            }
            else
            {
                yield return ($"{Stem(display)}.svg", writer => writer.Write(Svg((Chart)display)));
            }
        }
    }

    public string Stem(Display display) => $"{(display is Chart ? ChartsFolder : TablesFolder)}/{_slugs[display]}";

    public string Svg(Chart chart) =>
        _drawings.TryGetValue(chart, out string? drawn) ? drawn : _drawings[chart] = ChartDrawing.Svg(chart);

    private void Gather(IEnumerable<Block> blocks, HashSet<string> stems)
    {
        foreach (Block block in blocks)
        {
            if (block is Section section)
                Gather(section.Blocks, stems);
            if (block is not Display display || !_slugs.TryAdd(display, PlainText.Slug(display.Name)))
                continue;
            for (int copy = 2; !stems.Add(Stem(display)); copy++)
                _slugs[display] = $"{PlainText.Slug(display.Name)}-{copy}";
            _displays.Add(display);
        }
    }
}
