using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Numerics.Methods;
using Armar.Studies.Formats;
using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>Makes the forecasts of one origin. Data reaches the methods only through <see cref="SeriesWindow"/>, which ends there.</summary>
internal sealed class OriginForecaster(BacktestDesign design, int origin)
{
    private readonly SortedDictionary<int, OriginWindow> _windowsByFirstRow = [];

    public OriginResult Run(ReadOnlySpan<int> targets)
    {
        var result = new OriginResult { Origin = origin };
        foreach (int target in targets)
            AddForecasts(target, result);
        foreach (OriginWindow window in _windowsByFirstRow.Values)
            result.Windows.Add(Store(window));
        return result;
    }

    private void AddForecasts(int target, OriginResult result)
    {
        int[] horizons = Array.FindAll(design.Horizons, horizon => double.IsFinite(design.Actual(target, origin, horizon)));
        if (horizons.Length == 0 || CutTarget(design.Series[target]) is not { } own)
            return;
        int first = origin - own.Values.Length + 1;
        if (!_windowsByFirstRow.TryGetValue(first, out OriginWindow? window))
            _windowsByFirstRow[first] = window = new OriginWindow(design, first, origin);
        if (own.Filled > 0)
            window.Filled.Add(target);

        (PredictorWindow predictors, List<int> series) = window.For(target);
        TargetDefinition definition = design.Definition(target);
        double[] y = Array.ConvertAll(own.Values, value => definition.Scale * value);
        foreach (int horizon in horizons)
        {
            double[] outcomes = new double[y.Length - horizon];
            for (int t = 0; t < outcomes.Length; t++)
                outcomes[t] = definition.Outcome(own.Linear, t + definition.Transform.Reach, horizon);
            var problem = new ForecastProblem(predictors, y, outcomes, design.Options.FirstRow, definition.NoChange(y[^1]));
            for (int method = 0; method < design.Methods.Length; method++)
            {
                StoredForecast stored = Store(problem.Solve(design.Methods[method], design.Options), series);
                (stored.Target, stored.Horizon, stored.Method) = (target, horizon, method);
                result.Forecasts.Add(stored);
            }
        }
    }

    /// <summary>Null if the target is not observed at the origin, or has no full window.</summary>
    private SeriesWindow? CutTarget(CodedSeries target)
    {
        if (double.IsNaN(target.Linear[origin]))
            return null;
        int first = origin - design.Window + 1;
        if (design.Expanding)
        {
            // An expanding window reaches back to the target's start, or to its last long gap.
            int earliest = origin;
            for (int row = origin; row >= 0 && earliest - row - 1 <= design.MaxGap; row--)
                earliest = double.IsNaN(target.Linear[row]) ? earliest : row;
            first = Math.Min(first, Math.Max(design.FirstRow, earliest + target.Transform.Reach));
        }

        return SeriesWindow.Cut(target, first, origin, design.MaxGap);
    }

    private static StoredForecast Store(Forecast forecast, List<int> series)
    {
        if (forecast.Failure is { } failure)
            return new StoredForecast { Failure = failure };
        var selected = new SortedSet<int>();
        foreach (Term term in forecast.Terms)
            selected.Add(series[term.Predictor]);
        return new StoredForecast
        {
            Value = forecast.Value,
            Selected = { selected },
            ChoseLastPoint = forecast.Fit is { ChoseLastPoint: true },
            PathEndedEarly = forecast.Fit is { End: not PathEnd.Complete },
        };
    }

    private StoredWindow Store(OriginWindow window)
    {
        var stored = new StoredWindow { Length = window.All.Values.Rows, Incomplete = { window.Incomplete }, Constant = { window.Constant }, Filled = { window.Filled } };
        ArmaFit[] filters = design.Methods.Any(method => method.Filters) ? window.All.Filters(design.Options.Filter) : [];
        for (int column = 0; column < filters.Length; column++)
        {
            ArmaFit fit = filters[column];
            stored.Filters.Add(new StoredFilter { Series = window.Usable[column], P = fit.Order.P, Q = fit.Order.Q, LogLikelihood = fit.LogLikelihood });
        }

        return stored;
    }
}
