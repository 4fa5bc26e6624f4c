using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>Makes every method's trial from what a user's generator drew.</summary>
internal sealed class GeneratedData(ISimulationCode simulation, SimulatedMethods methods, Experiment experiment)
{
    private const string Response = "y";

    private static readonly string[] ProcessSections = ["experiment", "predictors", "factor", "shocks", "errors"];

    public ISimulationCode Simulation => simulation;

    /// <summary>Whether some of Armar's methods run, for which the data has to leave the interpreter.</summary>
    public bool HasForecasts { get; } = !Array.TrueForAll(methods.All, GeneratedExperiment.IsEstimator);

    /// <summary>The study's generator in Python or R; null if it has none.</summary>
    /// <exception cref="InputException">It is no function, or the study has keys that do not go with it.</exception>
    public static CodeReference? Generator(SettingTable study, bool hasDelegate)
    {
        string? typed = study.Read(SimulationKeys.Generate);
        if (typed is null && !hasDelegate)
        {
            SettingKey? idle = Array.Find<SettingKey>([SimulationKeys.Level, SimulationKeys.BlockSize], key =>
                study.Has(key)
            );
            return idle is null
                ? null
                : throw study.Error(idle, "only a study with a generator of its own has a use for this. Leave it out.");
        }
        if (ProcessSections.Append(ProcessKeys.Coefficients).FirstOrDefault(study.Has) is { } section)
            throw study.Error(section, "the generator draws the data, so this has no part. Remove one of the two.");
        if (typed is null)
            return null;
        if (hasDelegate)
            throw study.Error(SimulationKeys.Generate, "the program has a generator too. Remove one of the two.");

        InputException malformed = study.Error(
            SimulationKeys.Generate,
            $"'{typed}' should be python:FILE.py:FUNCTION or r:FILE.R:FUNCTION."
        );
        try
        {
            return CodeReference.IsOne(typed) && CodeReference.Parse(typed) is { Name: not null } function
                ? function
                : throw malformed;
        }
        catch (FormatException)
        {
            throw malformed;
        }
    }

    public IEnumerable<StoredTrial[]> Run(JsonObject variables, string[] randomKeys) =>
        simulation
            .Run(variables, randomKeys, HasForecasts)
            .Zip(randomKeys, (drawn, key) => Recycler.Run(() => Trials(drawn, key)));

    private StoredTrial[] Trials(Drawn drawn, string randomKey)
    {
        if (drawn.Truth.Failure is { } failure)
            return Array.ConvertAll(methods.All, _ => new StoredTrial { Failure = failure });

        using var scratch = Scratch.Open();
        string? objection = HasForecasts ? Objection(drawn.Frame!) : null;
        Replication? data = HasForecasts && objection is null ? Pose(drawn, randomKey) : null;
        StoredTrial[] trials = Array.ConvertAll(methods.All, method =>
        {
            StoredTrial trial =
                GeneratedExperiment.IsEstimator(method) ? Estimates.Trial(drawn.Of(method.Name), drawn.Truth)
                : data is null ? new StoredTrial { Failure = objection }
                : Forecast(data, method);
            if (trial.Warning.Length == 0)
                trial.Warning = drawn.Truth.Warning ?? "";
            return trial;
        });
        WarnOfUnmatchedTruth(drawn, trials);
        return trials;
    }

    private void WarnOfUnmatchedTruth(Drawn drawn, StoredTrial[] trials)
    {
        // A method that failed might have matched it.
        if (Array.Exists(trials, trial => trial.Failure.Length > 0))
            return;
        IEnumerable<string> predictors = HasForecasts ? drawn.Frame!.Names.Where(name => name != Response) : [];
        IEnumerable<string> estimands = trials.SelectMany(trial => trial.Estimates).Select(one => one.Estimand);
        string warning = Estimates.Unmatched(drawn.Truth, [.. estimands.Union(predictors)]);
        foreach (StoredTrial trial in trials.Where(trial => trial.Warning.Length == 0))
            trial.Warning = warning;
    }

    private static int Rows(Returned frame) => frame.Numbers.Length / frame.Names.Length;

    private static double[] Column(Returned frame, int column, int rows) =>
        frame.Numbers.AsSpan(column * Rows(frame), rows).ToArray();

    private StoredTrial Forecast(Replication data, Method method)
    {
        int shortest = Experiment.FewestPeriods(methods.FirstRow);
        return method.Window > data.Sample.Response.Length || method.Window < shortest
            ? new StoredTrial { Failure = $"the window must be from {shortest} to the data's rows before the last" }
            : experiment.Run(data, method);
    }

    /// <summary>Why Armar's methods cannot use the data; null if they can.</summary>
    private string? Objection(Returned frame)
    {
        if (frame.Failure is { } failure)
            return $"the data is not a frame of numbers{FailureText.Detail(failure)}";
        if (!frame.Names.Contains(Response))
            return $"the data has no column named {Response}";
        if (frame.Names.Distinct().Count() < frame.Names.Length)
            return "two columns of the data have one name";
        int rows = Rows(frame);
        int fewest = Experiment.FewestPeriods(methods.FirstRow) + 1;
        if (rows < fewest)
            return $"the data has too few rows for the lags, which need {fewest}";

        // Nothing reads the last row's predictors.
        foreach ((int column, string name) in frame.Names.Index())
        {
            if (!Array.TrueForAll(Column(frame, column, name == Response ? rows : rows - 1), double.IsFinite))
                return $"the data's column {name} has a value that is missing or infinite";
        }

        return null;
    }

    /// <summary>If the truth names any predictor, those that it does not name have no effect.</summary>
    private Replication Pose(Drawn drawn, string randomKey)
    {
        Returned frame = drawn.Frame!;
        int periods = Rows(frame) - 1;
        int response = Array.IndexOf(frame.Names, Response);
        int[] columns = [.. Enumerable.Range(0, frame.Names.Length).Where(column => column != response)];
        var predictors = Matrix.FromColumns(Array.ConvertAll(columns, j => Column(frame, j, periods)), periods);
        double[] y = Column(frame, response, periods + 1);

        int[] places = Array.ConvertAll(columns, j => Array.IndexOf(drawn.Truth.Names, frame.Names[j]));
        double[]? coefficients = Array.Exists(places, place => place >= 0)
            ? Array.ConvertAll(places, place => place < 0 ? 0 : drawn.Truth.Numbers[place])
            : null;
        var sample = new Sample(predictors, Shocks: predictors, y[..^1], y[^1]);
        return new Replication(coefficients, sample, methods.FirstRow, methods.Samples, randomKey);
    }
}
