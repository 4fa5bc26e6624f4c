using System.Globalization;

namespace Armar.Numerics.Tests;

/// <summary>The inputs and results that tests/fixtures/make-r-results.R wrote.</summary>
internal static class R
{
    private static readonly Dictionary<string, double[]> Rows = File.ReadLines(
            Repository.File("tests/fixtures/r-results.csv")
        )
        .Select(line => line.Split(','))
        .ToDictionary(
            cells => cells[0],
            cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        );

    public static double[][] X { get; } = [.. Enumerable.Range(0, 120).Select(j => Rows[$"x/{j}"])];

    public static double[] Get(string key) => Rows[key];
}
