using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

public class FilledEdgeTests
{
    private const string Ragged = "ragged=auto(auto-version=2)";

    private static readonly NowcastOptions Options = Economy.Options with
    {
        Methods = ["auto", Ragged],
        Window = 60,
        Keys = new Dictionary<string, object>
        {
            ["y-lags"] = 1,
            ["x-lags"] = 0,
            ["error-window"] = 10,
        },
    };

    /// <summary>The expected values are those of a separate implementation in NumPy.</summary>
    [Theory]
    [InlineData("2019-Q1", -0.5442008145396381)]
    [InlineData("2019-Q2", 0.007669192496359986)]
    public void Auto_is_the_mean_of_the_nowcasts_from_the_ragged_and_the_filled_edge(string date, double filled)
    {
        NowcastResult result = Nowcast.Run(Release(230), Options);

        double Of(string method) => result.By(method).Single(row => row.Date == date).Forecast;
        Assert.Equal((Of("ragged") + filled) / 2, Of("auto"), 9);
    }

    [Fact]
    public void What_moved_it_adds_up_with_factors_an_outlier_and_revisions()
    {
        NowcastResult result = Nowcast.Run(Release(230), Options with { Since = Release(228, revision: 0.1) });

        foreach (NowcastRow today in result.By("auto"))
        {
            NewsRow[] parts = [.. result.News.Where(row => row.Date == today.Date)];
            Assert.Equal(today.Forecast, parts.Sum(row => row.Impact), 9);
            Assert.Equal(12, parts.Count(row => row.Part == "new-values"));
            Assert.Equal(12, parts.Count(row => row.Part == "revisions"));
        }
    }

    [Fact]
    public void Series_that_repeat_each_other_do_not_fail_the_factors()
    {
        double[] months = Autoregression(100, 0.7)[..230];
        Panel copies = Monthly([.. Enumerable.Repeat(months, 12)]);

        NowcastResult many = Nowcast.Run(Economy.Join(Gdp(), copies), Options);
        NowcastResult one = Nowcast.Run(Economy.Join(Gdp(), Monthly([months])), Options);

        Assert.Equal(one.By("auto")[0].Forecast, many.By("auto")[0].Forecast, 0.1);
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_euro_areas_error_from_2022_is_at_most_one_and_a_half()
    {
        Panel panel = Panel.ReadAll([Repository.Shared("data/ea-md-qd_EAdata_2025.xlsx")]);
        var options = new NowcastOptions
        {
            Targets = ["GDP_EA"],
            Transforms = new Dictionary<string, int> { ["GDP_EA"] = 5 },
            AsOf = [-2, -1, 0, 1],
            FirstDate = "2022",
        };

        NowcastResult result = Nowcast.Run(panel, options);

        double Error(int asOf) => result.AccuracyAt(asOf).Single(row => row.Method == "auto").Rmsfe.Value;
        Assert.InRange(options.AsOf.Average(Error), 0, 1.5);
    }

    /// <summary>Twelve series of two factors, which end in three different months. One is persistent.</summary>
    private static Panel Release(int months, double revision = 0)
    {
        (double[] first, double[] second) = (Autoregression(100, 0.7), Autoregression(101, 0.3));
        double[] Series(int j)
        {
            double[] values = Autoregression(j, j == 11 ? 0.98 : 0.2);
            for (int t = 0; t < values.Length && j != 11; t++)
                values[t] += (first[t] * (1 + (j % 3))) + (second[t] * ((j % 4) - 1));
            values[226] = j == 0 ? 30 : values[226];
            values[months - (j % 3) - 1] += revision;
            Array.Fill(values, double.NaN, months - (j % 3), 240 - months + (j % 3));
            return values;
        }

        return Economy.Join(Gdp(), Monthly([.. Enumerable.Range(0, 12).Select(Series)]));
    }

    private static Panel Gdp()
    {
        IEnumerable<double> sums = Autoregression(100, 0.7).Chunk(3).Select(quarter => quarter.Sum());
        return Economy.Of(Frequency.Quarterly, "GDP", [.. sums.Zip(Autoregression(102, 0), (a, b) => a + b).Take(76)]);
    }

    private static Panel Monthly(double[][] series) =>
        Panel.Create(
            Frequency.Monthly,
            Economy.Start,
            [.. series.Select((_, j) => $"X{j}")],
            series,
            [.. series.Select(_ => (int?)1)]
        );

    /// <summary>Its shocks are from Park and Miller's generator, which any language can repeat.</summary>
    private static double[] Autoregression(int seed, double slope)
    {
        const long Modulus = int.MaxValue;
        long state = (seed * 7919) + 1;
        double[] values = new double[245];
        for (int t = 0; t < values.Length; t++)
        {
            state = state * 48271 % Modulus;
            values[t] = ((double)state / Modulus) - 0.5 + (t > 5 ? slope * values[t - 1] : 0);
        }
        return values[5..];
    }
}
