using Armar.Numerics.Algebra;

namespace Armar.Numerics.Methods;

/// <summary>All that a method may know at an origin. Rows are the window's periods, from zero; the last is the origin.</summary>
/// <param name="Predictors">x, for every row.</param>
/// <param name="Target">y, whose lags are regressors, for every row.</param>
/// <param name="Outcomes">Y, what was to be forecast at each row. It stops a horizon short of the origin.</param>
/// <param name="FirstRow">The first row that methods train on, late enough for all their lags.</param>
/// <param name="NoChange">The forecast that the target stays as it is.</param>
internal sealed record ForecastProblem(
    PredictorWindow Predictors,
    double[] Target,
    double[] Outcomes,
    int FirstRow,
    double NoChange
)
{
    private readonly List<(Method Method, MethodOptions Options, Forecast Forecast)> _solved = [];

    public int TrainingRows => Outcomes.Length - FirstRow;

    public ReadOnlySpan<double> Response => Outcomes.AsSpan(FirstRow);

    /// <summary>A method's forecast, remembered so that methods which build on others cost nothing twice.</summary>
    public Forecast Solve(Method method, MethodOptions options)
    {
        foreach ((Method Method, MethodOptions Options, Forecast Forecast) solved in _solved)
        {
            if (ReferenceEquals(solved.Method, method) && solved.Options == options)
                return solved.Forecast;
        }

        Forecast forecast = method.Forecast(this, options);
        _solved.Add((method, options, forecast));
        return forecast;
    }

    /// <summary>Fits on the training rows of these regressors, and forecasts from their last row.</summary>
    public Forecast LeastSquares(Matrix regressors) =>
        new(
            new NestedRegression(regressors.SliceRows(0, TrainingRows), Response).Predict(
                regressors.Row(regressors.Rows - 1)
            )
        );

    /// <summary>y and its lags, the latest first, in the rows from <see cref="FirstRow"/> on.</summary>
    public Matrix TargetLags(int count)
    {
        var lags = new Matrix(Target.Length - FirstRow, count);
        for (int lag = 0; lag < count; lag++)
            lags.SetColumn(lag, Target.AsSpan(FirstRow - lag));
        return lags;
    }

    /// <summary>Series of the window at some lag, in the rows from <see cref="FirstRow"/> on.</summary>
    public Matrix Lagged(Matrix series, int lag) => series.SliceRows(FirstRow - lag, Target.Length - FirstRow);
}
