using System.Globalization;
using System.Text.RegularExpressions;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class TuningReportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task A_keys_effect_is_the_geometric_mean_of_the_members_that_have_each_value()
    {
        await BacktestAsync("g=ar(y-lags=1|6,window=40|60|80)");

        double[] ratios =
        [
            .. from line in File.ReadLines(_folder["accuracy.csv"])
            where line.Contains("window=60", StringComparison.Ordinal)
            select double.Parse(line.Split("\",")[1].Split(',')[3], CultureInfo.InvariantCulture),
        ];
        string mean = Math.Sqrt(ratios[0] * ratios[1]).ToString("F3", CultureInfo.InvariantCulture);
        Assert.Equal(2, ratios.Length);
        Assert.Matches($@"\| 60 \| \**{Regex.Escape(mean)}\** \|", File.ReadAllText(_folder["tables/grid-g.md"]));
    }

    [Fact]
    public async Task With_200_members_no_table_or_chart_is_long()
    {
        await BacktestAsync($"g=ar(y-lags=1|2|3|4,window={string.Join('|', Enumerable.Range(40, 50))})");

        Assert.Equal(202, File.ReadAllLines(_folder["accuracy.csv"]).Length - 1);
        Assert.All(Directory.GetFiles(_folder["tables"], "*.md"), table =>
            Assert.InRange(File.ReadAllLines(table).Length, 4, 40)
        );
        string picks = File.ReadAllText(_folder["charts/picks-unrate-h1-best-g.svg"]);
        int[] shares =
        [
            .. Regex
                .Matches(picks, @"\((\d+)%\)")
                .Select(share => int.Parse(share.Groups[1].Value, CultureInfo.InvariantCulture)),
        ];
        Assert.InRange(shares.Length, 2, 11);
        Assert.InRange(shares.Sum(), 100 - shares.Length, 100 + shares.Length);
        Assert.Contains("best:g", File.ReadAllText(_folder["charts/ranking.svg"]), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private Task<Outcome> BacktestAsync(string grid) =>
        Tool.SucceedAsync([
            "backtest",
            Tool.ExampleData,
            .. $"--target UNRATE --horizons 1 --first-origin 2017-01 --error-window 6 --methods {grid},best:g".Split(
                ' '
            ),
            "--out",
            _folder.Root,
        ]);
}
