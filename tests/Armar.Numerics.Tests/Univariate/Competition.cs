using System.Globalization;
using System.IO.Compression;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

/// <summary>The series of a forecasting competition, each with its test values at its end.</summary>
internal sealed record Competition(double[][] Series, int[] Seasons, int Horizon)
{
    public double[][] Histories => [.. Series.Select(values => values[..^Horizon])];

    /// <summary>M3's monthly, quarterly or yearly series, or M4's hourly ones.</summary>
    public static Competition Read(string frequency) =>
        frequency switch
        {
            "monthly" => new(ReadM3(frequency), [12], 18),
            "quarterly" => new(ReadM3(frequency), [4], 8),
            "yearly" => new(ReadM3(frequency), [], 6),
            _ => new([.. ReadM4("train").Zip(ReadM4("test"), (a, b) => a.Concat(b).ToArray())], [24, 168], 48),
        };

    /// <summary>The mean absolute scaled error, and the share of outcomes within the 80% intervals.</summary>
    public (double Mase, double Coverage) Score(SeriesModel model)
    {
        double[][] histories = Histories;
        Predictions predictions = model.Predict(Made.Batch(histories, Seasons, Horizon));
        double multiple = model.Multiple(0.9);
        double scaled = 0;
        int covered = 0;
        for (int i = 0; i < Series.Length; i++)
        {
            double[] history = histories[i];
            double scale = history.Zip(history.Skip(Seasons.FirstOrDefault(1)), (a, b) => Math.Abs(b - a)).Average();
            for (int h = 0; h < Horizon; h++)
            {
                double error = Math.Abs(Series[i][history.Length + h] - predictions.Points[i, h]);
                scaled += error / scale;
                covered += error <= multiple * predictions.Spreads[i, h] ? 1 : 0;
            }
        }

        double count = Series.Length * Horizon;
        return (scaled / count, covered / count);
    }

    private static double[][] ReadM3(string frequency)
    {
        using FileStream file = File.OpenRead(Repository.Shared($"data/benchmarks/m3_{frequency}.csv.gz"));
        using var reader = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(','))
                .GroupBy(cells => cells[0], cells => Number(cells[2]))
                .Select(values => values.ToArray()),
        ];
    }

    private static IEnumerable<IEnumerable<double>> ReadM4(string part) =>
        File.ReadLines(Repository.Shared($"data/benchmarks/m4_Hourly-{part}.csv"))
            .Skip(1)
            .Select(line => line.Split([',', '"'], StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Number));

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
