using Armar.Numerics.Algebra;
using Armar.Studies.Panels;

namespace Armar.Studies.Methods;

/// <summary>Which forecast a problem asks for.</summary>
/// <param name="Target">The series' name.</param>
/// <param name="Dates">The panel's dates.</param>
/// <param name="Origin">The origin's row among them.</param>
/// <param name="RandomKey">The same wherever and whenever this forecast is made, and different for any other.</param>
internal sealed record ProblemLabel(string Target, Timeline Dates, int Origin, string RandomKey);

/// <summary>
/// All that a method may know at an origin. Rows are the window's periods, from zero; the last is the origin.
/// Not thread-safe.
/// </summary>
internal sealed class ForecastProblem
{
    private readonly Dictionary<Forecaster, MethodForecast> _solved = [];
    private Matrix? _lags;

    /// <summary>x, for every row.</summary>
    public required PredictorWindow Predictors { get; init; }

    /// <summary>One object for every target of an origin, whichever targets the study has.</summary>
    public KnownPanel Panel
    {
        get => field ??= new KnownPanel(() => Predictors);
        init;
    }

    /// <summary>
    /// The target's column in the panel; null if it has none. The others are the predictors, in order.
    /// </summary>
    public int? TargetColumn { get; init; }

    /// <summary>y, whose lags are regressors, for every row.</summary>
    public required double[] Target { get; init; }

    /// <summary>Y, what was to be forecast at each row. It stops <see cref="Steps"/> short of the origin.</summary>
    public required double[] Outcomes { get; init; }

    /// <summary>The first row that methods train on, late enough for all their lags.</summary>
    public required int FirstRow { get; init; }

    public required TargetRate Rate { get; init; }

    public required ProblemLabel Label { get; init; }

    /// <summary>The longer history of a backtest or a forecast, and otherwise the window itself.</summary>
    public JointProblem Joint
    {
        get => field ??= JointProblem.Of(this);
        set;
    }

    /// <summary>Gives the months behind a nowcast's predictors; null if there are none to fill.</summary>
    public Func<RaggedEdge?> Edge { get; set; } = () => null;

    /// <summary>The horizon, plus the target's publication lag.</summary>
    public int Steps => Target.Length - Outcomes.Length;

    public int TrainingRows => Outcomes.Length - FirstRow;

    public ReadOnlySpan<double> Response => Outcomes.AsSpan(FirstRow);

    /// <summary>A forecast, remembered so that methods which build on others cost nothing twice.</summary>
    public MethodForecast Solve(Forecaster forecaster)
    {
        if (_solved.TryGetValue(forecaster, out MethodForecast? forecast))
            return forecast;
        Cancellation.Check();
        return _solved[forecaster] = Panel.Fitted(forecaster).Forecast(this);
    }

    /// <summary>Remembers a forecast that was made along with others.</summary>
    public void Remember(Forecaster forecaster, MethodForecast forecast) => _solved[forecaster] = forecast;

    /// <summary>Fits on the training rows of these regressors, and forecasts from their last row.</summary>
    public MethodForecast LeastSquares(Matrix regressors)
    {
        var regression = new NestedRegression(regressors.SliceRows(0, TrainingRows), Response);
        return new MethodForecast(regression.Predict(regressors.Row(regressors.Rows - 1)));
    }

    /// <summary>
    /// y and its lags, the latest first, in the rows from <see cref="FirstRow"/> on. Not to be written to.
    /// </summary>
    public Matrix TargetLags(int count)
    {
        if (_lags?.Columns >= count)
            return _lags.Value.SliceColumns(0, count);
        var lags = Matrix.Uncleared(Target.Length - FirstRow, count);
        for (int lag = 0; lag < count; lag++)
            lags.SetColumn(lag, Target.AsSpan(FirstRow - lag));
        _lags = lags;
        return lags;
    }

    /// <summary>Series of the window at some lag, in the rows from <see cref="FirstRow"/> on.</summary>
    public Matrix Lagged(Matrix series, int lag) => series.SliceRows(FirstRow - lag, Target.Length - FirstRow);
}
