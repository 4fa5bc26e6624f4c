using Armar.Studies.Formats;
using Armar.Studies.Judging;

namespace Armar.Studies.Backtests;

internal sealed record FailedFit(string Target, int Horizon, string Origin, string Method, string Reason);

/// <summary>Gathers the forecasts, and at the end scores and tests them.</summary>
internal sealed class AccuracyAggregator : IAggregator
{
    private readonly BacktestDesign _design;
    private readonly JudgingRules _rules;
    private readonly OrderedDictionary<(int Target, int Horizon), Contest> _contests = [];
    private readonly Dictionary<(int Target, int Horizon), TrackRecord> _records = [];
    private readonly Dictionary<Contest, double[][]> _halfWidths = [];

    public AccuracyAggregator(BacktestDesign design, JudgingRules rules)
    {
        (_design, _rules, Intervals) = (design, rules, new Intervals(design));
        string[] methods = [.. design.Methods.Select(method => method.Name)];
        foreach (int target in design.Targets)
        {
            foreach (int horizon in design.Horizons)
            {
                double[] actuals = [.. Enumerable.Range(design.FirstOrigin, design.Origins).Select(origin => design.Actual(target, origin, horizon))];
                _contests.Add((target, horizon), new Contest(design.Series[target].Name, horizon, methods, actuals) { Dates = [.. Enumerable.Range(design.FirstOrigin + horizon, design.Origins)] });
                _records.Add((target, horizon), new TrackRecord(design, target, horizon));
            }
        }
    }

    public string Name => "accuracy";

    public IReadOnlyList<Contest> Contests => _contests.Values;

    public Judgement Judgement { get => field ?? throw new InvalidOperationException("The fold has not finished."); private set; }

    public IReadOnlyList<AccuracyRow> Accuracy => Judgement.Accuracy;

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
            Contest contest = _contests[(forecast.Target, forecast.Horizon)];
            if (forecast.Failure.Length > 0)
            {
                contest.Failed[forecast.Method]++;
                Failures.Add(new FailedFit(contest.Target, contest.Horizon, _design.Timeline.Label(stored.Origin), contest.Methods[forecast.Method], forecast.Failure));
                continue;
            }

            contest.Selected[forecast.Method][t] = forecast.Selected.Count;
            ChoseLastPoint += forecast.ChoseLastPoint ? 1 : 0;
            PathsEndedEarly += forecast.PathEndedEarly ? 1 : 0;
        }
    }

    public void Finish()
    {
        SettleForecasts();
        Judgement = new Judgement(Contests, _rules);
    }

    public IEnumerable<ForecastRow> Forecasts()
    {
        string[] dates = [.. Enumerable.Range(_design.FirstOrigin, _design.Origins + _design.Horizons[^1]).Select(_design.Timeline.Label)];
        foreach (Contest contest in Contests)
        {
            for (int t = 0; t < contest.Actuals.Length; t++)
            {
                for (int method = 0; method < contest.Methods.Length; method++)
                {
                    if (contest.Forecasts[method][t] is var forecast and not double.NaN)
                    {
                        double? half = _halfWidths[contest][method][t] is var width and not double.NaN ? width : null;
                        yield return new ForecastRow(contest.Target, contest.Horizon, dates[t], dates[t + contest.Horizon], contest.Methods[method], forecast, contest.Actuals[t], contest.Selected[method][t])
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
        foreach (((int, int) key, Contest contest) in _contests)
        {
            TrackRecord record = _records[key];
            record.Reweigh();
            for (int method = 0; method < contest.Methods.Length; method++)
            {
                for (int t = 0; t < contest.Actuals.Length; t++)
                    contest.Forecasts[method][t] = record.Forecast(method, _design.FirstOrigin + t);
            }

            _halfWidths[contest] = Intervals.Add(_rules.Scored(contest), record);
            _records.Remove(key);
        }
    }
}
