using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

internal sealed record FailedFit(string Target, int Horizon, string Origin, string Method, string Reason);

/// <summary>Gathers the forecasts, and at the end scores and tests them.</summary>
internal sealed class AccuracyAggregator : IAggregator
{
    private readonly ForecastDesign _design;
    private readonly EvaluationRules _rules;
    private readonly OrderedDictionary<(int Target, int Horizon), ForecastSet> _forecastSets = [];
    private readonly Dictionary<(int Target, int Horizon), ForecastHistory> _records = [];
    private readonly Dictionary<ForecastSet, double[][]> _halfWidths = [];

    public AccuracyAggregator(ForecastDesign design, EvaluationRules rules)
    {
        (_design, _rules, Intervals) = (design, rules, new Intervals(design));
        string[] methods = [.. design.Methods.Select(method => method.Name)];
        foreach (int target in design.Targets)
        {
            foreach (int horizon in design.Horizons)
            {
                double[] actuals =
                [
                    .. Enumerable
                        .Range(design.FirstOrigin, design.Origins)
                        .Select(origin => design.Actual(target, origin, horizon)),
                ];
                _forecastSets.Add(
                    (target, horizon),
                    new ForecastSet(design.Series[target].Name, horizon, methods, actuals)
                    {
                        Dates = [.. Enumerable.Range(design.FirstOrigin + horizon, design.Origins)],
                    }
                );
                _records.Add((target, horizon), new ForecastHistory(design, target, horizon));
            }
        }
    }

    public string Name => "accuracy";

    public IReadOnlyList<ForecastSet> ForecastSets => _forecastSets.Values;

    public EvaluationResults EvaluationResults
    {
        get => field ?? throw new InvalidOperationException("The fold has not finished.");
        private set;
    }

    public IReadOnlyList<AccuracyRow> Accuracy => EvaluationResults.Accuracy;

    public Intervals Intervals { get; }

    public List<FailedFit> Failures { get; } = [];

    public int Results { get; private set; }

    public long ChoseLastPoint { get; private set; }

    public long PathsEndedEarly { get; private set; }

    public void Add(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        Results++;
        int t = stored.Origin - _design.FirstOrigin;
        foreach (StoredForecast forecast in stored.WarmUp.Concat(stored.Forecasts))
            _records[(forecast.Target, forecast.Horizon)].Add(stored.Origin, forecast);
        foreach (StoredForecast forecast in stored.Forecasts)
        {
            ForecastSet forecastSet = _forecastSets[(forecast.Target, forecast.Horizon)];
            if (forecast.Failure.Length > 0)
            {
                forecastSet.Failed[forecast.Method]++;
                Failures.Add(
                    new FailedFit(
                        forecastSet.Target,
                        forecastSet.Horizon,
                        _design.Timeline.Label(stored.Origin),
                        forecastSet.Methods[forecast.Method],
                        forecast.Failure
                    )
                );
                continue;
            }

            forecastSet.Selected[forecast.Method][t] = forecast.Selected.Count;
            ChoseLastPoint += forecast.ChoseLastPoint ? 1 : 0;
            PathsEndedEarly += forecast.PathEndedEarly ? 1 : 0;
        }
    }

    public void Finish()
    {
        SettleForecasts();
        EvaluationResults = new EvaluationResults(ForecastSets, _rules);
    }

    public IEnumerable<ForecastRow> Forecasts()
    {
        string[] dates =
        [
            .. Enumerable
                .Range(_design.FirstOrigin, _design.Origins + _design.Horizons[^1])
                .Select(_design.Timeline.Label),
        ];
        foreach (ForecastSet forecastSet in ForecastSets)
        {
            for (int t = 0; t < forecastSet.Actuals.Length; t++)
            {
                for (int method = 0; method < forecastSet.Methods.Length; method++)
                {
                    if (forecastSet.Forecasts[method][t] is var forecast and not double.NaN)
                    {
                        double? half = _halfWidths[forecastSet][method][t] is var width and not double.NaN
                            ? width
                            : null;
                        yield return new ForecastRow(
                            forecastSet.Target,
                            forecastSet.Horizon,
                            dates[t],
                            dates[t + forecastSet.Horizon],
                            forecastSet.Methods[method],
                            forecast,
                            forecastSet.Actuals[t],
                            forecastSet.Selected[method][t]
                        )
                        {
                            Lower = forecast - half,
                            Upper = forecast + half,
                        };
                    }
                }
            }
        }
    }

    /// <summary>Weights and intervals need the earlier origins' errors, so they wait for the fold.</summary>
    private void SettleForecasts()
    {
        foreach (((int, int) key, ForecastSet forecastSet) in _forecastSets)
        {
            ForecastHistory record = _records[key];
            record.Reweigh();
            for (int method = 0; method < forecastSet.Methods.Length; method++)
            {
                for (int t = 0; t < forecastSet.Actuals.Length; t++)
                    forecastSet.Forecasts[method][t] = record.Forecast(method, _design.FirstOrigin + t);
            }

            _halfWidths[forecastSet] = Intervals.Add(_rules.Scored(forecastSet), record);
            _records.Remove(key);
        }
    }
}
