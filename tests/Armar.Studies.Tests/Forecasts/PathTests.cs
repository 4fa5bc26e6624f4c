using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;
using MathNet.Numerics.Statistics;
using Parquet;
using static Armar.Studies.Tests.Forecasts.MadeForecasts;

namespace Armar.Studies.Tests.Forecasts;

public class PathTests
{
    /// <summary>Two random walks up to 2024-12, whose shocks have a correlation of -0.8.</summary>
    private static readonly Panel Walks = Samples.Monthly(
        Walk(new Draws(1).Noise(300)),
        Walk([.. new Draws(1).Noise(300).Zip(new Draws(2).Noise(300), (shared, own) => (0.6 * own) - (0.8 * shared))])
    );

    private static readonly ForecastOptions Options = new()
    {
        Targets = ["Y", "X1"],
        Methods = ["no-change"],
        Horizons = [1, 2, 3, 4, 5, 6],
        Window = 48,
        ErrorWindow = 200,
        Transforms = new Dictionary<string, int> { ["Y"] = 5, ["X1"] = 5 },
    };

    [Fact]
    public void Paths_from_past_errors_move_together_as_those_errors_did()
    {
        ResultRow[] paths = [.. Forecast.Run(Walks, Options with { Paths = 1000 }).Table("paths.parquet")];
        double[] At(string date, string target) => paths.With("date", date).Numbers(target);

        Assert.Equal(["draw", "date", "method", "Y", "X1"], paths[0].Columns);
        Assert.Equal(6000, paths.Length);
        Assert.Equal(-0.8, Correlation.Pearson(At("2025-01", "Y"), At("2025-01", "X1")), 0.08);
        Assert.Equal(Math.Sqrt(3.0 / 6), Correlation.Pearson(At("2025-03", "Y"), At("2025-06", "Y")), 0.1);
    }

    [Fact]
    public void Intervals_quantiles_and_probabilities_are_those_of_the_paths()
    {
        double threshold = Walks.Series[0].Levels[299] * 1.001;
        ForecastResult result = Forecast.Run(
            Walks,
            Options with
            {
                FurtherLevels = [68],
                Quantiles = [0.84, 0.05],
                Events = [$"Y>{threshold:R}", "y:quarter-on-quarter <= -0.1%"],
                Paths = 1000,
            }
        );
        ResultRow[] paths = [.. result.Table("paths.parquet")];
        double[] Quarter(int first) => [.. paths.Chunk(6).Select(path => path.Skip(first).Take(3).Numbers("Y").Sum())];
        double[] levels = paths.With("date", "2025-06").Numbers("Y");
        double[] growth = [.. Quarter(3).Zip(Quarter(0), (now, before) => 100 * ((now / before) - 1))];

        ResultRow june = result.Table("forecasts.csv").ElementAt(5);
        IEnumerable<ResultRow> quantiles = result.Table("quantiles.csv").With("target", "Y").With("date", "2025-06");
        double[] Ends(string figure) => [june.Number($"{figure}lower").Value, june.Number($"{figure}upper_68").Value];
        Assert.Equal(Ends(""), quantiles.With("measure", "forecast").Numbers("value"));
        Assert.Equal(Ends("level_"), quantiles.With("measure", "level").Numbers("value"));
        Assert.Equal(Ends("quarter_on_quarter_"), quantiles.With("measure", "quarter_on_quarter").Numbers("value"));
        Assert.Empty(quantiles.With("measure", "calendar_year"));
        Assert.Equal(840, levels.Count(level => level <= Ends("level_")[1]), 5.0);
        Assert.Equal(growth.QuantileCustom(0.84, QuantileDefinition.R7), Ends("quarter_on_quarter_")[1], 1e-9);

        ResultRow[] events = [.. result.Table("probabilities.csv").With("date", "2025-06")];
        Assert.Equal("Y:quarter_on_quarter<=-0.1", events[1].Text("event"));
        Assert.Equal(
            [levels.Count(level => level > threshold) / 1000.0, growth.Count(rate => rate <= -0.1) / 1000.0],
            events.Numbers("probability")
        );
    }

    [Fact]
    public void A_methods_own_draws_are_its_paths()
    {
        // Path k grows by k percent a year in logs, so every figure rises with k.
        double[] draws = [.. Enumerable.Range(0, 101).Select(k => (double)k)];

        ForecastResult result = Fold(Walks, Settings(paths: 200), made =>
        {
            foreach (StoredForecast forecast in made.Forecasts)
                forecast.Draws.AddRange(draws);
        });

        (double lower, double upper) = result.Forecasts[5].QuarterOnQuarterInterval.Value;
        Assert.Equal(100 * (Math.Exp(0.05 / 4) - 1), lower, 1e-9);
        Assert.Equal(100 * (Math.Exp(0.95 / 4) - 1), upper, 1e-9);
        double[] june = result.Table("paths.parquet").With("date", "2025-06").Numbers("Y");
        Assert.Equal(101, june.Length);
        Assert.Equal(Walks.Series[0].Levels[299] * Math.Exp(0.1), june[20], 1e-9);
        result.AssertWarns("few-paths", "no-change").Saying("--draws 200");
    }

