using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Backtests;

internal static class Samples
{
    public static Panel Example { get; } = Panel.Read(Repository.File("examples/us-macro.csv"));

    /// <summary>Monthly series from 2000-01, named Y, X1, X2 and so on.</summary>
    public static Panel Monthly(params double[][] series) =>
        Panel.Create(
            Frequency.Monthly,
            new DateTime(2000, 1, 1),
            [.. series.Select((_, j) => j == 0 ? "Y" : $"X{j}")],
            series
        );

    public static double[][] Persistent(int series, int periods, int seed = 1)
    {
        var draws = new Draws(seed);
        return [.. Enumerable.Range(0, series).Select(_ => draws.Arma(periods, 0.7))];
    }

    /// <summary>A copy with each level replaced by a function of its series, row and level.</summary>
    public static Panel Changed(this Panel panel, Func<string, int, double, double> change) =>
        new(
            panel.Timeline,
            [
                .. panel.Series.Select(series =>
                    series with
                    {
                        Levels = Observations.Of([
                            .. series.Dense().Select((level, row) => change(series.Name, row, level)),
                        ]),
                    }
                ),
            ]
        );
}
