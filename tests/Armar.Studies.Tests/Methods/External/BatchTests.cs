using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Methods.External;

[Trait("Category", "Slow")]
public class BatchTests : ScriptTests
{
    private const int Horizons = 3;
    private const int Periods = 100;

    [PythonAndRFact]
    public void Several_batches_give_the_forecasts_that_come_one_at_a_time()
    {
        string python = Script(
            "m.py",
            """
            import random
            def forecast(X, y, x_new, series, horizon):
                value = X.to_numpy().sum() + y.sum() + x_new.iloc[0, 0] + series.sum() + horizon + random.random()
                X.iloc[:], y.iloc[:], x_new.iloc[:], series.iloc[:] = 0, 0, 0, 0
                assert series.index.freq == "MS" and X.columns.name is None
                series.index.freq, X.columns.name = None, "changed"
                return value
            """
        );
        string r = Script(
            "m.R",
            """
            forecast <- function(X, y, x_new, series, horizon) {
              closeAllConnections()
              sum(X, y, x_new, series, horizon, runif(1))
            }
            """
        );
        ForecastProblem[] problems = Problems(series: 90);

        foreach (string spec in new[] { python, r })
        {
            using var method = new Loaded(spec);
            double[] together = [.. method.Fitted.ForecastAll(problems).Select(forecast => forecast.Value)];

            Assert.Equal(problems.Length, together.Where(double.IsFinite).Distinct().Count());
            Assert.Equal(problems.Select(problem => method.Fitted.Forecast(problem).Value), together);
        }
    }

    [PythonAndRFact]
    public void An_error_a_crash_and_a_fit_past_its_time_limit_fail_alone()
    {
        string python = Script(
            "m.py",
            """
            import os, time
            def forecast(X, y, x_new, horizon):
                if horizon == 2 and y.name == "s0": raise ValueError("no")
                if horizon == 2 and y.name == "s1": os._exit(3)
                time.sleep(60 if horizon == 2 and y.name == "s2" else 0.3 * (y.name > "s2"))
                return horizon
            """
        );
        string r = Script(
            "m.R",
            """
            forecast <- function(X, y, x_new, horizon) {
              name <- attr(X, "target")
              if (horizon == 2 && name == "s0") stop("no")
              if (horizon == 2 && name == "s1") quit(status = 3)
              Sys.sleep(if (horizon == 2 && name == "s2") 60 else 0.3 * (name > "s2"))
              horizon
            }
            """
        );

        Parallel.ForEach(new[] { python, r }, spec =>
        {
            // The last six fits together take longer than one may.
            using var method = new Loaded($"{spec}(time-limit=1.5)");
            MethodForecast[] forecasts = method.Fitted.ForecastAll(Problems(series: 5));

            const double Failed = double.NaN;
            Assert.Equal(
                [1, Failed, 3, 1, Failed, 3, 1, Failed, 3, 1, 2, 3, 1, 2, 3],
                forecasts.Select(forecast => forecast.Value)
            );
            AssertHas("the method raised", forecasts[1].Failure!);
            AssertHas("the method's process ended", forecasts[4].Failure!);
            AssertHas("the method passed its time-limit", forecasts[7].Failure!);
        });
    }

    /// <summary>Every other series has a predictor.</summary>
    private static ForecastProblem[] Problems(int series)
    {
        var dates = Timeline.Regular(Frequency.Monthly, new DateTime(2000, 1, 1), Periods);
        var problems = new List<ForecastProblem>();
        for (int number = 0; number < series; number++)
        {
            double[] target = [.. Enumerable.Range(number, Periods).Select(value => Math.Sqrt(value))];
            int columns = number % 2;
            var predictors = new PredictorWindow(
                new Matrix(target, 0, Periods, columns, columns),
                [.. Enumerable.Repeat("x", columns)]
            );
            problems.AddRange(
                Enumerable
                    .Range(1, Horizons)
                    .Select(horizon => new ForecastProblem
                    {
                        Predictors = predictors,
                        Target = target,
                        Outcomes = target[horizon..],
                        FirstRow = 2,
                        Rate = new TargetRate(target, Differences: 0, horizon),
                        Label = new ProblemLabel($"s{number}", dates, Periods - 1, $"{number}|{horizon}"),
                    })
            );
        }
        return [.. problems];
    }

    /// <summary>A user's method, as a study loads it.</summary>
    private sealed class Loaded(string spec) : IDisposable
    {
        private readonly BacktestDesign _design = new(
            new SettingTable(
                new JsonObject
                {
                    ["target"] = "Y",
                    ["window"] = 40,
                    ["y-lags"] = 3,
                    ["methods"] = new JsonArray($"own={spec}"),
                }
            )
            {
                SourceOf = _ => SettingSource.Typed,
            },
            Panel
        );

        public IFittedMethod Fitted =>
            _design
                .Methods.Single(method => method.Name == "own")
                .Forecaster.Fit(new KnownPanel(() => throw new InvalidOperationException()));

        public void Dispose() => _design.Code!.Stop();
    }
}
