using Armar.Studies.Formats;

namespace Armar.Studies.Backtests;

/// <summary>Frequency is the share of forecasts that used any of the group's predictors.</summary>
internal sealed record GroupSelectionRow(string Target, int Horizon, string Method, string Group, double Frequency, double MeanSelected);

/// <summary>Counts how often each predictor, and each group, is selected.</summary>
internal sealed class SelectionAggregator : IAggregator
{
    private readonly BacktestDesign _design;
    private readonly string[] _groups;
    private readonly int[] _groupOf;
    private readonly OrderedDictionary<(int Target, int Horizon, int Method), Tally> _tallies = [];

    public SelectionAggregator(BacktestDesign design, IReadOnlyList<string> groups)
    {
        (_design, _groups) = (design, [.. design.Predictors.Select(j => groups[j]).Distinct()]);
        _groupOf = [.. groups.Select(group => Array.IndexOf(_groups, group))];
        foreach (int target in design.Targets)
        {
            foreach (int horizon in design.Horizons)
            {
                foreach (int method in Enumerable.Range(0, design.Methods.Length).Where(method => design.Methods[method].Selects))
                    _tallies.Add((target, horizon, method), new Tally(new int[groups.Count], new int[_groups.Length]));
            }
        }
    }

    public string Name => "selection";

    public void Add(byte[] result)
    {
        foreach (StoredForecast forecast in OriginResult.Parser.ParseFrom(result).Forecasts)
        {
            if (forecast.Failure.Length > 0 || !_tallies.TryGetValue((forecast.Target, forecast.Horizon, forecast.Method), out Tally? tally))
                continue;
            tally.Forecasts++;
            foreach (int predictor in forecast.Selected)
                tally.ByPredictor[predictor]++;
            foreach (int group in forecast.Selected.Select(predictor => _groupOf[predictor]).Distinct())
                tally.ByGroup[group]++;
        }
    }

    public void Finish()
    {
        foreach (var key in _tallies.Where(pair => pair.Value.Forecasts == 0).Select(pair => pair.Key).ToList())
            _tallies.Remove(key);
    }

    /// <summary>The most often selected come first.</summary>
    public IEnumerable<SelectionRow> ByPredictor() =>
        from pair in _tallies
        from j in _design.Predictors.Where(j => j != pair.Key.Target).OrderByDescending(j => pair.Value.ByPredictor[j])
        select new SelectionRow(_design.Series[pair.Key.Target].Name, pair.Key.Horizon, _design.Methods[pair.Key.Method].Name,
            _design.Series[j].Name, _groups[_groupOf[j]], (double)pair.Value.ByPredictor[j] / pair.Value.Forecasts);

    public IEnumerable<GroupSelectionRow> ByGroup() =>
        from pair in _tallies
        from g in Enumerable.Range(0, _groups.Length)
        let selections = _design.Predictors.Where(j => _groupOf[j] == g).Sum(j => pair.Value.ByPredictor[j])
        select new GroupSelectionRow(_design.Series[pair.Key.Target].Name, pair.Key.Horizon, _design.Methods[pair.Key.Method].Name,
            _groups[g], (double)pair.Value.ByGroup[g] / pair.Value.Forecasts, (double)selections / pair.Value.Forecasts);

    private sealed record Tally(int[] ByPredictor, int[] ByGroup)
    {
        public int Forecasts { get; set; }
    }
}
