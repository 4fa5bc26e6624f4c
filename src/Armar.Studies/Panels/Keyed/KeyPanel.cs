namespace Armar.Studies.Panels.Keyed;

/// <summary>One key of a file of independent series: a small panel with dates of its own.</summary>
/// <param name="Key">Its name, such as N1402.</param>
/// <param name="Dates">Row zero is its first. Keys of a block that have the same dates share the object.</param>
/// <param name="Columns">One for each of the data's columns, all of one length, with NaN where a value is missing.</param>
internal sealed record KeyPanel(string Key, Timeline Dates, double[][] Columns)
{
    /// <summary>The transform code that a wide file gives it, if any.</summary>
    public int? Code { get; init; }
}
