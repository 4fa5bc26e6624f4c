using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Tests.Methods.External;

namespace Armar.Studies.Tests.Simulations;

/// <summary>Simulations with a generator and estimators of the user's own, in Python and in R.</summary>
[Trait("Category", "Slow")]
public class GeneratorTests : ScriptTests
{
    private const string Python = """
        import collections, os, time, warnings
        import numpy as np

        def generate(rng, t):
            shocks = rng.standard_normal((3, t + 1))
            ar = shocks[0].copy()
            ar[0] /= np.sqrt(0.75)
            for k in range(1, t + 1):
                ar[k] += 0.5 * ar[k - 1]
            return {"data": (ar, shocks[1].cumsum(), shocks[2].cumsum()), "truth": {"phi": 0.5}}

        def slope(y, x):
            x, y = x - x.mean(), y - y.mean()
            b = x @ y / (x @ x)
            return b, b / np.sqrt(((y - b * x) ** 2).sum() / (len(y) - 2) / (x @ x))

        def textbook(data):
            ar, walk, other = data
            spurious = abs(slope(walk[1:], other[1:])[1]) > 1.96
            return {"phi": slope(ar[1:], ar[:-1])[0], "tau": slope(np.diff(walk), walk[:-1])[1], "spurious": spurious}

        def uniform(rng):
            return {"data": rng.random(1), "truth": {"mu": 0.5}}

        def interval(data):
            u = data[0]
            data[0] = -1
            return {"mu": {"estimate": u, "se": u, "lower": u - 0.3, "upper": u + 0.4, "p_value": u}}

        def noisy(data):
            return data[0] + np.random.random()

        def faulty(data):
            u = data[0]
            if u < 0.03: os._exit(3)
            if u < 0.2: raise ValueError("too small")
            if u > 0.7: warnings.warn("large")
            return u

        def stuck(data):
            if data[0] < 0.03: time.sleep(100)
            return data[0]

        def frame(rng):
            x = rng.standard_normal((2, 61))
            y = 2 * np.roll(x[1], 1) + 1e-3 * rng.standard_normal(61)
            x[:, -1] = np.nan
            return {"data": {"idle": x[0], "y": y, "signal": x[1]}, "truth": {"signal": 2}}

        def limits(rng, df, law):
            return {"data": [df == np.inf, df == -np.inf, law == "log-normal"]}

        def code(data):
            return data[0] + 2 * data[1] + 4 * data[2]

        def endless(data):
            return {"estimate": 1, "lower": None, "upper": 2}

        def fields(data):
            return collections.namedtuple("Fit", "estimate se pvalue")(1, 2, 0.01)
        """;

