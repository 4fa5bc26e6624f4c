using Armar.Numerics.Algebra;
using Armar.Numerics.Bvar;

namespace Armar.Studies.Methods.Joint;

/// <summary>
/// Which series move a VAR's forecasts most. A series' contribution is how far its latest values put the forecast from
/// where it would be with that series at its mean. Not thread-safe.
/// </summary>
internal sealed class VarImportances
{
    /// <summary>Every series has some part, and keeping them all would multiply the size of a journal.</summary>
    public const int MostKept = 10;

    private readonly RateShifts _shifts;

    /// <summary>The series that each regressor is.</summary>
    private readonly int[] _series;

    public VarImportances(FittedVar fit)
    {
        _shifts = RateShifts.FromMeans(fit.Model);
        _series = new int[fit.Model.Regressors.Length];
        Array.Fill(_series, MethodForecast.Factors);
        foreach (int series in fit.RegressesOnSeries ? fit.History.Series.Except(fit.History.OtherKnown) : [])
        {
            if (fit.History[series] is { } history)
                _series[fit.Model.EquationOf(history.Rates).Column] = series;
        }
    }

    /// <summary>The largest contributions to a target's level at a step, as shares of the sum of their sizes.</summary>
    public (int Predictor, double Share)[] Of(LevelPaths target, int step)
    {
        double[] contributions = new double[_series.Length + 1];
        for (int passed = target.FirstStep(step); passed <= step; passed++)
            Kernels.AddScaled(contributions, 1, _shifts.Of(target.Rates, passed));

        int column = target.Rates.Equation.Column;
        int own = column < 0 ? _series.Length : column;
        IEnumerable<int> others = Enumerable.Range(0, _series.Length).Where(j => j != own);
        IEnumerable<(int Predictor, double Size)> sizes =
            _series[0] == MethodForecast.Factors
                ? [(MethodForecast.Factors, Math.Abs(others.Sum(j => contributions[j])))]
                : others.Select(j => (_series[j], Math.Abs(contributions[j])));
        (int Predictor, double Size)[] largest =
        [
            .. sizes
                .Append((Predictor: MethodForecast.TargetLags, Size: Math.Abs(contributions[own])))
                .Where(one => one.Size > 0)
                .OrderByDescending(one => one.Size)
                .Take(MostKept),
        ];
        double total = largest.Sum(one => one.Size);
        return Array.ConvertAll(largest, one => (one.Predictor, one.Size / total));
    }
}
