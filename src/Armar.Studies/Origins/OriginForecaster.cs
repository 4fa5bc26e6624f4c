using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Numerics.Methods;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>Makes the forecasts of one origin. Data reaches the methods only through <see cref="SeriesWindow"/>, which ends there.</summary>
internal sealed class OriginForecaster(ForecastDesign design, int origin)
{
    private readonly CodedSeries[] _known = design.InformationSet.At(origin) ?? [];
    private readonly SortedDictionary<int, OriginWindow> _windowsByFirstRow = [];

    /// <summary>What was done to the predictors of the problems posed so far.</summary>
    public IEnumerable<StoredWindow> Windows => _windowsByFirstRow.Values.Select(Store);

    public OriginResult Run(ReadOnlySpan<int> targets)
    {
        var result = new OriginResult { Origin = origin };
        foreach (int target in targets)
            AddForecasts(target, result);
        if (result.Forecasts.Count > 0)
            result.Windows.AddRange(Windows);
        return result;
    }

    /// <summary>The target's problem at each horizon, and the series in its predictors' columns. None if it has no full window.</summary>
    public IEnumerable<(int Horizon, ForecastProblem Problem, List<int> Series)> Problems(int target, int[] horizons)
    {
        int lag = horizons.Length > 0 ? Lag(target) : -1;
        if (lag < 0 || CutTarget(_known[target], lag) is not { } own)
            yield break;
        int first = origin - own.Values.Length + 1;
        if (!_windowsByFirstRow.TryGetValue(first, out OriginWindow? window))
            _windowsByFirstRow[first] = window = new OriginWindow(design, _known, first, origin);
        if (own.Filled > 0)
            window.Filled.Add(target);

        (PredictorWindow predictors, List<int> series) = window.For(target);
        TargetDefinition definition = design.Definition(target);
        double[] y = Array.ConvertAll(own.Values, value => definition.Scale * value);
        foreach (
            int horizon in horizons.Where(horizon =>
                y.Length - horizon - lag - design.Options.FirstRow >= Schedule.FewestTrainingRows
            )
        )
        {
            double[] outcomes = new double[y.Length - horizon - lag];
            for (int t = 0; t < outcomes.Length; t++)
                outcomes[t] = definition.Outcome(own.Linear, t + lag + definition.Transform.Reach, horizon);
            yield return (
                horizon,
                new ForecastProblem(predictors, y, outcomes, design.Options.FirstRow, definition.NoChange(y[^1])),
                series
            );
        }
    }

    private void AddForecasts(int target, OriginResult result)
    {
        bool latest = design.IsLatest(target, origin),
            scored = !design.IsLive && origin >= design.FirstOrigin;
        int[] horizons = Array.FindAll(design.Horizons, horizon =>
            latest || double.IsFinite(design.Actual(target, origin, horizon))
        );
        foreach ((int horizon, ForecastProblem problem, List<int> series) in Problems(target, horizons))
        {
            for (int method = 0; method < design.Methods.Length; method++)
            {
                Forecast forecast = problem.Solve(design.Methods[method], design.Options);
                StoredForecast stored = Store(forecast, series);
                (stored.Target, stored.Horizon, stored.Method) = (target, horizon, method);
                if (latest && forecast.Failure is null)
                {
                    stored.Terms.AddRange(
                        forecast.Terms.Select(term => new StoredTerm
                        {
                            Series = series[term.Predictor],
                            Lag = term.Lag,
                            Coefficient = term.Coefficient,
                            Contribution = term.Contribution,
                        })
                    );
                }
                (latest || scored ? result.Forecasts : result.WarmUp).Add(stored);
            }
        }
    }

    /// <summary>How far the target's latest value lies behind the origin; negative if it has none to forecast from.</summary>
    private int Lag(int target)
    {
        if (!design.InformationSet.HasReleases)
        {
            return
                design.InformationSet.Lags[target] is var lag
                && origin >= lag
                && double.IsFinite(_known[target].Linear[origin - lag])
                ? lag
                : -1;
        }
        return
            _known.Length > 0 && origin - Schedule.Latest(_known[target], origin) is var late && late <= design.MaxGap
            ? late
            : -1;
    }

    private SeriesWindow? CutTarget(CodedSeries target, int lag)
    {
        int last = origin - lag,
            first = last - design.Window + 1;
        if (design.Expanding)
        {
            // An expanding window reaches back to the target's start, or to its last long gap.
            int earliest = last;
            for (int row = last; row >= 0 && earliest - row - 1 <= design.MaxGap; row--)
                earliest = double.IsNaN(target.Linear[row]) ? earliest : row;
            first = Math.Min(first, Math.Max(design.FirstRow - lag, earliest + target.Transform.Reach));
        }

        return SeriesWindow.Cut(target, first, last, design.MaxGap);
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
        var stored = new StoredWindow
        {
            Length = window.All.Values.Rows,
            Incomplete = { window.Incomplete },
            Constant = { window.Constant },
            Filled = { window.Filled },
        };
        ArmaFit[] filters = design.Methods.Any(method => method.Filters)
            ? window.All.Filters(design.Options.Filter)
            : [];
        for (int column = 0; column < filters.Length; column++)
        {
            ArmaFit fit = filters[column];
            stored.Filters.Add(
                new StoredFilter
                {
                    Series = window.Usable[column],
                    P = fit.Order.P,
                    Q = fit.Order.Q,
                    LogLikelihood = fit.LogLikelihood,
                }
            );
        }

        return stored;
    }
}
