namespace Armar.Studies.Panels;

/// <summary>The data as published on one day, laid out like the panel that it belongs to.</summary>
/// <param name="Series">
/// One for each of the panel's, from its first row to this release's last; all NaN if the release lacks it.
/// </param>
internal sealed record Release(IReadOnlyList<Series> Series)
{
    /// <summary>The row of its latest value, which is the origin that it serves.</summary>
    public int Origin => Series[0].Levels.Length - 1;
}
