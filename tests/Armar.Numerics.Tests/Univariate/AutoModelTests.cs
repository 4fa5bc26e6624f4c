using System.Text.Json;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

public sealed class AutoModelTests
{
    private static readonly AutoModel Auto = new();

    [SharedTheory]
    [InlineData("monthly", 1428, 0.83)]
    [InlineData("quarterly", 756, 1.07)]
    [InlineData("yearly", 645, 2.65)]
    [InlineData("hourly", 414, 0.85)]
    public void It_is_accurate_and_covers_in_the_competitions(string frequency, int series, double limit)
    {
        var competition = Competition.Read(frequency);
        (double mase, double coverage) = competition.Score(Auto);
        Assert.Equal(series, competition.Series.Length);
        Assert.InRange(mase, 0, limit);
        Assert.InRange(coverage, 0.75, 0.87);
    }

    [SharedAndPythonFact]
    public void Ordinary_series_get_the_reference_forecasts()
    {
        const string Reference = """
            import json, runpy, sys
            import numpy as np
            forecast = runpy.run_path(sys.argv[1])["forecast"]
            results = [forecast(np.array(y), int(sys.argv[2]), 18)[:2] for y in json.loads(sys.argv[3])]
            print(json.dumps(np.array(results).tolist()))
            """;
        var draws = new Draws(1);
        foreach (int season in new[] { 1, 7, 12 })
        {
            double[][] histories =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(i => Made.Seasonal(draws, 30 + (13 * i), [season], i % 2 == 0 ? 200 : -5)),
            ];
            string script = Repository.Shared("trials/independent.py");
            string printed = Programs.Run(
                Programs.Python,
                "-c",
                Reference,
                script,
                $"{season}",
                JsonSerializer.Serialize(histories)
            );
            double[][][] expected = JsonSerializer.Deserialize<double[][][]>(printed);

            Predictions predictions = Auto.Predict(Made.Batch(histories, season > 1 ? [season] : [], 18));
            for (int i = 0; i < histories.Length; i++)
            {
                Assert.InRange(Made.Distance(expected[i][0], predictions.Points.Row(i).ToArray()), 0, 1e-9);
                Assert.InRange(Made.Distance(expected[i][1], predictions.Spreads.Row(i).ToArray()), 0, 1e-9);
            }
        }
    }

    [Fact]
    public void Hours_follow_the_day_and_the_week()
    {
        static double Signal(int t) => 100 + ((t / 24 % 7 < 5 ? 40 : 10) * Math.Sin(Math.PI * (t % 24) / 24));
        Assert.InRange(ErrorOn(Signal, 700, [24, 168], 168), 0, 1);
        Assert.InRange(ErrorOn(Signal, 700, [24], 168), 5, 30);
    }

    [Fact]
    public void Days_follow_the_week_and_the_year()
    {
        static double Signal(int t) => (100 + (30 * Math.Sin(2 * Math.PI * t / 365))) * (t % 7 < 5 ? 1 : 0.8);
        Assert.InRange(ErrorOn(Signal, 1100, [7, 365], 120), 0, 2);
        Assert.InRange(ErrorOn(Signal, 1100, [7], 120), 5, 30);
    }

    [Fact]
    public void A_strong_season_is_repeated_before_it_has_been_seen_twice()
    {
        static double Signal(int t) => 100 + (t % 12 == 2 ? 80 : 0) + (30 * (t % 3));
        Assert.InRange(ErrorOn(Signal, 18, [12], 12), 0, 2);
    }

    [Fact]
    public void Values_from_long_ago_change_nothing()
    {
        double[] recent = Made.Seasonal(new Draws(2), 240, [12]);
        Predictions predictions = Auto.Predict(Made.Batch([recent, [-1e9, 0, .. recent]], [12], 6));
        Assert.Equal(predictions.Points[0, 5], predictions.Points[1, 5]);
    }

    [Fact]
    public void Histories_of_about_two_seasons_or_less_are_marked_and_have_a_spread()
    {
        double[] series = Made.Seasonal(new Draws(3), 30, [12]);
        Predictions predictions = Auto.Predict(Made.Batch(Enumerable.Range(1, 30).Select(n => series[..n]), [12], 1));
        Assert.Equal(Enumerable.Range(1, 30).Select(n => n < 26), predictions.IsSimpler);
        Assert.All(predictions.Spreads.Column(0), spread => Assert.InRange(spread, 0.5, 100));
    }

    [Fact]
    public void A_constant_continues_and_its_spread_falls_with_its_length()
    {
        int[] lengths = [1, 2, 5, 100];
        Predictions predictions = Auto.Predict(Made.Batch(lengths.Select(n => Made.Series(n, _ => 7.3)), [12], 1));
        for (int i = 0; i < lengths.Length; i++)
        {
            Assert.Equal(7.3, predictions.Points[i, 0]);
            Assert.Equal(7.3 / 4 / lengths[i], predictions.Spreads[i, 0], 1e-12);
        }
    }

    [Fact]
    public void Intermittent_demand_is_forecast_about_as_well_as_by_Croston()
    {
        var draws = new Draws(4);
        double[][] series =
        [
            .. Enumerable.Range(0, 300).Select(_ => Made.Series(61, _ => Math.Max(0, draws.Between(-15, 6)))),
        ];
        SeriesBatch batch = Made.Batch(series.Select(values => values[..60]), [12], 1);
        double Error(SeriesModel model) =>
            Made.Distance(model.Predict(batch).Points.Column(0), series.Select(values => values[60]));
        Assert.InRange(Error(Auto), 0, 1.05 * Error(new CrostonModel()));
    }

    /// <summary>How far from a signal its forecasts lie, when it is seen through noise of unit variance.</summary>
    private static double ErrorOn(Func<int, double> signal, int length, int[] seasons, int horizon)
    {
        var draws = new Draws(5);
        double[] history = Made.Series(length, t => signal(t) + draws.Normal());
        Predictions predictions = Auto.Predict(Made.Batch([history], seasons, horizon));
        return Made.Distance(predictions.Points.Row(0).ToArray(), Made.Series(horizon, h => signal(length + h)));
    }
}
