using Armar.Numerics.Algebra;

namespace Armar.Numerics.Bvar;

/// <summary>
/// How far a fitted VAR's paths without shocks move if it is fed other rates for the periods that it was fitted on. The
/// coefficients stay as they are, so the move is a sum over the series that changed. Not thread-safe.
/// </summary>
internal sealed class RateShifts
{
    private readonly Func<StandardRates, Change?> _changeOf;
    private readonly Dictionary<SeriesPaths, List<double[]>> _shifts = [];

    /// <summary>The regressors' changes, with the latest period in the first row.</summary>
    private readonly Matrix _ofRegressors;

    private RateShifts(BayesianVar model, Func<StandardRates, Change?> changeOf)
    {
        _changeOf = changeOf;
        _ofRegressors = new Matrix(model.Options.Lags, model.Regressors.Length);
        foreach (VarEquation equation in model.Regressors)
        {
            double[]? changes = changeOf(equation.Series)?.Regressor;
            for (int back = 1; changes is not null && back <= model.Options.Lags; back++)
                _ofRegressors[back - 1, equation.Column] = changes[^back];
        }
    }

    /// <summary>From the data to other rates.</summary>
    /// <param name="model">The VAR, whose regressors are its series.</param>
    /// <param name="others">The other rates of each series that has some.</param>
    public static RateShifts To(BayesianVar model, IEnumerable<(StandardRates Series, double[] Rates)> others)
    {
        Dictionary<StandardRates, Change> changes = [];
        foreach ((StandardRates series, double[] rates) in others)
        {
            (double[] regressor, double latest) = series.Apply(rates);
            Kernels.AddScaled(regressor, -1, series.Regressor);
            changes[series] = new Change(regressor, latest - series.Latest);
        }
        return new RateShifts(model, changes.GetValueOrDefault);
    }

    /// <summary>
    /// From every series at its mean to the data, which gives each series' contribution to a forecast.
    /// </summary>
    public static RateShifts FromMeans(BayesianVar model) =>
        new(model, series => new Change(series.Regressor, series.Latest));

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
        if (_changeOf(series.Equation.Series) is { } own)
            shifts[column < 0 ? _ofRegressors.Columns : column] = series.Scale * own.Latest;
        return shifts;
    }

    private double[] Next(SeriesPaths series, int step, double[] before)
    {
        VarEquation equation = series.Equation;
        double[]? own = _changeOf(equation.Series)?.Regressor;
        double[] shifts = new double[before.Length];
        foreach ((ImpulseResponses.Response response, int lag, int back) in series.Responses.Reaching(step))
        {
            Span<double> byRegressor = shifts.AsSpan(..^1);
            Kernels.AddProducts(byRegressor, series.Scale, response.Lags.Row(lag - 1), _ofRegressors.Row(back - 1));
            shifts[^1] += series.Scale * response.ToOwn * equation.OwnLags[lag - 1] * (own?[^back] ?? 0);
        }
        Kernels.AddScaled(shifts, equation.Series.Persistence, before);
        return shifts;
    }

    /// <summary>That of a series' regressor in each period, and of its last standardised rate.</summary>
    private sealed record Change(double[] Regressor, double Latest);
}
