namespace Armar.Studies.Panels;

/// <summary>One of the tables in a data file, as far as it can be read.</summary>
/// <param name="Number">Its number from one, which <see cref="ReadOptions.Table"/> takes.</param>
/// <param name="Place">Its sheet, rows and columns, in words; empty if it fills a text file.</param>
/// <param name="Title">The line of text above it, or an empty text.</param>
/// <param name="Panel">Its series, or null if it cannot be read with the options given.</param>
/// <param name="Problem">Why it cannot.</param>
public sealed record TableSummary(int Number, string Place, string Title, Panel? Panel, string? Problem);
