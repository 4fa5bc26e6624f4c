namespace Armar.Studies.Documents;

/// <summary>What a study has to say in its report. All text here is plain: each format escapes it.</summary>
/// <param name="Answer">The findings in sentences, a paragraph each. The page opens with them.</param>
/// <param name="Sections">The evidence. One with no blocks is left out.</param>
internal sealed record Page(IReadOnlyList<string> Answer, IReadOnlyList<Section> Sections)
{
    /// <summary>A line under the title, such as what the target is.</summary>
    public string Subtitle { get; init; } = "";

    /// <summary>The chart that stands beside the answer. If null, the sections' first does.</summary>
    public Chart? Lead { get; init; }

    /// <summary>Reasons for distrust, besides the study's warnings.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>The command that repeats the study once its settings are saved as study.toml.</summary>
    public string? Command { get; init; }
}

internal abstract record Block;

internal sealed record Section(string Title, IReadOnlyList<Block> Blocks) : Block
{
    /// <summary>Whether it stays shut until clicked, which also makes a long page quicker to open.</summary>
    public bool IsFolded { get; init; }
}

internal sealed record Paragraph(string Text) : Block;

internal sealed record FactList(IReadOnlyList<(string Label, string Value)> Facts) : Block;

/// <summary>Text to be copied as it stands.</summary>
internal sealed record Listing(string Text) : Block;

/// <summary>A table or a chart. Each is also written to separate files.</summary>
/// <param name="Name">What those files are called. Papers include them by name, so it must not change.</param>
/// <param name="Title">Its caption.</param>
/// <param name="Note">How to read it.</param>
internal abstract record Display(string Name, string Title, string Note = "") : Block;