    private const string R = """
        generate <- function(t) {
          shocks <- rnorm(t + 1) / c(sqrt(0.75), rep(1, t))
          ar <- as.double(filter(shocks, 0.5, "recursive"))
          list(data = list(ar, cumsum(rnorm(t + 1)), cumsum(rnorm(t + 1))), truth = c(phi = 0.5))
        }
        slope <- function(y, x) {
          x <- x - mean(x)
          y <- y - mean(y)
          b <- sum(x * y) / sum(x^2)
          c(b = b, t = b / sqrt(sum((y - b * x)^2) / (length(y) - 2) / sum(x^2)))
        }
        textbook <- function(data) {
          walk <- data[[2]]
          n <- length(walk)
          spurious <- abs(slope(walk[-1], data[[3]][-1])[2]) > 1.96
          list(phi = slope(data[[1]][-1], data[[1]][-n])[1], tau = slope(diff(walk), walk[-n])[2], spurious = spurious)
        }
        uniform <- function() list(data = runif(1), truth = list(mu = 0.5))
        interval <- function(u) list(mu = c(estimate = u, se = u, lower = u - 0.3, upper = u + 0.4, p_value = u))
        noisy <- function(u) u + runif(1)
        faulty <- function(u) {
          if (u < 0.03) quit(status = 3)
          if (u < 0.2) stop("too small")
          if (u > 0.7) warning("large")
          u
        }
        stuck <- function(u) {
          if (u < 0.03) Sys.sleep(100)
          u
        }
        frame <- function() {
          signal <- rnorm(60)
          y <- 2 * c(0, signal) + 1e-3 * rnorm(61)
          list(data = data.frame(idle = c(rnorm(60), NA), y, signal = c(signal, NA)), truth = c(signal = 2))
        }
        limits <- function(df, law) c(identical(df, Inf), identical(df, -Inf), law == "log-normal")
        code <- function(data) sum(data * c(1, 2, 4))
        endless <- function(u) list(estimate = 1, lower = NULL, upper = 2)
        fields <- function(u) list(estimate = 1, se = 2, p.value = 0.01)
        shared <- function() list(data = list(inner = list2env(list(x = 1))))
        raise <- function(data) data$inner$x <- data$inner$x + 5
        read <- function(data) data$inner$x
        line <- function() list(data = data.frame(x = 1:4, y = 3 * (1:4)), truth = list(slope = 2))
        lone <- function(d) coef(lm(y ~ x, d))[2]
        joined <- function(d) c(estimate = lone(d), se = 0.5)
        nested <- function(d) list(slope = joined(d))
        one_row <- function(d) data.frame(estimate = lone(d), se = 0.5)
        in_matrix <- function(d) cbind(estimate = c(b = 1, slope = 3), se = c(9, 0.5))
        in_frame <- function(d) as.data.frame(in_matrix(d))
        twice <- function(d) c(slope = 1, slope = 2)
        """;

    private static readonly string[] Files = ["study.py", "study.R"];

    /// <summary>
    /// At 100 periods, Kendall's bias is −(1 + 3φ)/100, Fuller's table has −2.89, and two independent random walks seem
    /// related about 77% of the time.
    /// </summary>
    [PythonAndRFact]
    public void Three_textbook_results_come_out_within_Monte_Carlo_error()
    {
        foreach (string file in Files)
        {
            SimulationResult result = Simulation.Run(
                Study(file, "generate", 5000, "textbook") with
                {
                    Set = ["t=100"],
                }
            );

            AssertNear(-0.025, Row(result, "textbook", "phi", "bias"), mostError: 0.0015);
            AssertNear(-2.89, Row(result, "textbook", "tau", "q05"), mostError: 0.04);
            AssertNear(0.77, Row(result, "textbook", "spurious", "mean"), mostError: 0.007);
        }

        static void AssertNear(double expected, SummaryRow row, double mostError)
        {
            Assert.InRange(row.StandardError.Value, 0, mostError);
            Assert.Equal(expected, row.Value.Value, 3 * row.StandardError.Value);
        }
    }

    [PythonFact]
    public void The_summaries_follow_their_definitions()
    {
        const int N = 150;
        SimulationResult result = Simulation.Run(Study("study.py", "uniform", N, "interval"));
        double[] u = Estimates(result, "interval");
        double deviation = Math.Sqrt(Variance(u));
        double[] squares = [.. u.Select(value => value * value)];
        double[] losses = [.. u.Select(value => (value - 0.5) * (value - 0.5))];
        double covered = u.Count(value => value is >= 0.1 and <= 0.8) / (double)N;
        double rejected = u.Count(value => value <= 0.05) / (double)N;

        Assert.Equal(N, u.Distinct().Count());
        AssertIs("bias", u.Average() - 0.5, deviation / Math.Sqrt(N));
        AssertIs("empirical_se", deviation, deviation / Math.Sqrt(2 * (N - 1)));
        AssertIs("model_se", Math.Sqrt(squares.Average()), Math.Sqrt(Variance(squares) / (4 * squares.Sum())));
        AssertIs("rmse", Math.Sqrt(losses.Average()), Math.Sqrt(Variance(losses) / (4 * losses.Sum())));
        AssertIs("coverage", covered, Math.Sqrt(covered * (1 - covered) / N));
        AssertIs("rejection", rejected, Math.Sqrt(rejected * (1 - rejected) / N));
        AssertIs("width", 0.7, 0);

        void AssertIs(string metric, double value, double error)
        {
            Assert.Equal(value, Row(result, "interval", "mu", metric).Value.Value, 1e-12);
            Assert.Equal(error, Row(result, "interval", "mu", metric).StandardError.Value, 1e-12);
        }

        static double Variance(double[] x) => x.Sum(value => Math.Pow(value - x.Average(), 2)) / (x.Length - 1);
    }

