using System.Text.Json;
using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

/// <summary>The contract of <see cref="SeriesModel"/>.</summary>
public sealed class SeriesModelTests
{
    private static readonly int[][] AllSeasons =
    [
        [],
        [2],
        [4],
        [12],
        [52],
        [24, 168],
        [7, 365],
        [4, 12],
    ];

    private static readonly Dictionary<string, SeriesModel> Models = new()
    {
        ["auto"] = new AutoModel(),
        ["theta"] = new ThetaModel(),
        ["croston"] = new CrostonModel(),
        ["no change"] = new NoChangeModel(),
        ["seasonal naive"] = new SeasonalNaiveModel(),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [InlineData("auto")]
    [InlineData("theta")]
    public void A_series_has_the_same_bits_in_any_batch_at_any_horizon_and_width(string name) =>
        Draws.ForAll(2 * AllSeasons.Length, draws =>
        {
            var model = (LaneModel)Models[name];
            foreach (int[] seasons in AllSeasons)
            {
                int longest = draws.Between(1, 7) * seasons.LastOrDefault(20);
                double[][] histories =
                [
                    .. Enumerable
                        .Range(0, 21)
                        .Select(i => Made.Seasonal(draws, draws.Between(1, longest), seasons, 200 * (i % 3))),
                    Made.Series(draws.Between(1, longest), _ => draws.Between(0, 1)),
                ];
                Predictions together = model.Predict<WideLanes>(Made.Batch(histories, seasons, 60));
                for (int i = 0; i < histories.Length; i++)
                {
                    Predictions alone = model.Predict<PortableLanes>(Made.Batch([histories[i]], seasons, 5));
                    Assert.Equal(Bits(together.Points.Row(i)[..5]), Bits(alone.Points.Row(0)));
                    Assert.Equal(Bits(together.Spreads.Row(i)[..5]), Bits(alone.Spreads.Row(0)));
                    Assert.Equal(together.IsSimpler[i], alone.IsSimpler[0]);
                }
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Extreme_series_get_finite_forecasts(string name) => Draws.ForAll(300, draws =>
        {
            int[] seasons = AllSeasons[draws.Between(0, AllSeasons.Length - 1)];
            int length = draws.Between(1, draws.Between(1, 4 * seasons.LastOrDefault(20)));
            Func<int, double>[] shapes =
            [
                _ => 0,
                _ => draws.Between(0, 9) / 9,
                _ => double.MaxValue * draws.Uniform(-1, 1),
                _ => double.Epsilon * draws.Between(0, 9),
                _ => Math.Pow(10, draws.Uniform(-300, 300)),
                t => t == 0 ? 1e300 : 1e-300,
                t => t == length - 1 ? 900 : 1,
                t => t < length / 2 ? 5 : 0,
                t => 1 + (t % 2),
                t => double.MaxValue / length * t,
            ];
            Predictions predictions = Models[name]
                .Predict(Made.Batch(shapes.Select(shape => Made.Series(length, shape)), seasons, 200));
            for (int i = 0; i < shapes.Length; i++)
            {
                Assert.True(predictions.Points.Row(i).ToArray().All(double.IsFinite), $"Shape {i}");
                Assert.True(
                    predictions.Spreads.Row(i).ToArray().All(spread => spread is >= 0 and <= double.MaxValue),
                    $"Shape {i}"
                );
            }
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void Huge_and_tiny_series_are_forecast_as_ordinary_ones(string name)
    {
        double[] series = Made.Seasonal(new Draws(1), 60, [12]);
        double[] scales = [1, 1e290, 1e-290];
        Predictions predictions = Models[name]
            .Predict(Made.Batch(scales.Select(scale => Made.Series(60, t => scale * series[t])), [12], 3));
        for (int i = 1; i < scales.Length; i++)
        {
            Assert.Equal(predictions.Points[0, 2], predictions.Points[i, 2] / scales[i], 1e-8);
            Assert.Equal(predictions.Spreads[0, 2], predictions.Spreads[i, 2] / scales[i], 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void One_value_is_repeated_with_a_spread(string name)
    {
        Predictions predictions = Models[name]
            .Predict(
                Made.Batch(
                    [
                        [-8],
                    ],
                    [12],
                    4
                )
            );
        Assert.Equal((-8, 4), (predictions.Points[0, 3], predictions.Spreads[0, 3]));
        Assert.Equal(name != "no change", predictions.IsSimpler[0]);
    }

    [Fact]
    public void Naive_forecasts_have_the_textbook_spreads()
    {
        SeriesBatch batch = Made.Batch(
            [
                [1, 5, 2, 4, 8],
                [3, 7],
            ],
            [3, 9],
            4
        );
        Predictions seasonal = new SeasonalNaiveModel().Predict(batch);
        Assert.Equal([2, 4, 8, 2], seasonal.Points.Row(0).ToArray());
        Assert.Equal([3, 3, 3, 3 * Math.Sqrt(2)], seasonal.Spreads.Row(0).ToArray());
        Assert.Equal((7, 8), (seasonal.Points[1, 3], seasonal.Spreads[1, 3]));
        Assert.Equal([false, true], seasonal.IsSimpler);

        Predictions plain = new NoChangeModel().Predict(batch);
        Assert.Equal((8, Math.Sqrt(45)), (plain.Points[0, 3], plain.Spreads[0, 3]));
    }

    [RFact]
    public void Theta_agrees_with_Rs_thetaf()
    {
        const string Peer =
            "for (y in commandArgs(TRUE)) "
            + "cat(forecast::thetaf(ts(as.numeric(strsplit(y, ',')[[1]]), frequency = 4), 8)$mean, '')";
        var draws = new Draws(2);
        double[][] histories =
        [
            Made.Seasonal(draws, 81, [4]),
            Made.Seasonal(draws, 30, []),
            Made.Series(60, t => 50 + t + draws.Normal()),
        ];
        IEnumerable<string> arguments = histories.Select(history => JsonSerializer.Serialize(history).Trim('[', ']'));
        string printed = Programs.Run(Programs.Rscript, ["-e", Peer, .. arguments]);
        double[] expected = JsonSerializer.Deserialize<double[]>($"[{printed.Trim().Replace(' ', ',')}]");

        Predictions theta = new ThetaModel().Predict(Made.Batch(histories, [4], 8));
        for (int i = 0; i < histories.Length; i++)
            Assert.InRange(Made.Distance(expected.Skip(8 * i), theta.Points.Row(i).ToArray()), 0, 0.01);
    }

    [PythonFact]
    public void Croston_agrees_with_statsforecast()
    {
        const string Peer = """
            import json, sys
            import numpy as np
            from statsforecast.models import CrostonClassic
            histories = [np.array(y, float) for y in json.loads(sys.argv[1])]
            print([float(CrostonClassic().forecast(y=y, h=1)["mean"][0]) for y in histories])
            """;
        var draws = new Draws(3);
        double[][] histories =
        [
            [0, 0],
            [4, 0, 0],
            [0, 0, 6],
            Made.Series(50, _ => Math.Max(0, draws.Between(-12, 6))),
        ];
        string printed = Programs.Run(Programs.Python, "-c", Peer, JsonSerializer.Serialize(histories));
        double[] points = new CrostonModel().Predict(Made.Batch(histories, [], 3)).Points.Column(2);
        Assert.InRange(Made.Distance(JsonSerializer.Deserialize<double[]>(printed), points), 0, 1e-6);
    }

    [SharedFact]
    public void Theta_is_within_two_percent_of_AutoTheta_on_monthly_M3() =>
        Assert.InRange(Competition.Read("monthly").Score(new ThetaModel()).Mase, 0, 1.02 * 0.855);

    private static long[] Bits(Span<double> values) =>
        Array.ConvertAll(values.ToArray(), BitConverter.DoubleToInt64Bits);
}
