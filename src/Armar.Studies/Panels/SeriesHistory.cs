namespace Armar.Studies.Panels;

/// <summary>A series' levels in one release.</summary>
/// <param name="Through">The end of the latest period in which the release has any value, which dates it.</param>
/// <param name="Levels">One for each row of the series' timeline.</param>
internal sealed record Vintage(DateTime Through, double[] Levels);

/// <summary>A series on the dates that its own file has, as last published.</summary>
internal sealed record SeriesHistory(Timeline Timeline, double[] Levels)
{
    /// <summary>Oldest first. Empty for a series that has just one release.</summary>
    public IReadOnlyList<Vintage> Vintages { get; init; } = [];

    /// <summary>The end of the latest period that has a value; null if none has.</summary>
    public DateTime? Through =>
        Array.FindLastIndex(Levels, double.IsFinite) is >= 0 and int row ? Timeline.End(row) : null;

    /// <summary>Its latest release that holds nothing after a moment; null if the first does.</summary>
    public double[]? ReleasedBy(DateTime moment) =>
        Vintages.Count == 0 ? Levels : Vintages.LastOrDefault(vintage => vintage.Through <= moment)?.Levels;

    /// <summary>Its levels on other dates of the same frequency; NaN on those that it lacks.</summary>
    public double[] LevelsOn(Timeline other) =>
        Array.ConvertAll(other.Starts, start =>
            Array.BinarySearch(Timeline.Starts, start) is >= 0 and int row ? Levels[row] : double.NaN
        );

    /// <summary>Some levels, and then missing ones up to a length.</summary>
    public static double[] Padded(double[] levels, int length) =>
        [.. levels, .. Enumerable.Repeat(double.NaN, length - levels.Length)];
}