    [PythonAndRFact]
    public void A_methods_numbers_depend_on_neither_the_others_nor_the_blocks_nor_the_workers()
    {
        foreach (string file in Files)
        {
            SimulationOptions alone = Study(file, "uniform", 30, "noisy");
            SimulationOptions among = Study(file, "uniform", 60, "interval", "noisy") with
            {
                Keys = new Dictionary<string, object>(alone.Keys) { ["block-size"] = 7 },
                Execution = new ExecutionOptions { Workers = 2 },
            };

            Assert.Equal(Estimates(Simulation.Run(alone), "noisy"), Estimates(Simulation.Run(among), "noisy")[..30]);
        }
    }

    [PythonAndRFact]
    public void An_error_a_crash_and_a_time_out_fail_one_method_in_one_replication()
    {
        foreach (string file in Files)
        {
            SimulationOptions options = Study(file, "uniform", 40, "interval", "faulty");
            string stuck = $"stuck={Function(file, "stuck")}(time-limit=1)";
            SimulationResult result = Simulation.Run(
                options with
                {
                    Methods = [.. options.Methods, stuck],
                    Keys = new Dictionary<string, object>(options.Keys) { ["block-size"] = 40 },
                }
            );
            double[] u = Estimates(result, "interval");

            Assert.Equal(40, u.Length);
            Assert.Contains(u, value => value < 0.03);
            Assert.Equal(u.Where(value => value >= 0.2), Estimates(result, "faulty"));
            Assert.Equal(u.Where(value => value >= 0.03), Estimates(result, "stuck"));
            Assert.Equal(u.Count(value => value < 0.2), Row(result, "faulty", "", "failed_fits").Value);
            Assert.Equal(u.Count(value => value > 0.7), Row(result, "faulty", "", "warned_fits").Value);
            string reasons = string.Concat(result.Table("failures.csv").Select(row => row.Text("reason")));
            AssertHas("the method's process ended with exit code 3", reasons);
            AssertHas("the method passed its time-limit of 1 s", reasons);
            AssertHas("too small", reasons);
        }
    }

    [PythonAndRFact]
    public void Armars_methods_forecast_a_frames_last_y_and_are_held_to_the_named_coefficients()
    {
        foreach (string file in Files)
        {
            SimulationResult result = Simulation.Run(Study(file, "frame", 10) with { Methods = ["lasso", "rw"] });

            Assert.InRange(Row(result, "lasso", "", "rmsfe").Value.Value, 0, 0.1);
            Assert.InRange(Row(result, "lasso", "", "coef_error").Value.Value, 0, 0.1);
            Assert.Equal(100, Row(result, "lasso", "", "tp_percent").Value);
            Assert.InRange(Row(result, "rw", "", "rmsfe").Value.Value, 1, 6);
        }
    }

    [PythonAndRFact]
    public void A_replays_script_gives_the_runs_estimate()
    {
        foreach ((string file, string program) in Files.Zip([Programs.Python, Programs.Rscript]))
        {
            SimulationOptions options = Study(file, "uniform", 5, "noisy");
            string folder = Folder[$"replay-{file}"];
            Simulation.Replay(options, 4, folder);

            string printed = Programs.Run(program, Path.Combine(folder, $"replication-4{Path.GetExtension(file)}"));
            double replayed = double.Parse(printed.Split(':')[1], System.Globalization.CultureInfo.InvariantCulture);
            Assert.Equal(Estimates(Simulation.Run(options), "noisy")[3], replayed, 1e-13);
        }
    }

