using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

/// <summary>What ETS and ARIMA both promise.</summary>
public sealed class LikelihoodModelTests
{
    private const string Peer = """
        import json, sys
        import numpy as np
        from statsforecast import models
        results = [
            getattr(models, name)(season_length=4, **options).forecast(y=np.array(y), h=8, level=[80])
            for name, options, y in json.loads(sys.argv[1])
        ]
        print(json.dumps([[r["mean"].tolist(), (r["hi-80"] - r["mean"]).tolist()] for r in results]))
        """;

    public static TheoryData<string> Names => ["AutoETS", "AutoARIMA"];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASeriesHasTheSameBitsInAnyBatchAtAnyHorizonAndWidth(string name)
    {
        var draws = new Draws(1);
        double[][] histories = [.. Enumerable.Range(0, 40).Select(i => Seasonal(draws, 1 + (4 * i), 12))];
        Predictions together = Model(name).Predict<WideLanes>(Batch(histories, 12, 30));
        for (int i = 0; i < histories.Length; i++)
        {
            Predictions alone = Model(name).Predict<PortableLanes>(Batch([histories[i]], 12, 5));
            Assert.Equal(together.Points.Row(i)[..5].ToArray(), alone.Points.Row(0).ToArray());
            Assert.Equal(together.Spreads.Row(i)[..5].ToArray(), alone.Spreads.Row(0).ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AwkwardSeriesGetFiniteForecasts(string name) => Draws.ForAll(60, draws =>
        {
            double[] noise = draws.Noise(draws.Between(1, 70));
            Func<double, int, double>[] shapes =
            [
                (e, t) => 0,
                (e, t) => e > 1 ? 1 : 0,
                (e, t) => t == noise.Length - 1 ? 1e9 : 1,
                (e, t) => t == 0 ? 1e200 : e,
                (e, t) => t % 2,
                (e, t) => -t * t,
                (e, t) => Math.Pow(10, t),
                (e, t) => Math.Pow(0.01, t),
                (e, t) => Math.Exp(100 * e),
                (e, t) => Math.Tanh(e) * double.MaxValue,
                (e, t) => t / 70.0 * double.MaxValue,
                (e, t) => e * 1e-320,
            ];
            double[][] histories = [.. shapes.Select(shape => noise.Select(shape).ToArray())];
            Predictions predictions = Model(name).Predict(Batch(histories, draws.Between(1, 26), 60));
            for (int i = 0; i < histories.Length; i++)
            {
                Assert.All(predictions.Points.Row(i).ToArray(), point => Assert.True(double.IsFinite(point)));
                Assert.All(predictions.Spreads.Row(i).ToArray(), spread => Assert.InRange(spread, 0, double.MaxValue));
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void ForecastsAreInTheSeriesOwnUnits(string name)
    {
        double[] series = Seasonal(new Draws(2), 60, 4);
        double[][] histories =
        [
            series,
            [.. series.Select(value => Math.ScaleB(value, 900))],
            [.. series.Select(value => Math.ScaleB(value, -900))],
            [.. series.Select(value => value + 1e12)],
        ];
        Predictions predictions = Model(name).Predict(Batch(histories, 4, 4));
        foreach (Matrix result in new[] { predictions.Points, predictions.Spreads })
        {
            Assert.Equal(Math.ScaleB(result[0, 3], 900), result[1, 3]);
            Assert.Equal(Math.ScaleB(result[0, 3], -900), result[2, 3]);
        }

        Assert.Equal(predictions.Points[0, 3], predictions.Points[3, 3] - 1e12, predictions.Spreads[0, 3] / 2);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ConstantsLinesAndExactCyclesContinue(string name)
    {
        Func<int, double>[] shapes = [t => -7, t => 3 - (2 * t), t => 5 + (t % 4), t => t + (10 * (t % 4))];
        double[][] histories = [.. shapes.Select(shape => Enumerable.Range(0, 40).Select(shape).ToArray())];
        Predictions predictions = Model(name).Predict(Batch(histories, 4, 6));
        for (int i = 0; i < shapes.Length; i++)
        {
            Assert.Equal(shapes[i](45), predictions.Points[i, 5], 1e-3);
            Assert.InRange(predictions.Spreads[i, 5], 0, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ShortHistoriesGetSimplerForecasts(string name)
    {
        double[] series = Seasonal(new Draws(3), 24, 12);
        double[][] histories = [series[..1], series[..6], series[..11], series[..23], series];
        Predictions seasonal = Model(name).Predict(Batch(histories, 12, 1));
        Assert.Equal([true, true, true, true, false], seasonal.IsSimpler);
        Assert.Equal(
            [series[0], series[5], series[11]],
            [seasonal.Points[0, 0], seasonal.Points[1, 0], seasonal.Points[3, 0]]
        );
        Assert.All(seasonal.Spreads.Column(0), spread => Assert.True(spread > 0));
        Assert.Equal([true, true, false, false, false], Model(name).Predict(Batch(histories, 1, 1)).IsSimpler);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void UnderTwoSeasonsASeriesWithoutAPatternDoesNotRepeatItsLastSeason(string name)
    {
        var draws = new Draws(6);
        double level = 100;
        double[][] histories =
        [
            Made.Series(90, _ => level += 0.5 + (2 * draws.Normal())),
            Made.Series(60, t => (3 * t) + draws.Normal()),
            Made.Series(100, _ => draws.Normal()),
        ];

        Predictions seasonal = Model(name).Predict(Batch(histories, 52, 4));
        Predictions plain = Model(name).Predict(Batch(histories, 1, 4));

        Assert.Equal([true, true, true], seasonal.IsSimpler);
        for (int h = 0; h < 4; h++)
            Assert.Equal(plain.Points.Column(h), seasonal.Points.Column(h));
    }

    [Theory]
    [InlineData("AutoETS", 24)]
    [InlineData("AutoETS", 52)]
    [InlineData("AutoETS", 365)]
    [InlineData("AutoARIMA", 24)]
    [InlineData("AutoARIMA", 52)]
    [InlineData("AutoARIMA", 365)]
    public void ALongSeasonInALongHistoryIsFollowed(string name, int season)
    {
        double Signal(int t) => 50 + (20 * Math.Sin(2 * Math.PI * t / season)) + (t % season == 3 ? 15 : 0);
        double[] history = [.. new Draws(4).Arma(3000, 0.5).Select((noise, t) => Signal(t) + noise)];
        Predictions predictions = Model(name).Predict(Batch([history], season, season));
        Assert.InRange(
            Enumerable.Range(0, season).Average(h => Math.Abs(predictions.Points[0, h] - Signal(3000 + h))),
            0,
            1.5
        );
        Assert.InRange(predictions.Spreads[0, season - 1], 1, 2.5);
    }

    [PythonTheory]
    [MemberData(nameof(Names))]
    public void ForecastsAndIntervalsAreNearStatsforecasts(string name)
    {
        var draws = new Draws(5);
        double level = 100;
        double[][] histories =
        [
            Seasonal(draws, 80, 4),
            Seasonal(draws, 120, 4),
            [.. draws.Noise(100).Select(shock => level += 1 + shock)],
            [.. draws.Noise(100).Select(shock => shock - 3)],
        ];

        // Two stepwise searches often end at different seasonal orders, so there the peer is given ours.
        object[][] requests =
        [
            .. histories.Select(
                (history, i) => name == "AutoARIMA" && i < 2 ? WithOurOrders(history) : [name, new { }, history]
            ),
        ];
        string printed = Programs.Run(Programs.Python, "-c", Peer, JsonSerializer.Serialize(requests));
        double[][][] expected = JsonSerializer.Deserialize<double[][][]>(printed);

        LikelihoodModel model = Model(name);
        Predictions predictions = model.Predict(Batch(histories, 4, 8));
        for (int i = 0; i < histories.Length; i++)
        {
            for (int h = 0; h < 8; h++)
            {
                double halfWidth = expected[i][1][h];
                Assert.Equal(expected[i][0][h], predictions.Points[i, h], halfWidth / 4);
                Assert.Equal(halfWidth, model.Multiple(0.9) * predictions.Spreads[i, h], halfWidth / 8);
            }
        }
    }

    [SharedTheory]
    [InlineData("AutoETS", 0.863)]
    [InlineData("AutoARIMA", 0.876)]
    public void MonthlyM3IsWithinTwoPercentOfStatsforecast(string name, double peersMase)
    {
        const int Horizon = 18;
        double[][] series = ReadMonthlyM3();
        LikelihoodModel model = Model(name);
        Predictions predictions = model.Predict(Batch([.. series.Select(values => values[..^Horizon])], 12, Horizon));
        List<double> scaled = [];
        List<bool> covered = [];
        double multiple = model.Multiple(0.9);
        for (int i = 0; i < series.Length; i++)
        {
            double[] history = series[i][..^Horizon];
            double scale = history.Zip(history[12..], (earlier, later) => Math.Abs(later - earlier)).Average();
            for (int h = 0; h < Horizon; h++)
            {
                double error = Math.Abs(series[i][history.Length + h] - predictions.Points[i, h]);
                scaled.Add(error / scale);
                covered.Add(error <= multiple * predictions.Spreads[i, h]);
            }
        }

        Assert.Equal(1428, series.Length);
        Assert.InRange(scaled.Average(), 0, 1.02 * peersMase);
        Assert.InRange(covered.Average(isCovered => isCovered ? 1.0 : 0), 0.75, 0.85);
    }

    private static LikelihoodModel Model(string name) => name == "AutoETS" ? new EtsModel() : new ArimaModel();

    private static object[] WithOurOrders(double[] history)
    {
        (int[] lags, double[] differences) = ArimaDifferences.Choose(history, 4);
        ArimaOrder order = ArimaSearch<PortableLanes>
            .Choose(differences, differences.Average(), 4, lags.Length < 2)
            .Order;
        var options = new Dictionary<string, object>
        {
            ["order"] = new[] { order.P, lags.Count(1), order.Q },
            ["seasonal_order"] = new[] { order.SeasonalP, lags.Count(4), order.SeasonalQ },
            ["include_constant"] = order.HasConstant,
        };
        return ["ARIMA", options, history];
    }

    private static SeriesBatch Batch(double[][] histories, int season, int horizon) =>
        new([.. histories.Select(history => new ReadOnlyMemory<double>(history))], season > 1 ? [season] : [], horizon);

    /// <summary>A wandering level with a fixed pattern and noise.</summary>
    private static double[] Seasonal(Draws draws, int length, int season)
    {
        double level = 100;
        double[] pattern = draws.Noise(season);
        return
        [
            .. draws.Noise(length).Select((noise, t) => (level += draws.Normal()) + (10 * pattern[t % season]) + noise),
        ];
    }

    private static double[][] ReadMonthlyM3()
    {
        using FileStream file = File.OpenRead(Repository.Shared("data/benchmarks/m3_monthly.csv.gz"));
        using var reader = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(','))
                .GroupBy(cells => cells[0], cells => double.Parse(cells[2], CultureInfo.InvariantCulture))
                .Select(values => values.ToArray()),
        ];
    }
}
