using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;
using static Armar.Studies.Tests.Forecasts.MadeForecasts;

namespace Armar.Studies.Tests.Forecasts;

public class ScenarioOutputTests
{
    /// <summary>Both end at 100, in 2009-12.</summary>
    private static readonly Panel Data = Samples
        .Monthly(Walk(new Draws(1).Noise(120)), Walk(new Draws(2).Noise(120)))
        .Changed((_, row, level) => row == 119 ? 100 : level);

    [Fact]
    public void Every_table_has_the_baseline_and_then_the_scenario()
    {
        ForecastResult result = Under();

        Assert.All(["forecasts.csv", "quantiles.csv", "probabilities.csv", "paths.parquet"], name =>
        {
            Assert.Equal("scenario", result.Table(name).First().Columns[^1]);
            Assert.Equal(["baseline", "assumed"], result.Table(name).Select(row => row.Text("scenario")).Distinct());
        });
        FutureRow free = result.Forecasts.Last(row => row is { Scenario: "assumed", Target: "Y" });
        Assert.Equal((103, (102.1, 103.9)), (free.Level, free.LevelInterval));
        Assert.Equal(1, result.Table("probabilities.csv").Last().Number("probability"));
        Assert.Empty(result.Warned("no-scenario"));
    }

    [Fact]
    public void An_assumption_is_met_although_it_lies_beyond_an_inferred_limit()
    {
        FutureRow held = Under().Forecasts[^1];

        Assert.Equal((-2, (-2, -2)), (held.Level, held.LevelInterval));
    }

    [Fact]
    public void The_answer_and_the_report_compare_them_and_claim_no_effect()
    {
        using var folder = new ScratchFolder();
        ForecastResult result = Under();

        result.WriteReport(folder.Root);

        Assert.All(
            ["Y is forecast at 103.0 for 2010-03, against 100.0", "102 below", "2.5% of the", "no causal effect"],
            words => Assert.Contains(words, result.Conclusion[0], StringComparison.Ordinal)
        );
        Assert.Contains(
            "| difference |  |  | +3.0 |",
            File.ReadAllText(folder["tables/outlook.md"]),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "| +3.0 |",
            File.ReadAllText(folder["tables/scenarios-y-by-bvar.md"]),
            StringComparison.Ordinal
        );
        Assert.True(File.Exists(folder["charts/fan-y-by-bvar-under-the-assumptions-level.svg"]));
    }

    [Fact]
    public void A_difference_that_fades_is_quoted_at_its_peak()
    {
        Assert.Contains("peaks at +20 in 2010-01", Under(first: 120).Conclusion[0], StringComparison.Ordinal);
        Assert.DoesNotContain("peaks", Under().Conclusion[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_scenario_that_failed_or_was_not_tried_is_named()
    {
        ForecastResult result = Under("bvar,ar", failure: "the data is too short");

        Assert.All(result.Forecasts, row => Assert.Equal("baseline", row.Scenario));
        Warning[] warnings = result.Warned("no-scenario");
        Assert.Equal(
            [
                ["Y", "X1"],
                ["Y", "X1"],
            ],
            warnings.Select(warning => warning.Subjects)
        );
        warnings[0].Saying("the data is too short");
    }

    /// <summary>With X1 held at -2, Y is put between 102 and 104. Its baseline stays at 100.</summary>
    private static ForecastResult Under(string methods = "bvar", string failure = "", double first = 103)
    {
        var settings = new JsonObject
        {
            ["target"] = "Y,X1",
            ["methods"] = methods,
            ["horizons"] = "1-3",
            ["window"] = 48,
            ["assume"] = "X1=+-102",
            ["quantiles"] = 0.5,
            ["probability"] = "Y>=102",
            ["paths"] = 2,
        };
        return Fold(Data, settings, made =>
        {
            foreach (StoredForecast baseline in made.Forecasts)
                baseline.Value = 100;
            foreach (StoredForecast forecast in made.UnderScenarios)
            {
                bool isHeld = forecast.Target == 1;
                double free = forecast.Horizon == 1 ? first : 103;
                (forecast.Value, forecast.Failure) = (isHeld ? -2 : free, failure);
                forecast.Draws.Clear();
                forecast.Draws.AddRange(isHeld ? [-2, -2] : [102, 104]);
                forecast.Departures.Clear();
                forecast.Departures.Add(
                    new StoredDeparture
                    {
                        Series = 1,
                        Mean = -102,
                        Baseline = 100,
                        Share = 0.025,
                    }
                );
            }
        });
    }
}