    [PythonAndRFact]
    public void An_estimator_in_R_cannot_change_an_environment_in_anothers_data()
    {
        SimulationOptions options = Study("study.R", "shared", 2, "raise", "read");
        Simulation.Replay(options, 1, Folder["replay"]);

        Assert.Equal([1, 1], Estimates(Simulation.Run(options), "read"));
        string printed = Programs.Run(Programs.Rscript, Path.Combine(Folder["replay"], "replication-1.R"));
        Assert.Equal("1", printed.Split("read:")[1].Trim());
    }

    [PythonAndRFact]
    public void Ordinary_results_in_R_are_held_to_the_truth()
    {
        string[] withErrors = ["joined", "nested", "one_row", "in_matrix", "in_frame"];
        SimulationResult result = Simulation.Run(Study("study.R", "line", 2, [.. withErrors, "lone", "twice"]));

        Assert.All([.. withErrors, "lone"], name => Assert.Equal(1, Slope(name, "bias"), 1e-12));
        Assert.All(withErrors, name => Assert.Equal(0.5, Slope(name, "model_se")));
        AssertHas("more than one estimate of slope", result.Table("failures.csv").Single().Text("reason"));

        double Slope(string method, string metric) => Row(result, method, "slope", metric).Value.Value;
    }

    [PythonAndRFact]
    public void An_absent_number_warns_and_a_part_may_have_its_librarys_name()
    {
        foreach (string file in Files)
        {
            SimulationResult result = Simulation.Run(Study(file, "uniform", 2, "endless", "fields"));

            AssertHas("no finite lower of mu", result.Table("warnings.csv").Single().Text("reason"));
            Assert.Equal(2, Row(result, "fields", "mu", "model_se").Value);
            Assert.Equal(1, Row(result, "fields", "mu", "rejection").Value);
        }
    }

    [PythonAndRFact]
    public void A_grid_may_have_infinities_and_hyphens()
    {
        foreach (string file in Files)
        {
            string study = Folder.Write("grid.toml", "per-replication = true\n[grid]\ndf = [inf, -inf, 3]");
            SimulationOptions options = Study(file, "limits", 1, "code") with
            {
                Study = study,
                Set = ["law=log-normal"],
            };

            Assert.Equal([5, 6, 4], Estimates(Simulation.Run(options), "code"));
        }
    }

    [PythonFact]
    public void A_study_that_cannot_run_is_refused_before_any_work()
    {
        SimulationOptions options = Study("study.py", "uniform", 5, "noisy");

        AssertRefused("unexpected keyword argument 'phi'", options with { Set = ["phi=0.5"] });
        AssertRefused("in one language", options with { Methods = [Function("study.R", "noisy")] });
        AssertRefused("name at least one", options with { Methods = null });
        AssertRefused("the generator draws the data", options with { Study = "paper-correlation" });
        AssertRefused(
            "--allow-code",
            options with
            {
                Study = Folder.Write("code.toml", "generate = 'python:study.py:uniform'"),
                Keys = null,
            }
        );

        static void AssertRefused(string words, SimulationOptions wrong) =>
            AssertHas(words, Assert.Throws<InputException>(() => Simulation.Run(wrong)).Message);
    }

    private static SummaryRow Row(SimulationResult result, string method, string estimand, string metric) =>
        result.Summary.Single(row => (row.Method, row.Estimand, row.Metric) == (method, estimand, metric));

    private static double[] Estimates(SimulationResult result, string method) =>
        [
            .. result
                .Table("replications.csv")
                .Where(row => row.Text("method") == method)
                .Select(row => row.Number("estimate"))
                .OfType<double>(),
        ];

    private string Function(string file, string name) => Script(file, file == Files[0] ? Python : R, name);

    private SimulationOptions Study(string file, string generator, int replications, params string[] estimators) =>
        new()
        {
            Study = Folder.Write("own.toml", "per-replication = true"),
            Replications = replications,
            Methods = [.. estimators.Select(name => $"{name}={Function(file, name)}")],
            Keys = new Dictionary<string, object> { ["generate"] = Function(file, generator) },
            Execution = new ExecutionOptions { Workers = 1 },
        };
}
