using System.Globalization;

namespace Armar.Numerics.Tests;

/// <summary>The inputs and results that the scripts in tests/fixtures wrote.</summary>
internal static class R
{
    private static readonly string[] Sources = ["r", "method", "sklearn"];

    private static readonly Dictionary<string, double[]> Rows = Sources
        .SelectMany(source => File.ReadLines(Repository.File($"tests/fixtures/{source}-results.csv")))
        .Select(line => line.Split(','))
        .ToDictionary(
            cells => cells[0],
            cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        );

    public static double[][] X { get; } = [.. Enumerable.Range(0, 120).Select(j => Rows[$"x/{j}"])];

    public static double[] Get(string key) => Rows[key];
}
