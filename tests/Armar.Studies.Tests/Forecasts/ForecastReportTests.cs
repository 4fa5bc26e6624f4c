using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Forecasts;

public class ForecastReportTests
{
    private static readonly ForecastOptions Quick = new()
    {
        Targets = ["CPIAUCSL"],
        Methods = ["ar"],
        ErrorWindow = 60,
    };

    [Fact]
    public void A_price_index_is_quoted_by_its_inflation_and_a_rate_by_its_level()
    {
        ForecastResult result = Forecast.Run(Samples.Example, Quick with { Targets = ["CPIAUCSL", "UNRATE"] });

        FutureRow prices = result.Forecasts[11];
        (double lower, double upper) = prices.YearOnYearInterval.Value;
        Assert.StartsWith(
            $"CPIAUCSL is forecast to grow by {prices.YearOnYear:F1}% in the year to 2020-12 "
                + $"(90% interval: {lower:F1}% to {upper:F1}%), against 2.3% in the year to 2019-12.",
            result.Conclusion[0],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            $"UNRATE is forecast at {result.Forecasts[23].Level:F3} for 2020-12",
            result.Conclusion[1],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Many_targets_are_summed_up_in_one_paragraph()
    {
        ForecastOptions options = Quick with
        {
            Targets = ["CPIAUCSL", "UNRATE", "INDPRO", "GS10"],
            Methods = ["ses"],
            Horizons = [3],
        };

        ForecastResult result = Forecast.Run(Samples.Example, options);

        double mean = Math.Exp(result.Forecasts.Average(row => Math.Log(row.PastRelativeRmsfe.Value)));
        Assert.Contains($"was {mean:F2} times", result.Conclusion[0], StringComparison.Ordinal);
        Assert.Equal(["All 4 targets were forecast."], result.Conclusion.Skip(1));
    }

    [Theory]
    [InlineData(2, TargetForm.Point)]
    [InlineData(5, TargetForm.Average)]
    [InlineData(5, TargetForm.Point)]
    [InlineData(6, TargetForm.Average)]
    [InlineData(7, TargetForm.Average)]
    public void The_levels_interval_never_narrows_although_the_series_reverts(int code, TargetForm form)
    {
        double[] levels = Array.ConvertAll(new Draws(1).Noise(200), noise => 100 + noise);
        ForecastOptions options = Quick with
        {
            Targets = ["Y"],
            Window = 60,
            TargetForm = form,
            Transforms = new Dictionary<string, int> { ["Y"] = code },
        };

        AssertNeverNarrows(Forecast.Run(Samples.Monthly(levels), options).Forecasts, inLogs: code is 5 or 6);
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_euro_areas_fan_has_forgotten_the_pandemic()
    {
        Panel panel = Panel.Read(
            Repository.Shared("data/ea-md-qd_EAdata_2025.xlsx"),
            new ReadOptions { Frequency = Frequency.Quarterly }
        );

        IReadOnlyList<FutureRow> rows = Forecast
            .Run(panel, new() { Targets = ["GDP_EA"], AutoTransform = true })
            .Forecasts;

        // Next quarter's growth, in percent a year.
        Assert.InRange(rows[0].Upper.Value - rows[0].Lower.Value, 1, 8);
        AssertNeverNarrows(rows, inLogs: true);
    }

    [Fact]
    public void A_forest_reports_its_importances_at_the_latest_origin()
    {
        double[] leader = new Draws(1).Noise(81);
        Panel panel = Samples.Monthly(leader[..^1], new Draws(2).Noise(80), leader[1..]);
        ForecastOptions options = Quick with { Targets = ["Y"], Horizons = [1], ErrorWindow = 1, YLags = 1 };

        ForecastResult result = Forecast.Run(panel, options with { Methods = ["forest(trees=20,inputs=series)"] });

        Assert.Equal("X2", result.Table("importances.csv").First().Text("predictor"));
        Assert.DoesNotContain("importances.csv", Forecast.Run(panel, options).TableNames);
    }

    private static void AssertNeverNarrows(IReadOnlyList<FutureRow> rows, bool inLogs)
    {
        double[] widths =
        [
            .. rows.Select(row => row.LevelInterval.Value)
                .Select(bounds => inLogs ? Math.Log(bounds.Upper / bounds.Lower) : bounds.Upper - bounds.Lower),
        ];
        Assert.All(widths.Zip(widths[1..]), pair => Assert.InRange(pair.Second / pair.First, 1 - 1e-9, 100));
    }
}
