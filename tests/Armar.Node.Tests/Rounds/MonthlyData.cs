using System.Globalization;

namespace Armar.Node.Tests.Rounds;

/// <summary>A small economy from 2000-01 on, written to files as it stood in some month.</summary>
internal sealed class MonthlyData
{
    private const int Months = 240;

    private static readonly DateTime Start = new(2000, 1, 1);

    private readonly Dictionary<string, double[]> _series;

    /// <param name="draws">Its shocks.</param>
    /// <param name="lateStart">The row in which the series "late" begins. Earlier files have no such column.</param>
    public MonthlyData(Draws draws, int lateStart)
    {
        double[] common = draws.Arma(Months, 0.6);
        double level = 100;
        _series = new()
        {
            ["late"] = [.. draws.Arma(Months, 0.5).Select((value, row) => row < lateStart ? double.NaN : value)],
            ["y"] = Array.ConvertAll(common, shock => level *= 1.002 + (0.003 * (shock + draws.Normal()))),
            ["lead"] = [.. common.Skip(1).Append(0).Select(shock => 5 + shock + (0.3 * draws.Normal()))],
            ["season"] = [.. draws.Arma(Months, 0.8).Select((value, row) => 50 + value + (row % 12 == 11 ? 9 : 0))],
            ["promo"] = draws.Noise(Months),
        };
        _series["season"][draws.Between(40, 90)] = double.NaN;
    }

    public static string Label(int row) => Start.AddMonths(row).ToString("yyyy-MM", CultureInfo.InvariantCulture);

    public void Revise(string series, int row) => _series[series][row] += 0.25;

    /// <summary>The monthly series, in a file of so many rows.</summary>
    public string Monthly(int rows)
    {
        string[] names = [.. _series.Keys.Where(name => !double.IsNaN(_series[name][rows - 1]))];
        IEnumerable<string> lines = Enumerable
            .Range(0, rows)
            .Select(row => string.Join(',', names.Select(name => Text(_series[name][row])).Prepend(Label(row))));
        return string.Join('\n', lines.Prepend($"date,{string.Join(',', names)}"));
    }

    /// <summary>The quarters that were published by then, a month after they ended.</summary>
    public string Quarterly(int rows) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, (rows - 1) / 3)
                .Select(q => $"{2000 + (q / 4)}-Q{1 + (q % 4)},{Text(_series["y"].Skip(3 * q).Take(3).Sum())}")
                .Prepend("date,gdp")
        );

    /// <summary>Business days up to then, with a holiday now and again.</summary>
    public static string Daily(int rows) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, (Start.AddMonths(rows) - Start).Days)
                .Select(day => (Day: day, Date: Start.AddDays(day)))
                .Where(one => one.Date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && one.Day % 47 != 9)
                .Select(one =>
                    $"{one.Date:yyyy-MM-dd},{Text(20 + Math.Sin(one.Day / 40.0) + (0.1 * (one.Day * 7 % 11)))}"
                )
                .Prepend("date,oil")
        );

    private static string Text(double value) =>
        double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);
}
