using Armar.Numerics.Algebra;

namespace Armar.Numerics.Bvar;

/// <summary>
/// How far a fitted VAR's paths without shocks move if it is fed other rates for the periods that it was fitted on. The
/// coefficients stay as they are, so the move is a sum over the series that changed. Not thread-safe.
/// </summary>
internal sealed class RateShifts
{
    private readonly Dictionary<StandardRates, (double[] Regressor, double Latest)> _changes = [];
    private readonly Dictionary<SeriesPaths, List<double[]>> _shifts = [];

    /// <summary>The regressors' changes, with the latest period in the first row.</summary>
    private readonly Matrix _ofRegressors;

    /// <param name="model">The VAR, whose regressors are its series.</param>
    /// <param name="others">The other rates of each series that has some.</param>
    public RateShifts(BayesianVar model, IEnumerable<(VarEquation Equation, double[] Rates)> others)
    {
        int lags = model.Options.Lags;
        _ofRegressors = new Matrix(lags, model.Regressors.Length);
        foreach ((VarEquation equation, double[] rates) in others)
        {
            StandardRates series = equation.Series;
            (double[] regressor, double latest) = series.Apply(rates);
            double[] changes =
            [
                .. Enumerable.Range(1, lags).Select(back => regressor[^back] - series.Regressor[^back]),
            ];
            _changes[series] = (changes, latest - series.Latest);
            if (equation.Column >= 0)
                _ofRegressors.SetColumn(equation.Column, changes);
        }
    }

    /// <summary>
    /// The move of a series' rate at a step: the part of each regressor, and last its own part if it is none of them.
    /// </summary>
    public double[] Of(SeriesPaths series, int step)
    {
        if (!_shifts.TryGetValue(series, out List<double[]>? byStep))
            _shifts[series] = byStep = [AtStart(series)];
        while (byStep.Count <= step)
            byStep.Add(Next(series, byStep.Count, byStep[^1]));
        return byStep[step];
    }

    private double[] AtStart(SeriesPaths series)
    {
        double[] shifts = new double[_ofRegressors.Columns + 1];
        int column = series.Equation.Column;
        if (_changes.TryGetValue(series.Equation.Series, out (double[] Regressor, double Latest) own))
            shifts[column < 0 ? _ofRegressors.Columns : column] = series.Scale * own.Latest;
        return shifts;
    }

    private double[] Next(SeriesPaths series, int step, double[] before)
    {
        VarEquation equation = series.Equation;
        double[]? own = _changes.GetValueOrDefault(equation.Series).Regressor;
        double[] shifts = new double[before.Length];
        foreach ((ImpulseResponses.Response response, int lag, int back) in series.Responses.Reaching(step))
        {
            Span<double> byRegressor = shifts.AsSpan(..^1);
            Kernels.AddProducts(byRegressor, series.Scale, response.Lags.Row(lag - 1), _ofRegressors.Row(back - 1));
            shifts[^1] += series.Scale * response.ToOwn * equation.OwnLags[lag - 1] * (own?[back - 1] ?? 0);
        }
        Kernels.AddScaled(shifts, equation.Series.Persistence, before);
        return shifts;
    }
}