    [Fact]
    public void A_methods_quantiles_shape_its_paths_and_none_is_given_beyond_them()
    {
        JsonObject settings = Settings(paths: 1000);
        settings["quantiles"] = "0.05,0.9";

        ForecastResult result = Fold(Walks, settings, made =>
        {
            foreach (StoredForecast forecast in made.Forecasts)
            {
                forecast.Probabilities.AddRange([0.1, 0.5, 0.9]);
                forecast.Quantiles.AddRange([-1, 0, 12]);
            }
        });

        double[] growth = Array.ConvertAll(result.Table("paths.parquet").With("date", "2025-01").Numbers("Y"), level =>
            1200 * Math.Log(level / Walks.Series[0].Levels[299])
        );
        Assert.Equal([100, 500, 900], new[] { -1, 0, 12 }.Select(quantile => growth.Count(rate => rate < quantile)));
        Assert.Equal([null, 12], result.Table("quantiles.csv").Take(2).Select(row => row.Number("value")));
        result.AssertWarns("no-quantiles", "Y");
    }

    [Fact]
    public void No_path_leaves_the_limits()
    {
        Panel panel = Samples.Monthly(Array.ConvertAll(new Draws(3).Arma(200, 0.9), level => Math.Max(0, level)));
        ForecastOptions options = Options with
        {
            Targets = ["Y"],
            Transforms = new Dictionary<string, int> { ["Y"] = 2 },
            Paths = 1000,
            Events = ["Y<0", "Y<=0"],
        };

        ForecastResult result = Forecast.Run(panel, options);

        Assert.Equal(0, result.Table("paths.parquet").Numbers("Y").Min());
        Assert.Equal(0, result.Table("probabilities.csv").With("event", "Y<0").Numbers("probability").Max());
        Assert.InRange(result.Table("probabilities.csv").Last().Number("probability").Value, 0.01, 0.99);
    }

    [Fact]
    public void A_released_auto_keeps_the_released_intervals()
    {
        FutureRow June(string key, object value) =>
            Forecast.Run(Walks, Options with { Keys = new Dictionary<string, object> { [key] = value } }).Forecasts[5];

        FutureRow released = June("figure-intervals", "ratios");

        Assert.Equal(released, June("auto-version", 2));
        FutureRow fromPaths = June("figure-intervals", "paths");
        Assert.Equal(released.LevelInterval, fromPaths.LevelInterval);
        Assert.NotEqual(released.QuarterOnQuarterInterval, fromPaths.QuarterOnQuarterInterval);
    }

    [Fact]
    public void Without_past_errors_nothing_is_left_blank_in_silence()
    {
        ForecastOptions options = Options with { ErrorWindow = 5, Quantiles = [0.5], Events = ["X1>100"], Paths = 2 };

        ForecastResult result = Forecast.Run(Walks, options);

        result.AssertWarns("no-quantiles", "Y", "X1").Saying("Raise --error-window");
        result.AssertWarns("no-probabilities", "X1>100").Saying("Raise --error-window");
        result.AssertWarns("few-paths", "Y", "X1").Saying("Raise --error-window");
    }

    [Theory]
    [InlineData("probability", "Y", "A shell needs the quotes")]
    [InlineData("probability", "Y=5", "one of > < >= <=")]
    [InlineData("probability", "Y=>5", "Did you mean 'Y'")]
    [InlineData("probability", "Y>high", "'high' is not a number")]
    [InlineData("probability", "Y,X1>5", "'Y' needs a threshold of its own")]
    [InlineData("probability", "X1>5", "Add it to --target")]
    [InlineData("probability", "Y:year_on_yaer>5", "Did you mean 'year_on_year'")]
    [InlineData("probability", "Y:growth>5", "need transform code 5 or 6")]
    [InlineData("quantiles", "10,90", "'10' is not a probability")]
    [InlineData("paths", "0", "from 1 to")]
    public void A_bad_request_is_refused_before_any_work(string key, string value, string advice)
    {
        var options = new ForecastOptions
        {
            Targets = ["Y"],
            Keys = new Dictionary<string, object> { [key] = value },
        };

        InputException error = Assert.Throws<InputException>(() => Forecast.Run(Walks, options));

        Assert.Contains(advice, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_files_come_and_go_with_their_options_and_always_have_the_same_bytes()
    {
        using var folder = new ScratchFolder();
        ForecastOptions plain = Options with { Execution = new() { Folder = folder["run"] } };
        ForecastOptions asking = plain with { Quantiles = [0.5], Events = ["Y>1"], Paths = 3 };
        string[] optional = ["quantiles.csv", "probabilities.csv", "paths.parquet"];
        byte[][] Contents() =>
            [.. optional.Append("outlook.xlsx").Select(name => File.ReadAllBytes(folder[$"run/{name}"]))];

        ForecastResult result = Forecast.Run(Walks, asking);
        byte[][] first = Contents();
        Forecast.Run(Walks, plain);
        Assert.All(optional, name => Assert.False(File.Exists(folder[$"run/{name}"])));
        Forecast.Run(Walks, asking);

        Assert.Equal(first, Contents());
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(first[2]));
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        double?[] stored = new double?[group.RowCount];
        await group.ReadAsync<double>(reader.Schema.DataFields[^1], stored);
        Assert.Equal(result.Table("paths.parquet").Select(row => row.Number("X1")), stored);
    }

    private static JsonObject Settings(int paths) =>
        new()
        {
            ["target"] = "Y",
            ["transform"] = "Y=5",
            ["methods"] = "no-change",
            ["horizons"] = "1-6",
            ["error-window"] = 40,
            ["paths"] = paths,
        };
}
