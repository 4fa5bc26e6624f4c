using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Studies.Methods.External.Processes;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.External;

/// <summary>The columns that a method is given: the predictors in some forms, and the target's latest values.</summary>
internal sealed record Regressors(Inputs Inputs, int TargetLags);

/// <summary>
/// The regressors and the target of one window, as a process is given them. They serve every horizon.
/// </summary>
internal sealed class SentWindow
{
    private const int NoPredictor = -1;

    private readonly ForecastProblem _problem;
    private readonly Regressors _regressors;
    private readonly InputColumns _inputs;

    /// <summary>Each column's name, and its predictor if it has one.</summary>
    private readonly OrderedDictionary<string, int> _columns = [];

    public SentWindow(ForecastProblem problem, Regressors regressors)
    {
        _problem = problem;
        _regressors = regressors;
        _inputs = regressors.Inputs.Of(problem);
        int[] predictors =
        [
            .. _inputs.Sources().Select(source => source.Block.IsByPredictor ? source.Column : NoPredictor),
        ];
        foreach ((int column, string name) in _inputs.Names(problem, regressors.TargetLags).Index())
            _columns.Add(name, column < predictors.Length ? predictors[column] : NoPredictor);
    }

    /// <summary>How many numbers are sent.</summary>
    public int Size => _problem.Target.Length + ((_problem.Target.Length - _problem.FirstRow) * _columns.Count);

    public bool Serves(ForecastProblem problem, Regressors regressors) =>
        problem.Predictors == _problem.Predictors
        && problem.Target == _problem.Target
        && problem.FirstRow == _problem.FirstRow
        && regressors == _regressors;

    public bool HasColumn(string name) => _columns.ContainsKey(name);

    /// <summary>The predictors behind some columns. Factors and the target's lags have none.</summary>
    public int[] Predictors(IEnumerable<string> columns) =>
        [.. columns.Select(name => _columns[name]).Where(predictor => predictor != NoPredictor).Distinct().Order()];

    /// <summary>The columns that are made of one predictor each.</summary>
    public IEnumerable<(string Name, InputBlock Block, int Predictor)> PredictorColumns() =>
        _columns
            .Keys.Zip(_inputs.Sources(), (name, source) => (name, source.Block, source.Column))
            .Where(column => column.Block.IsByPredictor);

    /// <param name="slot">The window's number in the process.</param>
    /// <param name="numbers">Room for <see cref="Size"/> of them, which the request then refers to.</param>
    public Request Request(int slot, double[] numbers)
    {
        int periods = _problem.Target.Length;
        int rows = periods - _problem.FirstRow;
        _problem.Target.CopyTo(numbers, 0);

        var regressors = new Matrix(numbers, periods, rows, _columns.Count, _columns.Count);
        Matrix.CopyBeside([.. _inputs.Matrices, _problem.TargetLags(_regressors.TargetLags)], regressors);

        var header = new JsonObject
        {
            ["type"] = "window",
            ["window"] = slot,
            ["target"] = _problem.Label.Target,
            ["periods"] = periods,
            ["rows"] = rows,
            ["season"] = _problem.Rate.Season,
            ["columns"] = Library.ToJson(_columns.Keys),
            ["dates"] = Dates(_problem.Label, periods),
        };
        return new Request(header, numbers.AsMemory(0, Size));
    }

    /// <summary>When each period begins, or else its number.</summary>
    private static JsonArray Dates(ProblemLabel label, int periods)
    {
        IEnumerable<int> rows = Enumerable.Range(label.Origin - periods + 1, periods);
        if (label.Dates.Frequency == Frequency.Undated)
            return [.. rows.Select(row => (JsonNode)(row + 1))];
        string pattern = label.Dates.Frequency == Frequency.Hourly ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd";
        return
        [
            .. rows.Select(row => (JsonNode)label.Dates.Start(row).ToString(pattern, CultureInfo.InvariantCulture)),
        ];
    }
}
